# Two elastic discs strike each other and slip throughout, with their contact at the angle `th` to the grid.
title: Glancing discs
constants: {R: 0.01, th: 30*pi/180, vn: 5, vt: -10, mu: 0.1}
definitions: {u: x*cos(th) - y*sin(th), n: x*sin(th) + y*cos(th)}
domain: {lower: [-0.021, -0.021], upper: [0.021, 0.021]}
mesh: {cells: [84, 84]}
scheme: {method: fv}
materials:
  ball: &s {from: steel_4340, plasticity: null, damage: null, spall_strength: null}
  other: *s
contact: [{between: [ball, other], type: friction, coefficient: mu}]
free_surface: {}
initial:
  - {material: other, where: u^2 + (n + R)^2 < R^2, velocity: [-vt*cos(th) + vn*sin(th), vt*sin(th) + vn*cos(th)]}
  - {material: ball, where: u^2 + (n - R)^2 < R^2, velocity: [vt*cos(th) - vn*sin(th), -vt*sin(th) - vn*cos(th)]}
boundaries: {all: open}
time: {end: 3e-5}
