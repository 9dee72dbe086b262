# A slab nears a wall, which it reaches at t = 10. Its momentum is reversed at t = 12.
title: A slab and a wall
constants: {v: 0.001, gap: 0.01}
domain: {lower: [0], upper: [1.5]}
mesh: {cells: [240]}
scheme: {method: fv}
material: {density: 1, eos: {type: mie_gruneisen, sound_speed: sqrt(2/3), gamma: 1, slope: 1}, shear_speed: 0.5}
free_surface: {}
initial: [{where: x > gap && x < 1 + gap, velocity: [-v]}]
boundaries: {x_lower: wall, x_upper: open}
time: {end: 12}
