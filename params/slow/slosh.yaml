# The first mode, 5 cm high, of real water under real air in a tank of 1 m.
title: Slosh under air
constants: {a: 0.05, h: 0.5, g: 9.81, p0: 101325, rho_air: 1.1845, k: pi}
definitions:
  eta: a*cos(k*x)
domain: {lower: [0, 0], upper: [1, 1]}
mesh: {cells: [64, 64]}
materials:
  air: air
  water: water
gravity: [0, -g]
initial:
  - {material: air, pressure: p0 + rho_air*g*(h - y)}
  - material: water
    where: y < h + eta
    pressure: p0 + 997*g*(h - y) + (997 - rho_air)*g*eta*cosh(k*y)/cosh(k*(h + eta))
boundaries: {all: wall}
time: {end: 1, acoustics: implicit}
