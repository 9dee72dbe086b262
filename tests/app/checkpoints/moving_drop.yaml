# DG with subcells and a sharp surface, on a Voronoi mesh that has flipped.
domain: {lower: [0, 0], upper: [1, 1]}
mesh: {type: voronoi, cells: [6, 6], motion: [4 * sin(2*pi*y), 0]}
scheme: {degree: 1}
material:
  density: 1
  eos: {type: stiffened_gas, gamma: 2, stiffness: 0.05}
  shear_speed: 0.1
free_surface: {}
initial:
  - {where: (x - 0.5)^2 + (y - 0.5)^2 < 0.16, velocity: [0.05 * sin(2*pi*y), 0.02]}
boundaries: {all: periodic}
time: {end: 0.2}
