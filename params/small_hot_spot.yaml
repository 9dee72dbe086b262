# An energy of 1 in a spot that is a sixth of a base cell wide, and lies between its nodes.
title: Small hot spot
constants: {radius: 0.01}
domain: {lower: [0, 0], upper: [1, 1]}
mesh: {cells: [8, 8], refinement: {levels: 5}}
material:
  density: 1
  eos: {type: ideal_gas, gamma: 1.4}
initial:
  - {pressure: 1e-5}
  - {where: (x - 0.53)^2 + (y - 0.52)^2 < radius^2, pressure: 0.4 / (pi * radius^2)}
boundaries: {all: wall}
time: {end: 1e-3}
