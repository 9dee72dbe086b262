# A hot spot expands, and stretches the solid around it to its tensile limit.
title: Hot spot in a plastic solid
domain: {lower: [-1, -1, -1], upper: [1, 1, 1]}
mesh: {cells: [5, 4, 3]}
material:
  density: 1
  eos: {type: mie_gruneisen, sound_speed: 1, gamma: 1.5, slope: 1.2}
  shear_speed: 0.6
  plasticity: {yield_stress: 0.005, exponent: 20, time: 0.01}
initial:
  - {pressure: 0}
  - {where: x^2 + (y - 0.07)^2 + (z + 0.05)^2 < 0.1, pressure: 0.964}
boundaries: {all: periodic}
time: {end: 0.7}
