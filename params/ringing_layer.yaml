# A layer of rock rings, with its surface n subcells above a face. Its kinetic energy cannot grow.
title: Ringing layer
constants: {n: 2, top: 300 + n*100/7}
domain: {lower: [0, 0], upper: [400, 500]}
mesh: {cells: [4, 5]}
material: {density: 2200, eos: {type: mie_gruneisen, sound_speed: 2385, gamma: 1, slope: 1}, shear_speed: 1847.5}
free_surface: {}
initial: [{where: y < top, velocity: [0, 0.1*y/top*cos(2*pi*x/400)]}]
boundaries: {x_lower: periodic, x_upper: periodic, y_lower: wall, y_upper: open}
time: {end: 6}
