# A hillside is tapped, on cells of 3:1. Its kinetic energy cannot grow.
title: Tapped hillside
domain: {lower: [-1, -1], upper: [1, 1]}
mesh: {cells: [48, 16]}
scheme: {method: fv, degree: 2}
material: {density: 1, eos: {type: mie_gruneisen, sound_speed: 1, gamma: 1, slope: 1}, shear_speed: 0.7}
free_surface: {}
initial:
  - {where: y < 0.43 + 0.3*x, velocity: [1e-6 * exp(-10*(x^2 + y^2)), 0]}
boundaries: {all: wall}
time: {end: 5}
