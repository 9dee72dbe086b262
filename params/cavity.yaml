# Reynolds number 100 and Mach number 0.1; the flow is steady by the end.
title: Lid-driven cavity
domain: {lower: [0, 0], upper: [1, 1]}
mesh: {cells: [16, 16]}
material:
  density: 1
  eos: {type: ideal_gas, gamma: 1.4}
  shear_speed: 8
  viscosity: 0.01
initial:
  - {pressure: 100 / 1.4}
boundaries:
  all: {type: no_slip, velocity: [0, 0]}
  y_upper: {type: no_slip, velocity: [1, 0]}
time: {end: 10}
output:
  fields: [velocity, pressure]
  lines:
    vertical: {from: [0.5, 0], to: [0.5, 1], points: 257}
    horizontal: {from: [0, 0.5], to: [1, 0.5], points: 257}
