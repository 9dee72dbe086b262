# A free beam of two bonded parts swings in its first mode. The parts are alike, so it must swing as a beam of one
# piece does. They meet end to end, where the moment is largest, or with `layered: 1` along the beam.
title: Joined beam
constants: {angle: 0.4, layered: 0, v: 0.01}
definitions: {X: x*cos(angle) + y*sin(angle), Y: y*cos(angle) - x*sin(angle), beam: abs(X) < 0.5 && abs(Y) < 0.05}
domain: {lower: [-0.7, -0.41], upper: [0.7, 0.39]}
mesh: {cells: [70, 40]}
scheme: {method: fv}
materials:
  left: &solid {density: 1, eos: {type: mie_gruneisen, sound_speed: 1.5, gamma: 1, slope: 1}, shear_speed: 1}
  right: *solid
contact: [{between: [left, right], type: bonded}]
free_surface: {}
initial:
  - {material: left, where: beam, velocity: &swing [-sin(angle)*v*(12*X^2 - 1), cos(angle)*v*(12*X^2 - 1)]}
  - {material: right, where: "beam && (layered ? Y : X) > 0.013", velocity: *swing}
boundaries: {all: open}
time: {end: 13}
output: {every: 1.5, fields: [alpha, von_mises], probes: {middle: [-0.05*cos(angle), -0.05*sin(angle)]}}
