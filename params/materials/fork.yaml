# The prongs of an elastic fork swing toward each other, strike and rebound.
title: Fork
constants: {v: 0.1, angle: 0}
definitions:
  X: x*cos(angle) + y*sin(angle)
  Y: y*cos(angle) - x*sin(angle) - 0.04
  swing: -v * (X + 0.8) * sign(Y)
domain: {lower: [-1.25, -1.25], upper: [1.25, 1.25]}
mesh: {cells: [40, 40]}
scheme: {method: fv}
material: {density: 1, youngs_modulus: 1, poisson_ratio: 0.3}
free_surface: {}
initial:
  - where: abs(X) < 0.8 && abs(Y) < 0.45 && (X < -0.5 || abs(Y) > 0.15)
    velocity: [-swing * sin(angle), swing * cos(angle)]
boundaries: {all: open}
time: {end: 4}
output:
  every: 0.5
  tracers:
    upper: [0.7*cos(angle) - 0.34*sin(angle), 0.34*cos(angle) + 0.7*sin(angle)]
    lower: [0.7*cos(angle) + 0.26*sin(angle), 0.7*sin(angle) - 0.26*cos(angle)]
