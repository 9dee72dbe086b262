# Half of a column of sand collapses on a rough floor, and comes to rest as a heap. Its waves are slowed, which
# lengthens the step and leaves it stiff enough.
title: Collapse of a column of sand
domain: {lower: [0, 0], upper: [0.45, 0.12]}
mesh: {cells: [90, 24]}
scheme: {method: fv}
material: {from: sand, eos: {sound_speed: 30}, shear_speed: 20}
free_surface: {}
gravity: [0, -9.81]
initial: [{where: x < 0.1 && y < 0.1, pressure: 1600 * 9.81 * (0.1 - y)}]
boundaries: {all: open, x_lower: wall, y_lower: no_slip}
time: {end: 0.8}
output: {every: 0.1}
