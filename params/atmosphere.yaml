# An isothermal atmosphere at rest between two walls, three scale heights apart.
title: Isothermal atmosphere
domain: {lower: [0], upper: [3]}
mesh: {cells: [48]}
scheme: {method: fv, degree: 2}
material:
  density: 1
  eos: {type: ideal_gas, gamma: 1.4}
gravity: [-1]
initial:
  - {density: exp(-x), pressure: exp(-x)}
boundaries: {all: wall}
time: {end: 30}
exact: {density: exp(-x)}
