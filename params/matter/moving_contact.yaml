# A disc of water drifts through air. Both are states of one mixture, and pressure and velocity stay uniform.
title: Contact between mixtures
domain: {lower: [0, 0], upper: [1, 1]}
mesh: {cells: [32, 32]}
scheme: {method: fv}
material:
  eos:
    type: mixture
    components:
      water: {density: 1000, eos: {type: stiffened_gas, gamma: 4.4, stiffness: 6e8}}
      air: air
initial:
  - {fractions: {air: 1}, pressure: 1e5, velocity: [100, 60]}
  - {where: (x - 0.4)^2 + (y - 0.4)^2 < 0.25^2, fractions: {water: 1}, pressure: 1e5, velocity: [100, 60]}
boundaries: {all: periodic}
time: {end: 2e-3}
