# A strip is pulled at its lower end. A cut through it, narrower than a cell, lets none of that pass.
title: Narrow crack
constants: {width: 0.005, slope: 0.3, pull: 1e-4}
domain: {lower: [0, 0], upper: [0.2, 1]}
mesh: {cells: [8, 40]}
scheme: {method: fv}
material: {density: 1, eos: {type: mie_gruneisen, sound_speed: 1, gamma: 1, slope: 1}, shear_speed: 0.6}
free_surface: {}
initial:
  - {}
  - {where: "abs(y - 0.5125 - slope * (x - 0.1)) < width / 2 * hypot(1, slope)", alpha: 0}
boundaries: {all: wall, y_lower: {type: traction, pressure: "-pull * min(1, 10 * t)"}, y_upper: absorbing}
time: {end: 0.9}
output: {probes: {before: [0.1, 0.2], beyond: [0.1, 0.8]}}
