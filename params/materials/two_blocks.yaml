# Two blocks of one steel are two cells apart, and strike each other after 50 µs.
title: Two blocks of one material
domain: {lower: [-0.012, -0.005], upper: [0.012, 0.005]}
mesh: {cells: [48, 20]}
scheme: {method: fv}
material: {from: steel_4340, plasticity: null, damage: null, spall_strength: null}
free_surface: {}
initial:
  - {where: x > -0.0105 && x < -0.0005 && abs(y) < 0.003, velocity: [10, 0]}
  - {where: x < 0.0105 && x > 0.0005 && abs(y) < 0.003, velocity: [-10, 0]}
boundaries: {all: open}
time: {end: 8e-5}
output: {tracers: {left: [-0.005, 0]}}
