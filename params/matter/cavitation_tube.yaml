# Half of a tube of water at its boiling point, whose two halves move apart. It boils and cools as it expands.
title: Cavitation with phase change
constants: {speed: 10, length: 0.005 + 0.0025 * speed}
domain: {lower: [0], upper: [length]}
mesh: {cells: [240]}
scheme: {method: fv}
material: steam
initial: [{pressure: 100409, temperature: 373, velocity: [speed]}]
boundaries: {x_lower: wall, x_upper: open}
time: {end: 2e-3}
output:
  lines: {axis: {from: [0], to: [length], points: 1601}}
