# A water column, a wide and 2a tall, collapses on a floor as in the experiment of Martin and Moyce (1952),
# in SI units. The sound speed is lowered to 25 m/s, which keeps the Mach number below 0.1.
title: Collapse of a water column
constants: {a: 0.05715, g: 9.81, c: 25}
domain: {lower: [0, 0], upper: [5*a, 2.5*a]}
mesh: {cells: [80, 40]}
scheme: {method: fv, degree: 2}
material:
  density: 1000
  eos: {type: stiffened_gas, gamma: 7, stiffness: 1000 * c^2 / 7}
  shear_speed: 2
  viscosity: 1e-3
free_surface: {}
gravity: [0, -g]
initial:
  - {where: x < a && y < 2*a, pressure: 1000 * g * (2*a - y)}
boundaries: {all: open, x_lower: wall, y_lower: no_slip}
time: {end: 3.4 / sqrt(2*g/a)}
output:
  every: 0.2 / sqrt(2*g/a)
  lines:
    floor: {from: [0, 0], to: [5*a, 0], points: 1001}
