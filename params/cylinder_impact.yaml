# A quarter of an aluminium cylinder strikes a wall, in cm, g and µs. The other two walls are planes of symmetry.
title: Cylinder impact
domain: {lower: [0, 0, 0], upper: [4, 2, 2]}
mesh: {cells: [40, 20, 20]}
scheme: {method: fv, degree: 2}
material:
  density: 2.785
  eos: {type: mie_gruneisen, sound_speed: 0.533, gamma: 2, slope: 1.338}
  shear_speed: 0.305
  plasticity: {yield_stress: 0.003, exponent: 20, time: 0.01}
free_surface: {}
initial:
  - {where: x < 3.5 && y^2 + z^2 < 0.7^2, velocity: [-0.025, 0, 0]}
boundaries: {all: open, x_lower: wall, y_lower: wall, z_lower: wall}
time: {end: 50}
output:
  every: 10
  lines:
    axis: {from: [0, 0, 0], to: [4, 0, 0], points: 801}
