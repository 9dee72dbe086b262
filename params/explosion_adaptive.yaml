# A quarter of the explosion of explosion.yaml, between two planes of symmetry, on an adaptive mesh.
title: Adaptive explosion
domain: {lower: [0, 0], upper: [1, 1]}
mesh: {cells: [16, 16], refinement: {levels: 3}}
scheme: {method: fv}
material:
  density: 1
  eos: {type: stiffened_gas, gamma: 2, stiffness: 0}
  shear_speed: 0.2
initial:
  - {density: 0.1, pressure: 1e-3, distortion: identity}
  - {where: x^2 + y^2 <= 0.5^2, density: 1, pressure: 1}
boundaries: {all: open, x_lower: wall, y_lower: wall}
time: {end: 0.25}
output:
  fields: [density, velocity, pressure]
  lines:
    axis: {from: [0, 0], to: [1, 0], points: 1000}
    diagonal: {from: [0, 0], to: [sqrt(0.5), sqrt(0.5)], points: 1000}
