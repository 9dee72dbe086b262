# Water in a tank, in hydrostatic balance: nothing should move. The surface lies inside a row of cells.
title: Lake at rest
constants: {depth: 1.013, g: 9.81, gamma: 2, stiffness: 5e4}
definitions:
  # An isentropic column: c² falls linearly with height.
  swelling: 1 + (gamma - 1) * g * (depth - y) / (gamma * stiffness / 1000)
domain: {lower: [0, 0], upper: [2, 1.5]}
mesh: {cells: [16, 12]}
material:
  density: 1000
  eos: {type: stiffened_gas, gamma: gamma, stiffness: stiffness}
  shear_speed: 6
  viscosity: 1
free_surface: {}
gravity: [0, -g]
initial:
  - where: y < depth
    density: 1000 * swelling^(1 / (gamma - 1))
    pressure: stiffness * (swelling^(gamma / (gamma - 1)) - 1)
boundaries: {all: wall}
time: {end: 2}
output: {every: 0.25}
