# A weak tap, with vorticity, near a corner between open sides. Nothing lies beyond them that could add to its energy.
title: Tap at an open corner
definitions:
  tap: 1e-6 * (sin(pi * min(max(2*x - 0.4, 0), 1)) * sin(pi * min(max(2*y - 0.4, 0), 1)))^4
domain: {lower: [0, 0], upper: [1, 1]}
mesh: {cells: [16, 16]}
scheme: {method: fv}
material: {density: 1, eos: {type: mie_gruneisen, sound_speed: 1, gamma: 1, slope: 1}, shear_speed: 0.7}
initial: [{velocity: [tap, 0.5 * tap]}]
boundaries: {all: open}
time: {end: 30}
