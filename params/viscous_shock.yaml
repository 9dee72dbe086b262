# A Mach 2 shock runs into gas at rest, of unit density and sound speed. At Prandtl number 3/4 the
# Navier-Stokes equations give its inner structure exactly (Becker 1922).
title: Viscous shock
constants:
  mach: 2
  mu: 0.02
  gamma: 1.4
  cv: 2.5
  drop: 2 * (mach^2 - 1) / ((gamma + 1) * mach^2)     # of the speed relative to the shock, as a fraction
  steepness: 3 * (gamma + 1) * mach * drop / (8 * gamma * mu)
definitions:
  # The profile is implicit, s - drop * ln(1 + exp(s)) = xi. Three Newton steps solve it.
  xi: max(-100, min(100, steepness * (0.25 + mach*t - x))) - drop * ln(2)
  s0: max(xi, xi / (1 - drop))
  s1: s0 - (s0 - drop * ln(1 + exp(s0)) - xi) / (1 - drop / (1 + exp(-s0)))
  s2: s1 - (s1 - drop * ln(1 + exp(s1)) - xi) / (1 - drop / (1 + exp(-s1)))
  s3: s2 - (s2 - drop * ln(1 + exp(s2)) - xi) / (1 - drop / (1 + exp(-s2)))
  rho: 1 / (1 - drop / (1 + exp(-s3)))
  u: mach * (1 - 1 / rho)
  p: rho / gamma * (1 + (gamma - 1) / 2 * mach^2 * (1 - 1 / rho^2))
domain: {lower: [0], upper: [1]}
mesh: {cells: [100]}
material:
  density: 1
  eos: {type: ideal_gas, gamma: gamma}
  heat_capacity: cv
  shear_speed: 50
  viscosity: mu
  heat: {wave_speed: 50, conductivity: gamma * cv * mu / 0.75, reference_temperature: 1}
initial:
  - {density: rho, pressure: p, velocity: [u]}
boundaries:
  all: {type: state, density: rho, pressure: p, velocity: [u]}
time: {end: 0.2}
exact: {density: rho}
output:
  lines:
    axis: {from: [0], to: [1], points: 1000}
