# Poiseuille's flow in a channel of slope s. The force keeps the speed on the centre line at 1, and the mean at 2/3.
title: Slanted viscous channel
constants: {s: 0.5, c: 1/sqrt(1 + s^2), H: 0.7*c, mu: 0.05, f: 8*mu/H^2}
definitions: {n: "mod(y - s*x + 0.11, 1)/0.7", u: "max(0, 4*n*(1 - n))"}
domain: {lower: [0, 0], upper: [2, 1]}
mesh: {cells: [48, 24]}
scheme: {method: fv}
material: {density: 1, eos: {type: ideal_gas, gamma: 1.4}, shear_speed: 8, viscosity: mu}
obstacles: {walls: {type: no_slip, where: n > 1}}
sources: [{force: [f*c, f*s*c]}]
initial: [{pressure: 100/1.4, velocity: [u*c, u*s*c]}]
boundaries: {all: periodic}
time: {end: 2.5}
