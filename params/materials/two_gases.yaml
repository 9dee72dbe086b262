# A shock of Mach 1.5 in air crosses a cylinder of helium, in SI units. scripts/benchmark times it.
title: Two gases
constants: {M: 1.5, g: 1.4, rho: 1.2, p: 1e5, c: sqrt(g*p/rho)}
domain: {lower: [0, 0], upper: [0.3, 0.06]}
mesh: {cells: [300, 60]}
scheme: {method: fv, degree: 2}
materials:
  air: {density: rho, eos: {type: ideal_gas, gamma: g}}
  helium: {density: 0.166, eos: {type: ideal_gas, gamma: 5/3}}
initial:
  - {material: air, pressure: p}
  - material: air
    where: x < 0.05
    density: rho * (g + 1)*M^2 / ((g - 1)*M^2 + 2)
    pressure: p * (2*g*M^2 - g + 1) / (g + 1)
    velocity: [2*c / (g + 1) * (M - 1/M), 0]
  - {material: helium, where: (x - 0.08)^2 + (y - 0.03)^2 < 0.02^2, pressure: p}
boundaries: {all: open, y_lower: wall, y_upper: wall}
time: {end: 1e-4}
