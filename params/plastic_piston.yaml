# Copper hits a wall at 20 m/s, which is a piston seen from its own frame. An elastic precursor runs ahead
# of the plastic wave. SI units.
title: Elastic-plastic piston in copper
constants: {rho0: 8930, shear_modulus: 45e9, speed: 20}
domain: {lower: [0], upper: [1]}
mesh: {cells: [200]}
material:
  density: rho0
  eos: {type: mie_gruneisen, sound_speed: 3940, gamma: 2, slope: 1.49}
  shear_speed: sqrt(shear_modulus / rho0)
  # Close to ideal plasticity: any excess stress falls to the yield stress within about 20 microseconds.
  plasticity: {yield_stress: 90e6, exponent: 100, time: 1e-2}
initial:
  - {velocity: [-speed]}
boundaries:
  x_lower: wall
  x_upper: {type: state, velocity: [-speed]}
time: {end: 150e-6}
output:
  lines:
    axis: {from: [0], to: [1], points: 2000}
