# The drop of oscillating_drop.yaml, in a gas of a thousandth of its density.
title: Oscillating drop in air
constants: {a: 0.04, c: 30, order: 2, p0: 1}
definitions:
  r: sqrt(x^2 + y^2 + z^2)
  mode: order * x^2 / r^2 - 1
domain: {lower: [0, 0], upper: [1.5, 1.5]}
mesh: {cells: [10, 10]}
scheme: {method: fv}
materials:
  liquid: {density: 1, eos: {type: stiffened_gas, gamma: 4, stiffness: c^2 / 4}}
  gas: {density: 0.001, eos: {type: ideal_gas, gamma: 1.4}}
contact: [{between: [liquid, gas], surface_tension: 1}]
initial:
  - {material: gas, pressure: p0}
  - {material: liquid, where: r < 1 + a * mode / (order - 1), pressure: p0 + order - 1}
boundaries: {all: wall}
time: {end: 8}
output: {every: 4}
