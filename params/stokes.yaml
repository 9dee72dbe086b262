# Viscosity spreads a jump in the transverse velocity into an error function.
title: Stokes' first problem
constants: {mu: 1e-3, speed: 0.1, p0: 1 / 1.4}
domain: {lower: [-0.5], upper: [0.5]}
mesh: {cells: [200]}
material:
  density: 1
  eos: {type: ideal_gas, gamma: 1.4}
  shear_speed: 1
  viscosity: mu
initial:
  - {where: x < 0, pressure: p0, velocity: [0, -speed, 0]}
  - {where: x >= 0, pressure: p0, velocity: [0, speed, 0]}
boundaries:
  x_lower: {type: state, pressure: p0, velocity: [0, -speed, 0]}
  x_upper: {type: state, pressure: p0, velocity: [0, speed, 0]}
time: {end: 1}
output:
  lines:
    axis: {from: [-0.5], to: [0.5], points: 2000}
