# Busto et al. 2020, section 4.4, with the paper's mesh and scheme.
title: Vibrating beryllium plate
constants:
  angle: 0
  k: 0.7883401241
  amplitude: 0.004336850425 * 0.2359739922
  C1: cosh(6*k) - cos(6*k)
  S1: sinh(6*k) - sin(6*k)
definitions:
  along: x*cos(angle) + y*sin(angle)
  across: y*cos(angle) - x*sin(angle)
  s: k * (along + 3)
  w: amplitude * (C1 * (sinh(s) + sin(s)) - S1 * (cosh(s) + cos(s)))
domain: {lower: [-5, -2.5], upper: [5, 2.5]}
mesh: {cells: [512, 256]}
scheme: {method: fv, degree: 2}
material:
  density: 1.845
  eos: {type: mie_gruneisen, sound_speed: 1.287, gamma: 1.11, slope: 1.124}
  shear_speed: 0.905
free_surface: {floor: 5e-3}
initial:
  - {where: abs(along) < 3 && abs(across) < 0.5, velocity: [-w*sin(angle), w*cos(angle)]}
boundaries: {all: open}
time: {end: 53.25}
output:
  every: 53.25 / 8
  probes: {centre: [0, 0]}
