# A thin elastic ring is pressed along y until its walls lie on each other, and is then let go. Nothing may act
# between them before they touch, and they must part again.
title: Crushed tube
constants: {radius: 0.4, wall: 0.08, load: 0.042}
domain: {lower: [-0.7, -0.5], upper: [0.7, 0.5]}
mesh: {cells: [84, 60]}
scheme: {method: fv}
material: {density: 1, youngs_modulus: 1, poisson_ratio: 0.3}
free_surface: {}
initial: [{where: "abs(hypot(x - 0.003, y - 0.007) - radius) < wall / 2"}]
sources: [{force: [0, "-load * tanh(y / wall) * (t < 60 ? sin(pi * t / 60)^2 : 0)"]}]
boundaries: {all: open}
time: {end: 80}
output: {every: 10, fields: [alpha, pressure], tracers: {upper: [0, 0.407], lower: [0, -0.393]}}
