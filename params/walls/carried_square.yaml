# A tilted square moves with a stream, twice across the periodic box in x and once in y. It disturbs nothing, and
# comes back with its corners.
title: Square carried by a stream
definitions:
  along: (x - 0.47)*cos(0.4) + (y - 0.52)*sin(0.4)
  across: (y - 0.52)*cos(0.4) - (x - 0.47)*sin(0.4)
domain: {lower: [0, 0], upper: [1, 1]}
mesh: {cells: [24, 24]}
scheme: {method: fv}
material: {density: 1, eos: {type: ideal_gas, gamma: 1.4}}
obstacles:
  square: {where: abs(along) < 0.17 && abs(across) < 0.17, velocity: [0.5, 0.25]}
initial: [{pressure: 1, velocity: [0.5, 0.25]}]
boundaries: {all: periodic}
time: {end: 4}
