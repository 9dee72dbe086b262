# A column of real water runs through real air, climbs the far wall, and falls back.
title: Dam break in air
constants: {g: 9.81, p0: 101325}
domain: {lower: [0, 0], upper: [3.24, 1.2]}
mesh: {cells: [108, 40]}
materials:
  air: air
  water: water
gravity: [0, -g]
initial:
  - {material: air, pressure: p0}
  - {material: water, where: x < 1.2 && y < 0.6, pressure: p0 + 997*g*(0.6 - y)}
boundaries: {all: wall}
time: {end: 1, acoustics: implicit}
output: {every: 0.1}
