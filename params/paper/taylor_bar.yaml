# Busto et al. 2020, section 4.5, with the paper's mesh and scheme.
title: Taylor bar
domain: {lower: [0, -150], upper: [600, 150]}
mesh: {cells: [512, 256]}
scheme: {method: fv, degree: 2}
material:
  density: 2.785
  eos: {type: mie_gruneisen, sound_speed: 0.533, gamma: 2, slope: 1.338}
  shear_speed: 0.305
  plasticity: {yield_stress: 0.003, exponent: 20, time: 1}
free_surface: {}
initial:
  - {where: x < 500 && abs(y) < 50, velocity: [-0.015, 0]}
boundaries: {all: open, x_lower: wall}
time: {end: 5000}
output:
  every: 1000
  lines:
    axis: {from: [0, 0], to: [600, 0], points: 2401}
    wall: {from: [0, 0], to: [0, 150], points: 601}
