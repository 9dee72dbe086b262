# Taylor and Green's vortices drift through a refined disc, at a Mach number of 1e-3.
title: Drifting vortices
definitions: {X: x - t, Y: y - t/2}
domain: {lower: [0, 0], upper: [2*pi, 2*pi]}
mesh: {cells: [32, 32], refinement: {levels: 1, refine_above: 1, where: "hypot(x - 2.6, y - 3.4) < 1.5"}}
material: {density: 1, eos: {type: ideal_gas, gamma: 1.4}}
initial: [{pressure: 1e6 + (cos(2*x) + cos(2*y))/4, velocity: [1 + sin(x)*cos(y), 0.5 - cos(x)*sin(y)]}]
exact: {velocity_x: 1 + sin(X)*cos(Y)}
boundaries: {all: periodic}
time: {end: 1, acoustics: implicit}
