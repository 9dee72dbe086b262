# An aerofoil at Mach 0.5 and 4 degrees in an inviscid gas. The lift coefficient rises toward about 0.56: thin-aerofoil
# theory with Prandtl and Glauert's factor gives 0.51, and the thickness adds a tenth. The drag falls to 0.
title: NACA 0012 aerofoil
constants: {M: 0.5, a: 4*pi/180}
definitions:
  X: min(max(x, 0), 1)
  yt: 0.6*(0.2969*sqrt(X) - 0.126*X - 0.3516*X^2 + 0.2843*X^3 - 0.1036*X^4)
domain: {lower: [-3.5, -4], upper: [4.5, 4]}
mesh: {cells: [32, 32], refinement: {levels: 3, refine_above: 1}}
scheme: {method: fv}
material: {density: 1, eos: {type: ideal_gas, gamma: 1.4}}
obstacles: {foil: {where: x > 0 && x < 1 && abs(y) < yt}}
initial: [{pressure: 1/(1.4*M^2), velocity: [cos(a), sin(a)]}]
boundaries: {all: absorbing}
time: {end: 4}
