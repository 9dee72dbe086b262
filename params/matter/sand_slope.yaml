# A layer of sand on an endless rough slope, across which x runs. Its friction angle is 30°.
title: Sand on a slope
constants: {degrees: 27, angle: degrees * pi / 180, depth: 0.1}
domain: {lower: [0], upper: [0.12]}
mesh: {cells: [24]}
scheme: {method: fv}
material: {from: sand, eos: {sound_speed: 30}, shear_speed: 20}
free_surface: {}
gravity: [-9.81 * cos(angle), 9.81 * sin(angle)]
initial: [{where: x < depth, pressure: 1600 * 9.81 * cos(angle) * (depth - x)}]
boundaries: {x_lower: no_slip, x_upper: open}
time: {end: 1}
