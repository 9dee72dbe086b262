# A solid film of uneven thickness, at most a sixth of a cell, lies on a cylinder under a liquid that hardly moves.
# It must stay as quiet.
title: Solid film on a wall
definitions: {height: "hypot(x, y) - 0.05"}
domain: {lower: [-0.1, -0.1], upper: [0.104, 0.104]}
mesh: {cells: [40, 40]}
scheme: {method: fv}
materials:
  liquid: {density: 1000, eos: {type: stiffened_gas, gamma: 7, stiffness: 1000*20^2/7}, viscosity: 1, shear_speed: 5}
  film: {density: 10000, youngs_modulus: 1.4e6, poisson_ratio: 0.4}
obstacles: {cylinder: {where: height < 0, type: no_slip}}
ambient_pressure: 0
initial:
  - {material: liquid, velocity: [1e-4, 0]}
  - {material: film, where: "height < 4e-4*(1 + sin(20*atan2(y, x))) && x > 0"}
boundaries: {all: periodic}
time: {end: 0.03}
