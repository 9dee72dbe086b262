# A force in the ground sends a pulse to the free surface, whose velocity then peaks at F / (rho c) = -9.60e-4.
title: Probe on a free surface
domain: {lower: [-1000], upper: [100]}
mesh: {cells: [22]}
material: {density: 2600, eos: {type: mie_gruneisen, sound_speed: 3000, gamma: 1, slope: 1}, shear_speed: 2300}
free_surface: {}
initial: [{where: x < 0}]
sources: [{at: [-500], force: [-1e4*exp(-((t - 0.2)/0.05)^2)]}]
boundaries: {x_lower: absorbing, x_upper: open}
time: {end: 0.6}
output: {probes: {ground: [0], buried: [-1]}, tracers: {ground: [0]}}
