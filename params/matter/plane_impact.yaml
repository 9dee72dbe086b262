# Half of a symmetric impact of two slabs without strength. The shock gives the Hugoniot, and its release from
# the back boils the metal if the slabs meet at 20 km/s.
title: Plane impact
constants: {speed: 10000}
domain: {lower: [0], upper: [0.04]}
mesh: {cells: [800]}
scheme: {method: fv}
material: {from: aluminium, shear_speed: 0, plasticity: null, damage: null}
free_surface: {}
initial: [{where: x < 0.01, velocity: [-speed]}]
boundaries: {x_lower: wall, x_upper: open}
time: {end: 4e-6}
output:
  times: [0.005 / (4000 + 1.5 * speed)]
  lines: {axis: {from: [0], to: [0.04], points: 1601}}
