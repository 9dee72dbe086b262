# An inviscid stream at Mach 0.1 slips along a channel of slope s, and keeps all its momentum.
title: Slanted channel with slip
constants: {s: 0.5, M: 0.1, c: 1/sqrt(1 + s^2)}
domain: {lower: [0, 0], upper: [2, 1]}
mesh: {cells: [64, 32]}
scheme: {method: fv}
material: {density: 1, eos: {type: ideal_gas, gamma: 1.4}}
obstacles: {walls: {type: wall, where: "mod(y - s*x + 0.11, 1) > 0.7"}}
initial: [{pressure: 1/(1.4*M^2), velocity: [c, s*c]}]
boundaries: {all: periodic}
time: {end: 3}
