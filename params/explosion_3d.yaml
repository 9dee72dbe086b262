# The materials of explosion.yaml around a sphere. Walls stand for the three planes of symmetry.
title: Spherical explosion in an elastic solid
domain: {lower: [0, 0, 0], upper: [1, 1, 1]}
mesh: {cells: [12, 12, 12]}
material:
  density: 1
  eos: {type: stiffened_gas, gamma: 2, stiffness: 0}
  shear_speed: 0.2
initial:
  - {density: 0.1, pressure: 1e-3, distortion: identity}
  - {where: x^2 + y^2 + z^2 <= 0.5^2, density: 1, pressure: 1}
boundaries: {all: open, x_lower: wall, y_lower: wall, z_lower: wall}
time: {end: 0.25}
output:
  fields: [density, pressure]
  lines:
    axis: {from: [0, 0, 0], to: [1, 0, 0], points: 500}
