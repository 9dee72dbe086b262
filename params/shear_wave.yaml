# A sine in the transverse velocity decays at the rate mu k^2 / rho, whatever the reference density is.
title: Decaying shear wave
constants: {mu: 1e-2, rho: 1, amplitude: 1e-3, k: 2*pi}
definitions:
  v: amplitude * sin(k*x) * exp(-mu * k^2 / rho * t)
domain: {lower: [0], upper: [1]}
mesh: {cells: [16]}
material:
  density: 1
  eos: {type: ideal_gas, gamma: 1.4}
  shear_speed: 1
  viscosity: mu
initial:
  - {density: rho, pressure: 1 / 1.4, velocity: [0, v, 0]}
boundaries: {all: periodic}
time: {end: 0.4}
exact: {velocity_y: v}
output:
  every: 0.2
  lines:
    axis: {from: [0], to: [1], points: 998}
