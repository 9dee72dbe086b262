# A Mach 10 shock meets a wall at 60 degrees (Woodward and Colella 1984). The domain begins at the tip of
# the wall, and the left and upper sides follow the undisturbed shock.
title: Double Mach reflection
definitions:
  behind: x < (y + 20*t) / sqrt(3)
  rho: "behind ? 8 : 1.4"
  p: "behind ? 116.5 : 1"
  u: behind * 8.25 * cos(pi/6)
  v: -behind * 8.25 * sin(pi/6)
domain: {lower: [0, 0], upper: [3, 1]}
mesh: {cells: [96, 32]}
material:
  density: 1.4
  eos: {type: ideal_gas, gamma: 1.4}
initial:
  - {density: rho, pressure: p, velocity: [u, v]}
boundaries:
  all: {type: state, density: rho, pressure: p, velocity: [u, v]}
  x_upper: open
  y_lower: wall
time: {end: 0.2}
output:
  fields: [density, pressure]
  lines:
    axis: {from: [0, 0], to: [3, 0], points: 1000}
