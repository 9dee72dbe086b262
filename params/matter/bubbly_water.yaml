# A standing wave in water with fine bubbles, whose sound has Wood's speed.
title: Sound in bubbly water
constants: {air: 0.01, c: 118.6}
domain: {lower: [0], upper: [1]}
mesh: {cells: [32]}
material:
  eos:
    type: mixture
    components:
      water: {density: 1000, eos: {type: stiffened_gas, gamma: 4.4, stiffness: 6e8}}
      air: {from: air, density: 1.2}
initial:
  - {fractions: {water: 1 - air, air: air}, pressure: 1e5, velocity: [0.1 / c * sin(2 * pi * x)]}
boundaries: {all: periodic}
time: {end: 1.1 / c}
output: {probes: {crest: [0.25]}}
