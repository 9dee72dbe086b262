# A plane pulse of sound passes a rigid cylinder. Rayleigh's series gives the exact field for each of its frequencies.
# No echo of the sides comes within two radii of the centre before the end.
title: Sound scattered by a cylinder
constants: {amplitude: 1e-6, start: -3, width: 0.5}
definitions: {pulse: amplitude * exp(-((x - start) / width)^2)}
domain: {lower: [-5, 0], upper: [3, 3]}
mesh: {cells: [128, 48]}
scheme: {method: fv}
material: {density: 1, eos: {type: ideal_gas, gamma: 1.4}}
obstacles: {cylinder: {where: x^2 + y^2 < 1}}
initial: [{density: 1 + pulse, pressure: 1/1.4 + pulse, velocity: [pulse, 0]}]
boundaries: {all: wall}
time: {end: 3.5}
