# An inviscid gas makes one turn, like a rigid body, in a round vessel with a radius of 10 cells. It is isothermal, and
# its pressure bears the centrifugal force, so the flow is steady. The rim has Mach 0.1.
title: Gas that turns in a vessel
constants: {omega: 0.1}
definitions: {rho: exp(0.7 * omega^2 * (x^2 + y^2))}
domain: {lower: [-1.2, -1.2], upper: [1.2, 1.2]}
mesh: {cells: [24, 24]}
scheme: {method: fv}
material: {density: 1, eos: {type: ideal_gas, gamma: 1.4}}
obstacles: {vessel: {where: x^2 + y^2 > 1}}
initial: [{density: rho, pressure: rho / 1.4, velocity: [-omega*y, omega*x]}]
boundaries: {all: wall}
time: {end: 2*pi / omega}
