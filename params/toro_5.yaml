# Test 5 of Toro, Riemann Solvers and Numerical Methods for Fluid Dynamics, chapter 4.
title: The collision of two strong shocks
domain: {lower: [0], upper: [1]}
mesh: {cells: [300]}
material:
  density: 1
  eos: {type: ideal_gas, gamma: 1.4}
initial:
  - {where: x < 0.5, density: 5.99924, velocity: [19.5975], pressure: 460.894}
  - {where: x >= 0.5, density: 5.99242, velocity: [-6.19633], pressure: 46.0950}
boundaries: {all: open}
time: {end: 0.035}
output:
  lines:
    axis: {from: [0], to: [1], points: 2000}
