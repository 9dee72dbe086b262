# A shock tube in a mixture of two solids, after Saurel et al., Shock Waves 16, 2007.
title: Epoxy and spinel
domain: {lower: [0], upper: [1]}
mesh: {cells: [400]}
scheme: {method: fv}
material:
  eos:
    type: mixture
    components:
      epoxy: {density: 1185, eos: {type: stiffened_gas, gamma: 2.43, stiffness: 5.3e9}}
      spinel: {density: 3622, eos: {type: stiffened_gas, gamma: 1.62, stiffness: 1.41e11}}
initial:
  - {fractions: {epoxy: 0.5954, spinel: 0.4046}, pressure: 1e5}
  - {where: x < 0.6, fractions: {epoxy: 0.5954, spinel: 0.4046}, pressure: 1e10}
boundaries: {all: open}
time: {end: 80e-6}
output:
  lines: {axis: {from: [0], to: [1], points: 1001}}
