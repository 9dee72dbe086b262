# A block slides without friction down a slope of 30° across the grid, in a fluid. In air it gains g sin 30°.
title: Block on a slope, in air
constants: {a: 30*pi/180, p0: 1000, fluid_density: 1.2}
definitions: {s: x*cos(a) - y*sin(a), n: x*sin(a) + y*cos(a), p: p0 - fluid_density*9.81*y}
domain: {lower: [-0.3, -0.3], upper: [0.5, 0.3]}
mesh: {cells: [48, 36]}
scheme: {method: fv}
materials:
  fluid: {density: fluid_density, eos: {type: ideal_gas, gamma: 1.4}}
  slope: &s {density: 1000, eos: {type: mie_gruneisen, sound_speed: 50, gamma: 1, slope: 1}, shear_speed: 30}
  block: *s
gravity: [0, -9.81]
initial:
  - {material: fluid, pressure: p}
  - {material: slope, where: n < 0, pressure: p}
  - {material: block, where: n > 0 && n < 0.1 && abs(s) < 0.1, pressure: p}
boundaries: {all: no_slip}
time: {end: 0.25}
