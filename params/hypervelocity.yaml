# An aluminium disc strikes a thin plate, and both turn into a cloud of debris.
title: Hypervelocity impact
constants: {speed: 6000}
domain: {lower: [-0.012, 0], upper: [0.036, 0.024]}
mesh: {cells: [120, 60]}
scheme: {method: fv, degree: 2}
material:
  density: 2785
  eos: {type: mie_gruneisen, sound_speed: 5328, gamma: 2, slope: 1.338}
  shear_speed: 3148
  plasticity: {yield_stress: 3e8, exponent: 50, time: 1e-8}
free_surface: {}
initial:
  - {where: (x + 0.0055)^2 + y^2 < 0.005^2, velocity: [speed, 0]}
  - {where: x > 0 && x < 0.002}
boundaries: {all: open, y_lower: wall}
time: {end: 6e-6}
output:
  every: 2e-6
  lines:
    axis: {from: [-0.012, 0], to: [0.036, 0], points: 480}
