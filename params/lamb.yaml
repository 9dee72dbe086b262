# Lamb's problem in 2D: a tap on the surface of a solid with Poisson's ratio ¼ sends out a Rayleigh wave at
# 0.9194 of the shear speed. Set constants.angle to tilt the surface against the grid.
title: Lamb's problem
constants: {angle: 0, width: 0.15, depth: 0.05}
definitions:
  along: x*cos(angle) + y*sin(angle)
  across: y*cos(angle) - x*sin(angle)
  tap: 1e-6 * exp(-(along^2 + across^2) / width^2)
domain: {lower: [-2.7, -3.9], upper: [6.3, 1.5]}
mesh: {cells: [300, 180]}
scheme: {method: fv, degree: 2}
material:
  density: 1
  eos: {type: mie_gruneisen, sound_speed: sqrt(5/3), gamma: 1, slope: 1}
  shear_speed: 1
free_surface: {}
initial:
  - {where: across < 0, velocity: [tap*sin(angle), -tap*cos(angle)]}
boundaries: {all: wall}
time: {end: 5}
output:
  probes:
    near: [2*cos(angle) + depth*sin(angle), 2*sin(angle) - depth*cos(angle)]
    far: [4*cos(angle) + depth*sin(angle), 4*sin(angle) - depth*cos(angle)]
