# A standing wave of 1 mm, with the level on a face of the cells. Linear theory gives the period T.
title: Sloshing
constants: {a: 0.001, h: 0.5, g: 9.81, c: 20, k: pi, T: 2*pi/sqrt(g*k*tanh(k*h))}
domain: {lower: [0, 0], upper: [1, 0.75]}
mesh: {cells: [32, 24]}
scheme: {method: fv}
material: {density: 1000, eos: {type: stiffened_gas, gamma: 7, stiffness: 1000*c^2/7}}
free_surface: {}
gravity: [0, -g]
initial:
  - where: y < h + a*cos(k*x)
    pressure: 1000*g*(h - y + a*cos(k*x)*cosh(k*y)/cosh(k*h))
boundaries: {all: wall, y_upper: open}
time: {end: 5*T}
output: {every: T/2, probes: {p: [0.5, 0.3]}}
