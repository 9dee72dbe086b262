# A small sine in temperature at constant pressure decays at the rate kappa k^2 / (rho c_p). Density and
# temperature both differ from their reference values.
title: Decaying heat wave
constants:
  kappa: 1e-2
  rho: 2
  mean_temperature: 1.5
  gamma: 1.4
  cv: 2.5
  k: 2*pi
  rate: kappa * k^2 / (rho * gamma * cv)
definitions:
  amplitude: 1e-3 * exp(-rate * t)
  ratio: 1 + amplitude * sin(k*x)
domain: {lower: [0], upper: [1]}
mesh: {cells: [16]}
material:
  density: 1
  eos: {type: ideal_gas, gamma: gamma}
  heat_capacity: cv
  heat: {wave_speed: 2, conductivity: kappa, reference_temperature: 1}
initial:
  - density: rho / ratio
    pressure: (gamma - 1) * cv * rho * mean_temperature
    velocity: [amplitude * rate / k * cos(k*x)]       # the gas contracts where it cools
boundaries: {all: periodic}
time: {end: 0.4}
exact: {temperature: mean_temperature * ratio}
output:
  every: 0.2
  lines:
    axis: {from: [0], to: [1], points: 998}
