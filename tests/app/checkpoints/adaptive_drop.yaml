# Uses every table of a checkpoint: two levels, subcells, a sharp surface and heat conduction.
domain: {lower: [0], upper: [1]}
mesh: {cells: [10], refinement: {levels: 1}}
scheme: {degree: 1}
material:
  density: 1
  eos: {type: stiffened_gas, gamma: 2, stiffness: 1}
  shear_speed: 0.5
  viscosity: 1e-3
  heat: {wave_speed: 0.3, conductivity: 1e-3}
free_surface: {}
initial:
  - {where: x < 0.72, velocity: [-0.1, 0.1*x]}
boundaries: {all: wall}
time: {end: 0.2}
