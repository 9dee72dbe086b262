# Test 3 of Toro, Riemann Solvers and Numerical Methods for Fluid Dynamics, chapter 4.
title: A strong shock moving right
domain: {lower: [0], upper: [1]}
mesh: {cells: [300]}
material:
  density: 1
  eos: {type: ideal_gas, gamma: 1.4}
initial:
  - {where: x < 0.5, density: 1, velocity: [0], pressure: 1000}
  - {where: x >= 0.5, density: 1, velocity: [0], pressure: 0.01}
boundaries: {all: open}
time: {end: 0.012}
output:
  lines:
    axis: {from: [0], to: [1], points: 2000}
