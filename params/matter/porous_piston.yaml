# Porous aluminium runs into a wall, after Jutzi, Benz and Michel, Icarus 198, 2008. An elastic precursor goes
# ahead of the wave that closes the pores.
title: Porous piston
domain: {lower: [0], upper: [0.02]}
mesh: {cells: [800]}
scheme: {method: fv}
material:
  from: aluminium
  shear_speed: 0
  plasticity: null
  damage: null
  spall_strength: null
  porosity: {type: p_alpha, distension: 1.275, elastic_pressure: 8e7, solid_pressure: 7e8, sound_speed: 4110}
initial: [{velocity: [-458]}]
boundaries: {x_lower: wall, x_upper: open}
time: {end: 4e-6}
output:
  lines: {axis: {from: [0], to: [0.02], points: 2001}}
