# A blast in a viscous, conducting material, with troubled cells on the boundaries between ranks.
domain: {lower: [0, 0], upper: [1, 0.8]}
mesh: {cells: [7, 5]}
scheme: {degree: 2}
material:
  density: 1
  eos: {type: ideal_gas, gamma: 1.4}
  shear_speed: 0.5
  viscosity: 1e-3
  heat: {wave_speed: 0.5, conductivity: 1e-3, reference_temperature: 1}
initial:
  - {density: 0.5, pressure: 0.2, velocity: [0.3, -0.2]}
  - {where: (x - 0.55)^2 + (y - 0.35)^2 < 0.06, density: 1.5, pressure: 2}
boundaries: {all: periodic, y_lower: wall, y_upper: open}
time: {end: 0.1}
exact: {density: 1}
output:
  every: 0.04
  probes: {inside: [0.5, 0.3], corner: [1, 0.8]}
  lines: {diagonal: {from: [0, 0], to: [1, 0.8], points: 36}}
