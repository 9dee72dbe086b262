# A uniform flow on a mesh that a swirl keeps shearing. The cells change their neighbours all the time, and the
# state must not change at all.
title: Uniform flow under a swirling mesh
domain: {lower: [0, 0], upper: [1, 1]}
mesh:
  type: voronoi
  cells: [24, 24]
  motion: [sin(pi*x)^2 * sin(2*pi*y), -sin(pi*y)^2 * sin(2*pi*x)]
scheme: {method: fv, degree: 2}
material:
  density: 1
  eos: {type: ideal_gas, gamma: 1.4}
  shear_speed: 0.5
  heat: {wave_speed: 0.5}
initial:
  - {density: 1, pressure: 0.4, velocity: [0.3, -0.2], distortion: [[1, 0.1, 0], [0, 1, 0], [0, 0, 1]]}
boundaries: {all: periodic}
time: {end: 2}
exact: {density: 1, velocity_x: 0.3, velocity_y: -0.2, pressure: 0.4, distortion_xy: 0.1}
