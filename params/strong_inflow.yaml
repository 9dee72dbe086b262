# A shock of Mach 100 enters cold gas, at once or after a delay. The waves inside say nothing of its speed.
title: Strong shock from a boundary
constants:
  mach: 100
  delay: 0
  c: sqrt(1.4)
  rho: 2.4 * mach^2 / (0.4 * mach^2 + 2)
  p: (2.8 * mach^2 - 0.4) / 2.4
  u: 2 * c * (mach - 1 / mach) / 2.4
definitions: {open: t >= delay}
domain: {lower: [0, 0], upper: [1, 0.06]}
mesh: {cells: [100, 6]}
scheme: {method: fv, degree: 2}
material:
  density: 1
  eos: {type: ideal_gas, gamma: 1.4}
initial:
  - {pressure: 1}
boundaries:
  all: wall
  x_lower: {type: state, density: 1 + (rho - 1) * open, pressure: 1 + (p - 1) * open, velocity: [u * open, 0]}
  x_upper: open
time: {end: delay + 0.6 / (mach * c)}
output:
  lines:
    axis: {from: [0, 0.031], to: [1, 0.031], points: 500}
