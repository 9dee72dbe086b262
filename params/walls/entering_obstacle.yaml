# A disc starts half inside the domain, and moves in with the stream, which it does not disturb. It ends at x = 1.
title: Obstacle that enters the domain
constants: {x0: 0}
domain: {lower: [0, 0], upper: [2, 1]}
mesh: {cells: [40, 20]}
scheme: {method: fv}
material: {density: 1, eos: {type: ideal_gas, gamma: 1.4}}
obstacles:
  disc: {where: (x - x0)^2 + (y - 0.5)^2 < 0.2^2, velocity: [0.5, 0]}
initial: [{pressure: 1, velocity: [0.5, 0]}]
boundaries: {all: absorbing}
time: {end: 2}
output: {probes: {behind: [0.4, 0.5]}}
