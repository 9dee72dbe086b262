# An elastic disc makes one turn. With omega = 0 and a drift it is a body in uniform flight.
title: Spinning disc
constants: {omega: 0.2, drift_x: 0, drift_y: 0}
domain: {lower: [-1.5, -1.5], upper: [1.5, 1.5]}
mesh: {cells: [64, 64]}
scheme: {method: fv, degree: 2}
material:
  density: 1
  eos: {type: mie_gruneisen, sound_speed: 1.5, gamma: 1, slope: 1}
  shear_speed: 1
free_surface: {}
initial:
  - {where: x^2 + y^2 < 1, velocity: [drift_x - omega*y, drift_y + omega*x]}
boundaries: {all: periodic}
time: {end: 10*pi}
