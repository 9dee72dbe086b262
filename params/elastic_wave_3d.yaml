# A pressure wave and a shear wave in an elastic solid, weak enough for linear elasticity to be exact.
# Both travel along n, oblique to cells that are not cubes, and the shear wave is polarised along s.
# With their strain d, A = I + d n^T.
title: Oblique elastic waves in 3D
constants:
  p_amplitude: 1e-8
  s_amplitude: 1e-8
  rho0: 2
  c0: 1
  cs: 0.8
  cp: sqrt(c0^2 + 4/3 * cs^2)
  k: 2*pi * sqrt(61) / 6
  nx: 6 / sqrt(61)
  ny: 4 / sqrt(61)
  nz: 3 / sqrt(61)
  sx: 1 / sqrt(46)
  sy: 3 / sqrt(46)
  sz: -6 / sqrt(46)
definitions:
  P: p_amplitude * sin(k * (nx*x + ny*y + nz*z - cp*t))
  S: s_amplitude * sin(k * (nx*x + ny*y + nz*z - cs*t))
  dx: P*nx + S*sx
  dy: P*ny + S*sy
  dz: P*nz + S*sz
  vx: cp*P*nx + cs*S*sx
  vy: cp*P*ny + cs*S*sy
  vz: cp*P*nz + cs*S*sz
domain: {lower: [0, 0, 0], upper: [1, 1.5, 2]}
mesh: {cells: [6, 6, 6]}
material:
  density: rho0
  eos: {type: stiffened_gas, gamma: 2, stiffness: rho0 * c0^2 / 2}
  shear_speed: cs
initial:
  - density: rho0 * (1 + P)
    pressure: rho0 * c0^2 * P
    velocity: [vx, vy, vz]
    distortion:
      - [1 + dx*nx, dx*ny, dx*nz]
      - [dy*nx, 1 + dy*ny, dy*nz]
      - [dz*nx, dz*ny, 1 + dz*nz]
boundaries: {all: periodic}
time: {end: 0.5}
exact: {velocity_x: vx, velocity_y: vy, velocity_z: vz}
