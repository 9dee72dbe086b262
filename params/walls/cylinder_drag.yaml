# Half a cylinder in an inviscid stream at Mach 0.2, which starts as the potential flow. By d'Alembert it has no
# drag. The drag coefficient is force_x_body / 0.5.
title: Cylinder in an inviscid stream
constants: {M: 0.2}
domain: {lower: [-8, 0], upper: [8, 8]}
mesh: {cells: [32, 16], refinement: {levels: 2, where: x^2+y^2 < 4}}
scheme: {method: fv}
material: {density: 1, eos: {type: ideal_gas, gamma: 1.4}}
obstacles: {body: {where: x^2 + y^2 < 1}}
definitions: {r2: "max(x^2+y^2, 1)", u: 1 - (x^2-y^2)/r2^2, v: -2*x*y/r2^2}
initial: [{pressure: 1/(1.4*M^2) + 0.5*(1-u^2-v^2), density: 1 + 0.5*M^2*(1-u^2-v^2), velocity: [u, v]}]
boundaries: {all: absorbing, y_lower: wall}
time: {end: 10}
