# A sphere at Mach 3. Rayleigh's pitot formula gives the stagnation pressure 12.06, and Billig's correlation,
# 0.143 exp(3.24 / M^2), puts the shock 0.205 radii ahead of it.
title: Sphere at Mach 3
constants: {M: 3}
domain: {lower: [-1.6, 0], upper: [1.2, 2.8], geometry: axisymmetric}
mesh: {cells: [56, 56]}
scheme: {method: fv}
material: {density: 1.4, eos: {type: ideal_gas, gamma: 1.4}, heat_capacity: 1/(1.4*0.4)}
obstacles: {body: {where: x^2 + y^2 < 1}}
initial: [{pressure: 1, velocity: [M, 0]}]
boundaries: {all: open, x_lower: {type: state, pressure: 1, velocity: [M, 0]}}
time: {end: 5}
output: {lines: {axis: {from: [-1.6, 0.001], to: [-1.001, 0.001], points: 300}}}
