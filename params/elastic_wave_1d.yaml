# A pressure wave and a shear wave in an elastic solid, weak enough for linear elasticity to be exact.
# The shear wave is polarised between y and z.
title: Elastic waves in 1D
constants:
  p_amplitude: 1e-8
  s_amplitude: 1e-8
  rho0: 2
  c0: 1
  cs: 0.8
  cp: sqrt(c0^2 + 4/3 * cs^2)
definitions:
  P: p_amplitude * sin(2*pi * (x - cp*t))
  S: s_amplitude * sin(2*pi * (x - cs*t))
  vx: cp * P
  vy: cs * S * 0.6
  vz: cs * S * 0.8
domain: {lower: [0], upper: [2]}
mesh: {cells: [16]}
material:
  density: rho0
  eos: {type: stiffened_gas, gamma: 2, stiffness: rho0 * c0^2 / 2}
  shear_speed: cs
initial:
  - density: rho0 * (1 + P)
    pressure: rho0 * c0^2 * P
    velocity: [vx, vy, vz]
    distortion:
      - [1 + P, 0, 0]
      - [0.6 * S, 1, 0]
      - [0.8 * S, 0, 1]
boundaries: {all: periodic}
time: {end: 0.5}
exact: {velocity_x: vx, velocity_y: vy, velocity_z: vz}
