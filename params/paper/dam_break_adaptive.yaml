# Busto et al. 2020, section 4.6, with the paper's mesh and scheme.
title: Adaptive dam break
constants: {nu: 1e-3, g: 9.81}
domain: {lower: [0, 0], upper: [4, 2]}
mesh: {cells: [32, 16], refinement: {levels: 2, factor: 3}}
material:
  density: 1000
  eos: {type: stiffened_gas, gamma: 2, stiffness: 5e4}
  shear_speed: 6
  viscosity: 1000 * nu
free_surface: {}
gravity: [0, -g]
initial:
  - {where: x < 2 && y < 1, pressure: 1000 * g * (1 - y)}
boundaries: {all: open, x_lower: wall, y_lower: wall}
time: {end: 0.4}
output:
  every: 0.1
  lines:
    floor: {from: [0, 0], to: [4, 0], points: 2001}
    wall: {from: [0, 0], to: [0, 2], points: 1001}
