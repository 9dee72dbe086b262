# Schäfer and Turek's cylinder in a channel (1996). With a peak inflow of 0.3 (case 2D-1) the flow is steady and the
# drag coefficient 5.5795; with 1.5 (2D-2) it sheds vortices at the Strouhal number 0.302.
title: Cylinder in a channel
# The ends hold a pressure as well as a velocity, so the inflow is right only if they differ by the channel's drop.
constants: {peak: 0.3, drop: 0.07, mach: 0.15}
definitions:
  inflow: 4 * peak * y * (0.41 - y) / 0.41^2
  sound: peak / mach
domain: {lower: [0, 0], upper: [2.2, 0.41]}
mesh: {cells: [55, 10], refinement: {levels: 1, refine_above: 1}}
material:
  density: 1
  eos: {type: ideal_gas, gamma: 1.4}
  shear_speed: sound / 2
  viscosity: 0.001
obstacles:
  cylinder: {type: no_slip, where: (x - 0.2)^2 + (y - 0.2)^2 < 0.05^2}
initial:
  - {pressure: sound^2 / 1.4 + drop * (1 - x / 2.2), velocity: [inflow, 0]}
boundaries:
  all: no_slip
  x_lower: {type: state, pressure: sound^2 / 1.4 + drop, velocity: [inflow, 0]}
  x_upper: {type: state, pressure: sound^2 / 1.4, velocity: [inflow, 0]}
time: {end: 4}
output:
  probes: {inlet: [0.01, 0.205]}
