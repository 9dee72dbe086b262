# Test 2 of Toro, Riemann Solvers and Numerical Methods for Fluid Dynamics, chapter 4.
title: Two rarefactions that leave a near vacuum
domain: {lower: [0], upper: [1]}
mesh: {cells: [300]}
material:
  density: 1
  eos: {type: ideal_gas, gamma: 1.4}
initial:
  - {where: x < 0.5, density: 1, velocity: [-2], pressure: 0.4}
  - {where: x >= 0.5, density: 1, velocity: [2], pressure: 0.4}
boundaries: {all: open}
time: {end: 0.15}
output:
  lines:
    axis: {from: [0], to: [1], points: 2000}
