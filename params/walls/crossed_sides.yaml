# A weak tap in two materials, whose interface crosses the open sides, as does a round obstacle. Nothing lies
# beyond the sides that could add to its energy.
title: Tap where an interface and an obstacle cross open sides
definitions:
  tap: 1e-6 * (sin(pi * min(max(2*x - 0.5, 0), 1)) * sin(pi * min(max(2*y - 0.5, 0), 1)))^4
domain: {lower: [0, 0], upper: [1, 1]}
mesh: {cells: [16, 16]}
scheme: {method: fv}
materials:
  heavy: {density: 3, eos: {type: mie_gruneisen, sound_speed: 0.8, gamma: 1, slope: 1}}
  light: {density: 1, eos: {type: mie_gruneisen, sound_speed: 1, gamma: 1, slope: 1}}
obstacles:
  stone: {where: (x - 0.93)^2 + (y - 0.37)^2 < 0.02, type: wall}
initial:
  - {material: heavy, velocity: [tap, 0.5 * tap]}
  - {material: light, where: y > 0.2 + 1.3 * x, velocity: [tap, 0.5 * tap]}
boundaries: {all: open}
time: {end: 25}
