# Real air between a warm wall and a cold one, after de Vahl Davis, Int. J. Numer. Methods Fluids 3, 1983:
# Nu = 1.118 at Ra = 1e3, and 4.519 at 1e5. Shear and heat waves are a few times as fast as the flow.
title: Convection of real air
constants:
  Ra: 1e3
  mu: 1.85e-5
  rho: 1.1845
  dT: 3
  L: cbrt(Ra * (mu / rho)^2 / 0.71 * 298 / (9.81 * dT))
  U: sqrt(9.81 * dT / 298 * L)
domain: {lower: [0, 0], upper: [L, L]}
mesh: {cells: [32, 32]}
material:
  from: air
  viscosity: mu
  shear_speed: U
  heat: {conductivity: mu * 1004.7 / 0.71, wave_speed: U * rho * sqrt(717.6 / 298)}
gravity: [0, -9.81]
initial: [{pressure: 101325 - rho * 9.81 * y, temperature: 298 + dT * (0.5 - x / L)}]
boundaries:
  all: no_slip
  x_lower: {type: no_slip, temperature: 298 + dT / 2}
  x_upper: {type: no_slip, temperature: 298 - dT / 2}
time: {end: 40 * L / U, acoustics: implicit}
output:
  lines:
    warm_wall: {from: [0, 0], to: [0, L], points: 401}
