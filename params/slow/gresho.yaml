# Gresho's vortex is steady, whatever its Mach number. It turns once in the time 0.4 pi.
title: Gresho's vortex
constants: {mach: 1e-3, p0: 1 / (1.4 * mach^2)}
definitions:
  r: sqrt(x^2 + y^2)
  spin: "r < 0.2 ? 5 : r < 0.4 ? 2 / r - 5 : 0"
  dp: "r < 0.2 ? 12.5 * r^2 : r < 0.4 ? 12.5 * r^2 + 4 * (1 - 5 * r + log(5 * r)) : 4 * log(2) - 2"
domain: {lower: [-0.5, -0.5], upper: [0.5, 0.5]}
mesh: {cells: [40, 40]}
material: {density: 1, eos: {type: ideal_gas, gamma: 1.4}}
initial: [{pressure: p0 + dp, velocity: [-spin * y, spin * x]}]
boundaries: {all: periodic}
time: {end: 0.4 * pi, acoustics: implicit}
