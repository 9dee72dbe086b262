# A blast drifts across a periodic box of viscous, conducting material, so mass, momentum and energy stay
# constant. The first four constants set the units: try 1e3, 1e9, 1e-6 and 300.
title: Blast in a periodic box
constants:
  density_unit: 1
  pressure_unit: 1
  time_unit: 1
  temperature_unit: 1
  speed: sqrt(pressure_unit / density_unit)
  size: speed * time_unit
  cv: speed^2 / temperature_unit
  mu: 1e-4 * pressure_unit * time_unit
definitions:
  inside: (x / size - 0.62)^2 + (y / size - 0.43)^2 < 0.21^2
domain: {lower: [0, 0], upper: [size, size]}
mesh: {cells: [24, 20]}
material:
  density: density_unit
  eos: {type: stiffened_gas, gamma: 2, stiffness: 0.1 * pressure_unit}
  heat_capacity: cv
  shear_speed: 0.5 * speed
  viscosity: mu
  heat: {wave_speed: 0.5 * density_unit * cv, conductivity: cv * mu, reference_temperature: temperature_unit}
initial:
  - density: (0.5 + inside) * density_unit
    pressure: (0.1 + 2 * inside) * pressure_unit
    velocity: [0.3 * speed, -0.2 * speed]
boundaries: {all: periodic}
time: {end: 0.16 * time_unit}
output:
  every: 0.04 * time_unit
  fields: [density, velocity, pressure]
