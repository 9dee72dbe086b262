# A weak pulse in a solid leaves through open sides, and nothing comes back in.
title: Pulse between open sides
domain: {lower: [-1, -1], upper: [1, 1]}
mesh: {cells: [8, 8]}
scheme: {method: dg, degree: 2}
material:
  density: 1
  eos: {type: mie_gruneisen, sound_speed: 1, gamma: 1, slope: 1}
  shear_speed: 0.7
initial:
  - {velocity: [1e-3 * exp(-10 * ((x - 0.1)^2 + y^2)), 1e-3 * x * exp(-10 * (x^2 + (y - 0.2)^2))]}
boundaries: {all: open}
time: {end: 40}
