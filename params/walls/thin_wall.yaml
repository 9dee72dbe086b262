# A closed wall, w cells thick, parts two gases at rest. Their pressures stay at 2 and 1. The wall is turned by
# `angle`, and lies `shift` cells from the centre.
title: Thin wall
constants: {w: 1.5, angle: 0, shift: 0}
definitions: {across: (x - 0.5)*cos(angle) + (y - 0.5)*sin(angle) - shift / 40}
domain: {lower: [0, 0], upper: [1, 1]}
mesh: {cells: [40, 40]}
scheme: {method: fv}
material: {density: 1, eos: {type: ideal_gas, gamma: 1.4}}
obstacles:
  plate: {where: abs(across) < w / 80}
initial:
  - {pressure: 1}
  - {where: across < 0, pressure: 2, density: 2}
boundaries: {all: wall}
time: {end: 2}
output: {probes: {left: [0.1, 0.5], right: [0.9, 0.5]}}
