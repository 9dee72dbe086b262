# A layer of a viscous liquid is warmer in some places than in others, and its surface flows toward the cold ones. Stokes's flow
# under the stress τ sin kx returns along the bottom.
title: Marangoni's flow in a layer
constants: {H: 0.51, mu: 0.1, tau: 1e-4, c: 10, dT: 1e-3}
domain: {lower: [0, 0], upper: [1, 0.75]}
mesh: {cells: [24, 18]}
scheme: {method: fv}
material: {density: 1, eos: {type: stiffened_gas, gamma: 4, stiffness: c^2 / 4}, heat_capacity: c^2 / 12, viscosity: mu, shear_speed: 3}
free_surface: {surface_tension: 0.5 - tau / (pi * dT) * (temperature - 1)}
initial: [{where: y < H, temperature: 1 + dT * cos(pi * x), pressure: 0}]
boundaries: {all: wall, y_lower: no_slip}
time: {end: 4}
output: {probes: {deep: [0.5, 0.21]}}
