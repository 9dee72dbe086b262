# A bubble of air rings in a ball of water. Minnaert has ω² = 3γp/ρR², and the ball's radius b divides that by
# 1 − R/b. No flow limits the step, so max_step resolves the period.
title: Ringing bubble
constants: {R: 1e-3, b: 20 * R, p0: 101325, dp: 1000}
domain: {geometry: spherical, lower: [0], upper: [b]}
mesh: {cells: [210]}
materials:
  air: air
  water: water
ambient_pressure: p0
initial:
  - {material: water, pressure: p0 + dp * (b / x - 1) / (b / R - 1)}
  - {material: air, where: x < R, pressure: p0 + dp}
boundaries: {x_upper: outlet}
time: {end: 1e-3, max_step: 5e-6, acoustics: implicit}
output: {probes: {centre: [0]}}
