# Density and pressure both fall by a factor of 1000 across the diaphragm.
title: Shock tube with a 1:1000 density jump
domain: {lower: [0], upper: [1]}
mesh: {cells: [200]}
material:
  density: 1
  eos: {type: ideal_gas, gamma: 1.4}
initial:
  - {density: 1, pressure: 1}
  - {where: x < 0.3, density: 1000, pressure: 1000}
boundaries: {all: open}
time: {end: 0.15}
output:
  lines:
    axis: {from: [0], to: [1], points: 1000}
