# The drop of sessile_drop.yaml on a wall that lies across the mesh.
title: Drop on a slanted wall
constants:
  angle: 60
  c: 10
  slant: 25 * pi / 180
  first: (angle + (90 - angle) / 3) * pi / 180  # the angle at the start
  R: sqrt(pi / 8 / (first - sin(first) * cos(first)))
  depth: R * cos(first)
domain: {lower: [-1.25, -0.625], upper: [1.25, 1]}
mesh: {cells: [80, 52]}
scheme: {method: fv}
material: {density: 1, eos: {type: stiffened_gas, gamma: 4, stiffness: c^2 / 4}, viscosity: 0.2, shear_speed: 3}
free_surface: {surface_tension: 1}
obstacles:
  slope: {type: wall, where: y * cos(slant) < x * sin(slant), contact_angle: {degrees: angle}}
initial:
  - {where: (x - depth * sin(slant))^2 + (y + depth * cos(slant))^2 < R^2, pressure: 1 / R}
boundaries: {all: wall}
time: {end: 6}
output: {every: 2}
