# A sphere of 6.35 mm strikes a block of 6061-T6 at 7 km/s. Measured craters are about 13 mm in radius and
# 14 mm deep.
title: Crater in aluminium
domain: {geometry: axisymmetric, lower: [-0.06, 0], upper: [0.02, 0.06]}
mesh: {cells: [128, 96]}
scheme: {method: fv}
material: aluminium
free_surface: {}
initial:
  - {where: x < 0}
  - {where: (x - 0.003175)^2 + y^2 < 0.003175^2, velocity: [-7000, 0]}
boundaries: {all: open}
time: {end: 30e-6}
output:
  every: 10e-6
  lines:
    axis: {from: [-0.06, 0], to: [0.02, 0], points: 1601}
    level: {from: [-0.0003, 0], to: [-0.0003, 0.06], points: 1201}
