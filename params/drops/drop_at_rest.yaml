# A quarter of a drop in a fluid like itself, at the Laplace number La = σρD/μ². Its pressure is σ/R above that
# around it. The currents that the first shape makes die out within the viscous time ρD²/μ.
title: Drop at rest
constants: {La: 120, D: 0.8, mu: sqrt(D / La), c: 10}
domain: {lower: [0, 0], upper: [1, 1]}
mesh: {cells: [32, 32]}
scheme: {method: fv}
materials:
  drop: {density: 1, eos: {type: stiffened_gas, gamma: 4, stiffness: c^2 / 4}, viscosity: mu, shear_speed: 3}
  bath: {density: 1, eos: {type: stiffened_gas, gamma: 4, stiffness: c^2 / 4}, viscosity: mu, shear_speed: 3}
contact: [{between: [drop, bath], surface_tension: 1}]
initial:
  - {material: bath}
  - {material: drop, where: x^2 + y^2 < (D / 2)^2, pressure: 2 / D}
boundaries: {all: wall}
time: {end: D^2 / mu}
output: {probes: {inside: [0.1, 0.1], outside: [0.9, 0.9]}}
