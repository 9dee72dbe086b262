# Half a wavelength of a small wave between two viscous fluids. Prosperetti, Phys. Fluids 24, 1981, gives its
# amplitude. Without viscosity it would have the frequency omega.
title: Capillary wave
constants: {a: 0.01, mu: 0.0182571749, omega: 11.136656, c: 1000, shear: 10}
domain: {lower: [0, -1], upper: [0.5, 1]}
mesh: {cells: [16, 64]}
materials:
  lower: {density: 1, eos: {type: stiffened_gas, gamma: 4, stiffness: c^2 / 4}, viscosity: mu, shear_speed: shear}
  upper: {density: 1, eos: {type: stiffened_gas, gamma: 4, stiffness: c^2 / 4}, viscosity: mu, shear_speed: shear}
contact: [{between: [lower, upper], surface_tension: 1}]
initial:
  - {material: upper}
  - {material: lower, where: y < a * cos(2 * pi * x)}
boundaries: {all: wall}
time: {end: 25 / omega, acoustics: implicit}
output: {every: 0.25 / omega, fields: [alpha]}
