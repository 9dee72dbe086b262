# Slow vortices, whose kinetic energy decays as exp(-4 nu t).
title: Taylor-Green vortex
constants: {nu: 0.01, mach: 0.01}
domain: {lower: [0, 0], upper: [2*pi, 2*pi]}
mesh: {cells: [32, 32]}
scheme: {method: fv}
material:
  density: 1
  eos: {type: ideal_gas, gamma: 1.4}
  shear_speed: 10
  viscosity: nu
initial:
  - velocity: [sin(x) * cos(y), -cos(x) * sin(y)]
    pressure: 1 / (1.4 * mach^2) + (cos(2*x) + cos(2*y)) / 4
boundaries: {all: periodic}
time: {end: 5}
