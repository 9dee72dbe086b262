# Has an obstacle that moves.
domain: {lower: [0], upper: [1]}
mesh: {cells: [40]}
scheme: {method: fv}
material: {density: 1.4, eos: {type: ideal_gas, gamma: 1.4}}
obstacles: {piston: {where: x < 0.11, velocity: [0.5]}}
initial: [{pressure: 1}]
boundaries: {all: wall, x_lower: open}
time: {end: 0.4}
output: {snapshots: false}
