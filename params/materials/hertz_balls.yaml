# Two elastic balls meet at 2 m/s. By Hertz's theory they touch for 52.8 µs, with a force of up to 2285 N, over a
# radius of 0.42 mm.
title: Hertz's balls
constants: {R: 0.01, v: 1, gap: 2e-5, x0: 2.5e-4}
domain: {lower: [-0.021, 0], upper: [0.021, 0.011], geometry: axisymmetric}
mesh: {cells: [84, 22]}
scheme: {method: fv}
materials:
  ball: &s {from: steel_4340, plasticity: null, damage: null, spall_strength: null}
  other: *s
free_surface: {}
initial:
  - {material: other, where: (x - x0 + R + gap)^2 + y^2 < R^2, velocity: [v, 0]}
  - {material: ball, where: (x - x0 - R - gap)^2 + y^2 < R^2, velocity: [-v, 0]}
boundaries: {all: open}
time: {end: 9e-5}
