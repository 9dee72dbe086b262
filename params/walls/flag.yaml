# Turek and Hron's elastic flag swings under its own weight (2006, case CSM3). In Featflow's tables, taken from a public
# copy, its tip A moves by -63.6 +- 65.2 mm at 1.10 Hz: it falls 129 mm, and is back at t = 0.91.
title: Flag under its own weight
domain: {lower: [0.25, 0], upper: [0.61, 0.22]}
mesh: {cells: [72, 44]}
scheme: {method: fv}
material: {density: 1000, eos: {type: mie_gruneisen, sound_speed: 48.3, gamma: 1, slope: 1}, shear_speed: 22.36}
free_surface: {}
gravity: [0, -2]
initial: [{where: x < 0.6 && abs(y - 0.2) < 0.01}]
boundaries: {all: open, x_lower: no_slip}
time: {end: 1.1}
output: {every: 0.25, tracers: {A: [0.598, 0.2]}}
