# Half of the first bubble of Hysing et al., Int. J. Numer. Methods Fluids 60, 2009. The second has rho = 1,
# mu = 0.1 and sigma = 1.96. Both fluids are all but incompressible.
title: Rising bubble
constants: {rho: 100, mu: 1, sigma: 24.5, c: 1000, shear: 3}
domain: {lower: [0.5, 0], upper: [1, 2]}
mesh: {cells: [32, 128]}
materials:
  liquid: {density: 1000, eos: {type: stiffened_gas, gamma: 4, stiffness: 250 * c^2}, viscosity: 10, shear_speed: shear}
  bubble: {density: rho, eos: {type: stiffened_gas, gamma: 4, stiffness: 250 * c^2}, viscosity: mu, shear_speed: shear}
contact: [{between: [liquid, bubble], surface_tension: sigma}]
gravity: [0, -0.98]
initial:
  - {material: liquid, pressure: 980 * (2 - y)}
  - {material: bubble, where: (x - 0.5)^2 + (y - 0.5)^2 < 0.25^2, pressure: 980 * 1.5}
boundaries: {all: no_slip, x_lower: wall, x_upper: wall}
time: {end: 3, acoustics: implicit}
output: {every: 0.5}
