# A steel cantilever in its first mode. Beam theory with shear gives a period of 11.75 ms.
title: Cantilever
constants: {E: 2e11, nu: 0.3, rho: 7800, b: 1.875104, v: 0.1, h: 0.1, y0: 0}
domain: {lower: [0, -0.1], upper: [1.1, 0.1]}
mesh: {cells: [44, 8]}
scheme: {method: fv}
material:
  density: rho
  eos: {type: mie_gruneisen, sound_speed: sqrt(E/(3*(1 - 2*nu))/rho), gamma: 2, slope: 1.5}
  shear_speed: sqrt(E/(2*(1 + nu))/rho)
free_surface: {}
initial:
  - where: x < 1 && abs(y - y0) < h/2
    velocity: [0, v/2*(cosh(b*x) - cos(b*x) - 0.734096*(sinh(b*x) - sin(b*x)))]
boundaries: {all: open, x_lower: no_slip}
time: {end: 0.025}
output: {every: 0.003, probes: {p: [0.95, 0]}}
