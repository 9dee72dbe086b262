# Half a wavelength of an inviscid jet in the void, at kR = 0.697. Rayleigh's growth rate is 0.3433 √(σ/ρR³).
# The neck pinches off, and leaves a drop and a satellite.
title: Break-up of a jet
constants: {a: 0.01, k: 0.697, c: 20}
domain: {geometry: axisymmetric, lower: [0, 0], upper: [pi / k, 0.75 * pi / k]}
mesh: {cells: [48, 36]}
scheme: {method: fv}
material: {density: 1, eos: {type: stiffened_gas, gamma: 4, stiffness: c^2 / 4}}
free_surface: {surface_tension: 1}
initial:
  - {where: y < 1 + a * cos(k * x), pressure: 1}
boundaries: {all: wall}
time: {end: 17}
output: {every: 1}
