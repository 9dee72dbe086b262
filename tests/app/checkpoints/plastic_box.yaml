# Finite volumes in two dimensions.
domain: {lower: [0, 0], upper: [1, 1]}
mesh: {cells: [5, 4]}
scheme: {method: fv}
material:
  density: 1
  eos: {type: mie_gruneisen, sound_speed: 1, gamma: 2, slope: 1.3}
  shear_speed: 0.6
  plasticity: {yield_stress: 0.01, exponent: 10, time: 1}
initial:
  - {velocity: [0.05 * sin(2*pi*y), 0.02]}
boundaries: {all: periodic}
time: {end: 1}
