# A steel disc turns by 0.02 rad while sound crosses it 100 times. It should keep its kinetic energy.
title: Slowly turning disc
constants: {w: 10}
domain: {lower: [-0.07, -0.07], upper: [0.07, 0.07]}
mesh: {cells: [24, 24]}
scheme: {method: fv}
material: {density: 7800, eos: {type: mie_gruneisen, sound_speed: 4600, gamma: 2, slope: 1.5}, shear_speed: 3140}
free_surface: {}
initial: [{where: x^2 + y^2 < 0.05^2, velocity: [-w*y, w*x]}]
boundaries: {all: open}
time: {end: 0.002}
