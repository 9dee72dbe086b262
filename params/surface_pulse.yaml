# A weak pressure pulse reaches a free surface, which moves at twice the pulse's velocity and bears no traction.
title: Reflection at a free surface
constants: {amplitude: 1e-4, c: sqrt(1.5^2 + 4/3)}
definitions:
  v: amplitude * exp(-((x - 0.5) / 0.1)^2)
domain: {lower: [0], upper: [1.25]}
mesh: {cells: [51]}
material:
  density: 1
  eos: {type: mie_gruneisen, sound_speed: 1.5, gamma: 1, slope: 1}
  shear_speed: 1
free_surface: {}
initial:
  - where: x < 1
    density: 1 + v/c
    pressure: 1.5^2 * v/c
    velocity: [v]
    distortion: [[1 + v/c, 0, 0], [0, 1, 0], [0, 0, 1]]
boundaries: {all: open}
time: {end: 1 / c}
output:
  probes: {surface: [0.9999]}
  lines:
    axis: {from: [0], to: [1], points: 1001}
