# A strip is pulled, and a notch in its edge opens. The notch is narrower than a cell, and the strip is still one piece.
title: Edge notch
constants: {width: 0.005, depth: 0.3, pull: 1e-3, height: 1.01}
domain: {lower: [-0.1, 0], upper: [1.1, 2]}
mesh: {cells: [36, 60]}
scheme: {method: fv}
material: {density: 1, youngs_modulus: 1, poisson_ratio: 0.3}
free_surface: {}
initial: [{where: "x > 0.003 && x < 1.003 && (abs(y - height) > width / 2 || x > 0.003 + depth)"}]
boundaries:
  all: open
  y_lower: &pulled {type: traction, pressure: "-pull * sin(pi / 2 * min(1, t / 20))^2"}
  y_upper: *pulled
time: {end: 25}
output: {tracers: {upper: [0.01, height + 0.04], lower: [0.01, height - 0.04]}}
