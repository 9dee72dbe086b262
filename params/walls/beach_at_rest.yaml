# Water in hydrostatic balance lies on a sloping bed. Nothing should move.
title: Lake on a beach
constants: {c: 30, s: 0.3}
domain: {lower: [0, 0], upper: [2, 0.6]}
mesh: {cells: [80, 24]}
scheme: {method: fv}
material: {density: 1000, eos: {type: stiffened_gas, gamma: 7, stiffness: 1000*c^2/7}}
free_surface: {}
obstacles: {beach: {where: y < s*(x - 0.5)}}
gravity: [0, -9.81]
initial: [{where: y < 0.31, pressure: 9810*(0.31 - y)}]
boundaries: {all: wall}
time: {end: 2}
