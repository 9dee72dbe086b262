# A dam breaks in a closed tank. The water runs up the far wall, falls back, and sloshes.
title: Dam break in a tank
constants: {g: 9.81, c: 25}
domain: {lower: [0, 0], upper: [3.22, 1.8]}
mesh: {cells: [80, 45]}
scheme: {method: fv, degree: 2}
material: {density: 1000, eos: {type: stiffened_gas, gamma: 7, stiffness: 1000*c^2/7}}
free_surface: {}
gravity: [0, -g]
initial:
  - {where: x < 1.2 && y < 0.6, pressure: 1000*g*(0.6 - y)}
boundaries: {all: wall}
time: {end: 6}
output: {every: 0.1}
