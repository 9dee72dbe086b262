# A free vortex between two circular walls, with Mach 2.25 on the inner one. It is isentropic, smooth and steady.
title: Supersonic vortex
constants: {Mi: 2.25}
definitions:
  r: max(hypot(x, y), 0.9)
  rho: (1 + 0.2*Mi^2*(1 - 1/r^2))^2.5
  u: -Mi*y/r^2
  v: Mi*x/r^2
domain: {lower: [0, 0], upper: [1.44, 1.44]}
mesh: {cells: [60, 60]}
scheme: {method: fv}
material: {density: 1, eos: {type: ideal_gas, gamma: 1.4}}
obstacles: {walls: {where: "hypot(x, y) < 1 || hypot(x, y) > 1.384"}}
initial: [{density: rho, pressure: rho^1.4/1.4, velocity: [u, v]}]
boundaries: {all: open, y_lower: {type: state, density: rho, pressure: rho^1.4/1.4, velocity: [u, v]}}
time: {end: 3}
exact: {density: rho}
