# An elastic bracket sticks to a slanted wall. A load is slowly put on it, and stays. It then rests, bent by about half a
# cell, for more than 1e5 steps.
title: Bracket under a lasting load
definitions:
  along: (x - 0.2)*cos(0.4) + (y - 0.4)*sin(0.4)
  across: (y - 0.4)*cos(0.4) - (x - 0.2)*sin(0.4)
  rise: min(t / 100, 1)
domain: {lower: [0, 0], upper: [1, 1]}
mesh: {cells: [16, 16]}
scheme: {method: fv}
material: {density: 1, eos: {type: mie_gruneisen, sound_speed: 1, gamma: 1, slope: 1}, shear_speed: 0.8}
free_surface: {}
obstacles: {wall: {type: no_slip, where: along < 0}}
sources: [{force: [0, -0.01 * (rise - sin(2*pi*rise) / (2*pi))]}]
initial: [{where: along < 0.6 && abs(across) < 0.17}]
boundaries: {all: wall}
time: {end: 2200}
output:
  times: [150]
  tracers: {tip: [0.2 + 0.55*cos(0.4), 0.4 + 0.55*sin(0.4)]}
