# A pressure wave and a shear wave in an elastic solid, weak enough for linear elasticity to be exact.
# Both travel along n, oblique to cells that are not square. With their strain d, A = I + d n^T.
title: Oblique elastic waves in 2D
constants:
  p_amplitude: 1e-8
  s_amplitude: 1e-8
  rho0: 2
  c0: 1
  cs: 0.8
  cp: sqrt(c0^2 + 4/3 * cs^2)
  k: 2*pi * sqrt(13) / 3
  nx: 3 / sqrt(13)
  ny: 2 / sqrt(13)
definitions:
  P: p_amplitude * sin(k * (nx*x + ny*y - cp*t))
  S: s_amplitude * sin(k * (nx*x + ny*y - cs*t))
  dx: P*nx - S*ny
  dy: P*ny + S*nx
  vx: cp*P*nx - cs*S*ny
  vy: cp*P*ny + cs*S*nx
domain: {lower: [0, 0], upper: [1, 1.5]}
mesh: {cells: [8, 8]}
material:
  density: rho0
  eos: {type: stiffened_gas, gamma: 2, stiffness: rho0 * c0^2 / 2}
  shear_speed: cs
initial:
  - density: rho0 * (1 + P)
    pressure: rho0 * c0^2 * P
    velocity: [vx, vy]
    distortion:
      - [1 + dx*nx, dx*ny, 0]
      - [dy*nx, 1 + dy*ny, 0]
      - [0, 0, 1]
boundaries: {all: periodic}
time: {end: 0.5}
exact: {velocity_x: vx, velocity_y: vy}
