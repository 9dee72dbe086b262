# A density wave carried by a uniform flow: cheap, smooth, and with a known solution.
title: A "wave"
constants: {amplitude: 0.2, duration: 0.3}
definitions: {rho: 1 + amplitude * sin(2*pi*(x - t))}
domain: {lower: [0], upper: [1]}
mesh: {cells: [11]}
material:
  density: 1
  eos: {type: ideal_gas, gamma: 1.4}
initial:
  - {density: rho, pressure: 1, velocity: [1]}
boundaries: {all: periodic}
time: {end: duration}
exact: {density: rho}
output:
  every: 0.1
  probes: {middle: [0.5]}
  lines: {axis: {from: [0], to: [1], points: 9}}
