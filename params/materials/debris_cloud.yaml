# A ball strikes a thin bumper at 6.7 km/s, and the cloud of debris goes on to a wall.
title: Debris cloud
constants: {R: 4.765e-3}
domain: {lower: [-0.011, 0], upper: [0.029, 0.016], geometry: axisymmetric}
mesh: {cells: [160, 64]}
scheme: {method: fv}
materials: {ball: aluminium_6061, bumper: aluminium_6061, wall: aluminium_6061}
free_surface: {}
initial:
  - {material: ball, where: (x + R + 2e-4)^2 + y^2 < R^2, velocity: [6680, 0]}
  - {material: bumper, where: x > 0 && x < 0.8e-3}
  - {material: wall, where: x > 0.02 && x < 0.023}
boundaries: {all: open}
time: {end: 5e-6}
output: {every: 2.5e-7, fields: [alpha, density, pressure, temperature, velocity], tracers: {bumper: [4e-4, 0], rear: [-2*R, 0]}}
