# Busto et al. 2020, section 4.3, with the paper's scheme and about its 150,561 moving cells.
title: Solid rotor
constants: {radius: 0.2}
domain: {lower: [-1, -1], upper: [1, 1]}
mesh: {type: voronoi, cells: [388, 388]}
scheme: {method: fv, degree: 2}
material:
  density: 1
  eos: {type: stiffened_gas, gamma: 1.4, stiffness: 0}
  shear_speed: 0.25
initial:
  - {pressure: 1}
  - {where: x^2 + y^2 <= radius^2, pressure: 1, velocity: [-y / radius, x / radius]}
boundaries: {all: open}
time: {end: 0.5}
output:
  fields: [density, velocity]
  lines:
    axis: {from: [0, 0], to: [1, 0], points: 1000}
    diagonal: {from: [0, 0], to: [sqrt(0.5), sqrt(0.5)], points: 1000}
