# A cylinder of radius a turns within a fixed one of radius b. The viscous gas between them starts at rest, and tends to
# Couette's flow, with the speed omega a^2 (b^2 / r - r) / (b^2 - a^2).
title: Flow between cylinders
constants: {a: 0.5, b: 1, omega: 1}
domain: {lower: [-1.1, -1.1], upper: [1.1, 1.1]}
mesh: {cells: [44, 44]}
scheme: {method: fv}
material: {density: 1, eos: {type: ideal_gas, gamma: 1.4}, shear_speed: 4, viscosity: 0.1}
obstacles:
  rotor: {type: no_slip, where: x^2 + y^2 < a^2, angular_velocity: omega, centre: [0, 0]}
  stator: {type: no_slip, where: x^2 + y^2 > b^2}
initial: [{pressure: 25/1.4}]
boundaries: {all: wall}
time: {end: 2}
