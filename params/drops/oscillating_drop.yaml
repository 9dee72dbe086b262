# A quarter of a drop in the void, in its second mode. Rayleigh has ω² = 6 σ/ρR³ in the plane, and 8 σ/ρR³ for a
# sphere. Its sound is slow, so that explicit steps serve too.
title: Oscillating drop
constants: {a: 0.04, c: 30, order: 2}
definitions:
  r: sqrt(x^2 + y^2 + z^2)
  mode: order * x^2 / r^2 - 1  # cos 2θ; twice Legendre's P2 with order 3
domain: {lower: [0, 0], upper: [1.5, 1.5]}
mesh: {cells: [10, 10]}
scheme: {method: fv}
material: {density: 1, eos: {type: stiffened_gas, gamma: 4, stiffness: c^2 / 4}}
free_surface: {surface_tension: 1}
initial:
  - {where: r < 1 + a * mode / (order - 1), pressure: order - 1}
boundaries: {all: wall}
time: {end: 8}
output: {every: 4}
