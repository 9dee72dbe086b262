# Sod's problem along y, on a refined mesh in 3D. The flow must stay plane.
title: Refined shock tube in 3D
domain: {lower: [0, 0, 0], upper: [1, 1, 1]}
mesh: {cells: [8, 8, 8], refinement: {levels: 1}}
scheme: {method: fv, degree: 2}
material:
  density: 1
  eos: {type: ideal_gas, gamma: 1.4}
initial:
  - {density: 1, pressure: 1}
  - {where: y > 0.5, density: 0.125, pressure: 0.1}
boundaries: {all: wall}
time: {end: 0.1}
exact: {velocity_x: 0, velocity_z: 0}
output:
  lines:
    axis: {from: [0.4, 0, 0.7], to: [0.4, 1, 0.7], points: 200}
