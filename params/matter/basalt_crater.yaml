# An asteroid of 10 km strikes basalt at 12 km/s, under the gravity of the Earth.
title: Crater in basalt
constants: {a: 5000, speed: 12000}
domain: {geometry: axisymmetric, lower: [-70e3, 0], upper: [30e3, 80e3]}
mesh: {cells: [100, 80]}
scheme: {method: fv}
material: basalt
free_surface: {}
gravity: [-9.81, 0]
initial:
  - {where: x < 0, pressure: hydrostatic}
  - {where: (x - a)^2 + y^2 < a^2, velocity: [-speed, 0]}
boundaries: {all: absorbing, x_upper: open}
time: {end: 40}
output:
  every: 4
  lines:
    axis: {from: [-70e3, 0], to: [30e3, 0], points: 501}
    level: {from: [-500, 0], to: [-500, 80e3], points: 401}
