# A disc four times as dense as the gas around it flies once across a periodic box. The mesh flies with it, so
# nothing passes through a face, and with the contact flux the disc's edge stays as sharp as it began.
title: Contact in a uniform flow
definitions:
  inside: (mod(x - t, 1) - 0.5)^2 + (mod(y - t/2, 1) - 0.5)^2 < 0.25^2
domain: {lower: [0, 0], upper: [1, 1]}
mesh: {type: voronoi, cells: [32, 32]}
scheme: {method: fv, degree: 2, flux: contact}
material:
  density: 1
  eos: {type: ideal_gas, gamma: 1.4}
initial:
  - {density: 1 + 3 * inside, pressure: 1, velocity: [1, 0.5]}
boundaries: {all: periodic}
time: {end: 1}
exact: {density: 1 + 3 * inside, pressure: 1, velocity_x: 1}
