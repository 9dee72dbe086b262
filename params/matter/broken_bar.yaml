# The two halves of a brittle slab move apart. One crack opens between them, and takes the energy of fracture.
title: A slab breaks
constants: {speed: 0.5}
domain: {lower: [-0.1], upper: [0.1]}
mesh: {cells: [201]}
scheme: {method: fv}
material: {density: 2400, youngs_modulus: 30e9, poisson_ratio: 0.2, fracture: {strength: 3e6, energy: 20}}
initial: [{velocity: ["x < 0 ? -speed : speed"]}]
boundaries: {all: open}
time: {end: 1e-4}
output: {integrals: {work: density * plastic_work}}
