# A quarter of a cylindrical blast in cold gas. This energy brings the shock to radius 1 at the end.
title: Sedov blast
constants: {energy: 0.979264, radius: 0.075}
domain: {lower: [0, 0], upper: [1.2, 1.2]}
mesh: {cells: [32, 32]}
material:
  density: 1
  eos: {type: ideal_gas, gamma: 1.4}
initial:
  - {pressure: 1e-6}
  - {where: x^2 + y^2 <= radius^2, pressure: (1.4 - 1) * energy / (pi * radius^2)}
boundaries: {all: wall}
time: {end: 1}
output:
  fields: [density, pressure]
  lines:
    axis: {from: [0, 0], to: [1.2, 0], points: 500}
