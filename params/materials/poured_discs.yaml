# Soft discs of one material fall into a box. One formula poses them all, and friction brings them to rest.
title: Poured discs
constants: {columns: 20, rows: 10, radius: 0.42}
definitions:
  row: floor(y)
  shift: 0.3 * (row - 2 * floor(row / 2))
  column: floor(x - shift)
  size: radius * (1 + 0.15 * sin(7 * column + 3 * row))
domain: {lower: [0, 0], upper: [columns + 0.5, rows]}
mesh: {cells: [8 * columns + 4, 8 * rows]}
scheme: {method: fv}
materials:
  disc: {density: 1, eos: {type: mie_gruneisen, sound_speed: 15, gamma: 1, slope: 1}, shear_speed: 10}
contact: [{between: [disc, disc], type: friction, coefficient: 0.3}]
free_surface: {}
gravity: [0, -1]
initial:
  - {material: disc, where: "column >= 0 && column < columns && hypot(x - shift - column - 0.5, y - row - 0.5) < size"}
boundaries: {all: {type: rigid, friction: 0.3}}
time: {end: 12}
output: {every: 1, fields: [alpha, velocity, pressure]}
