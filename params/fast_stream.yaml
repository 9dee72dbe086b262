# Noise of 1e-9 in a fast stream that is oblique to the mesh. It must not grow.
title: Fast oblique stream
constants: {mach: 20}
domain: {lower: [0, 0], upper: [1, 1]}
mesh: {cells: [24, 24]}
scheme: {method: fv, degree: 2}
material:
  density: 1
  eos: {type: ideal_gas, gamma: 1.4}
initial:
  - {density: 1 + 1e-9 * sin(3000*x*y + 777*x^2), pressure: 1/1.4, velocity: [0.8 * mach, 0.6 * mach]}
boundaries: {all: periodic}
time: {end: 20 / mach}
exact: {pressure: 1/1.4}
