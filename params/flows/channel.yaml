# Poiseuille's flow, from an inlet with its profile to an outlet. The gas starts at rest. In the end it has the
# speed 1 on the centre line, and its pressure falls by 8 mu for each unit of length.
title: Channel with an inlet and an outlet
constants: {mu: 0.05, p0: 100 / 1.4}
domain: {lower: [0, 0], upper: [4, 1]}
mesh: {cells: [12, 3]}
material:
  density: 1
  eos: {type: ideal_gas, gamma: 1.4}
  shear_speed: 8
  viscosity: mu
ambient_pressure: p0
initial: [{}]
boundaries:
  all: no_slip
  x_lower: {type: inlet, velocity: [4 * y * (1 - y), 0]}
  x_upper: outlet
time: {end: 12}  # by which the sound of the sudden start has died away
output:
  lines:
    axis: {from: [0, 0.5], to: [4, 0.5], points: 41}
    outlet: {from: [4, 0], to: [4, 1], points: 21}
