# A shock of Mach 6 runs along the mesh into slightly uneven gas, and must stay plane.
# After Quirk, Int. J. Numer. Methods Fluids 18, 1994.
title: Plane shock with the contact flux
constants: {rho: 7.37561, p: 41.8333, u: 4.86111}
domain: {lower: [0, 0], upper: [10, 1]}
mesh: {cells: [50, 5]}
scheme: {method: dg, degree: 2, flux: contact}
material:
  density: 1
  eos: {type: ideal_gas, gamma: 1.4}
initial:
  - {density: 1.4 * (1 + 1e-3 * sin(37*x*y + 50*y)), pressure: 1}
  - {where: x < 0.5, density: rho, pressure: p, velocity: [u, 0]}
boundaries:
  all: wall
  x_lower: {type: state, density: rho, pressure: p, velocity: [u, 0]}
  x_upper: open
time: {end: 1.4}
exact: {velocity_y: 0}
