# Test 1 of Toro, Riemann Solvers and Numerical Methods for Fluid Dynamics, chapter 4.
title: Sod's shock tube
domain: {lower: [0], upper: [1]}
mesh: {cells: [300]}
material:
  density: 1
  eos: {type: ideal_gas, gamma: 1.4}
initial:
  - {where: x < 0.5, density: 1, velocity: [0], pressure: 1}
  - {where: x >= 0.5, density: 0.125, velocity: [0], pressure: 0.1}
boundaries: {all: open}
time: {end: 0.25}
output:
  lines:
    axis: {from: [0], to: [1], points: 2000}
