# A steel block rings and drifts, with its sides on the faces of cells. Its kinetic energy cannot grow.
title: Drifting block
constants: {v: 0.1, ring: 0.01, off: 0}
domain: {lower: [-0.1, -0.1], upper: [0.1, 0.1]}
mesh: {cells: [16, 16]}
scheme: {method: fv}
material: {density: 7800, eos: {type: mie_gruneisen, sound_speed: 4600, gamma: 2, slope: 1.5}, shear_speed: 3140}
free_surface: {}
initial:
  - {where: abs(x - off) < 0.05 && abs(y - off) < 0.05, velocity: [ring*y/0.05, v + ring*x/0.05]}
boundaries: {all: open}
time: {end: 0.005}
