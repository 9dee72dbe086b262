# Busto et al. 2020, section 4.2, with the paper's scheme and about its 82,919 moving cells.
title: Circular explosion in an elastic solid
domain: {lower: [-1, -1], upper: [1, 1]}
mesh: {type: voronoi, cells: [288, 288]}
scheme: {method: fv, degree: 2}
material:
  density: 1
  eos: {type: stiffened_gas, gamma: 2, stiffness: 0}
  shear_speed: 0.2
initial:
  - {density: 0.1, pressure: 1e-3, distortion: identity}
  - {where: x^2 + y^2 <= 0.5^2, density: 1, pressure: 1}
boundaries: {all: open}
time: {end: 0.25}
output:
  fields: [density, velocity, pressure]
  lines:
    axis: {from: [0, 0], to: [1, 0], points: 1000}
    diagonal: {from: [0, 0], to: [sqrt(0.5), sqrt(0.5)], points: 1000}
