# Two slabs 1.6 cells apart, which meet at t = 20. Until then neither feels the other.
title: Two slabs and a gap
domain: {lower: [0], upper: [10]}
mesh: {cells: [200]}
scheme: {method: fv, degree: 2}
material:
  density: 2.785
  eos: {type: mie_gruneisen, sound_speed: 0.533, gamma: 2, slope: 1.338}
  shear_speed: 0.305
free_surface: {}
initial:
  - {where: x > 3 && x < 4.96, velocity: [0.002]}
  - {where: x > 5.04 && x < 7, velocity: [-0.002]}
boundaries: {all: open}
time: {end: 4}
output:
  probes: {a: [4.8]}
