# Half of a drop of the area pi/8 spreads or draws together on a wall, until it has the contact angle.
title: Drop on a wall
constants:
  angle: 60
  c: 10
  first: (angle + (90 - angle) / 3) * pi / 180  # the angle at the start
  R: sqrt(pi / 8 / (first - sin(first) * cos(first)))
  depth: R * cos(first)
domain: {lower: [0, 0], upper: [1.25, 1]}
mesh: {cells: [40, 32]}
scheme: {method: fv}
material: {density: 1, eos: {type: stiffened_gas, gamma: 4, stiffness: c^2 / 4}, viscosity: 0.2, shear_speed: 3}
free_surface: {surface_tension: 1}
initial:
  - {where: x^2 + (y + depth)^2 < R^2, pressure: 1 / R}
boundaries:
  all: wall
  y_lower: {type: wall, contact_angle: {degrees: angle}}
time: {end: 6}
output: {every: 2}
