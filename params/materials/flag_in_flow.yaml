# Turek and Hron's elastic flag flaps behind a cylinder (2006, case FSI2). In Featflow's tables, taken from a public
# copy, its tip A swings by 81.6 mm at 1.93 Hz. The liquid is softened to the Mach number 0.1. The flow starts at its
# full speed and the flag with a push, since the swing would take seconds to grow from rest.
title: Flag behind a cylinder
constants: {H: 0.41, c: 20, p: 2e4}
definitions: {u: 6*y*(H - y)/H^2}
domain: {lower: [0, 0], upper: [2.5, H]}
mesh: {cells: [98, 16]}
scheme: {degree: 2}
materials:
  liquid: {density: 1000, eos: {type: stiffened_gas, gamma: 7, stiffness: 1000*c^2/7 - p}, viscosity: 1, shear_speed: c/4}
  flag: {density: 10000, youngs_modulus: 1.4e6, poisson_ratio: 0.4}
obstacles: {cylinder: {where: "hypot(x - 0.2, y - 0.2) < 0.05", type: no_slip}}
ambient_pressure: p  # above the suction in the wake, or the liquid would part from the walls
initial:
  - {material: liquid, velocity: [u, 0]}
  - {material: flag, where: x > 0.2 && x < 0.6 && abs(y - 0.2) < 0.01, velocity: [0, "1.2*(max(x - 0.25, 0)/0.35)^2*(4*(x - 0.25)/0.35 - 3)"]}
boundaries: {all: no_slip, x_lower: {type: inlet, material: liquid, velocity: [u, 0]}, x_upper: {type: outlet, pressure: p}}
time: {end: 4.5}
output: {every: 0.25, fields: [material, velocity, vorticity], tracers: {A: [0.598, 0.2]}, history_every: 0.005}
