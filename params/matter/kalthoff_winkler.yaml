# Half of Kalthoff and Winkler's plate of maraging steel, whose edge is struck below a notch. A brittle crack
# leaves the tip of the notch at about 70°.
title: Kalthoff and Winkler's plate
constants: {speed: 16.5, gap: 0.002, turn: 0}
definitions:
  X: x*cos(turn) + y*sin(turn)
  Y: y*cos(turn) - x*sin(turn)
domain: {lower: [-0.004, 0], upper: [0.104, 0.104]}
mesh: {cells: [108, 104]}
scheme: {method: fv}
material: {density: 8000, youngs_modulus: 190e9, poisson_ratio: 0.3, fracture: {strength: 1.733e9, energy: 22130}}
free_surface: {}
obstacles: {striker: {type: rigid, where: X < 0 && Y < 0.025, velocity: [speed*cos(turn), speed*sin(turn)]}}
initial: [{where: X > 0 && X < 0.1 && Y < 0.1 && (X > 0.05 || abs(Y - 0.025) > gap / 2)}]
boundaries: {all: open, y_lower: wall}
time: {end: 60e-6}
output: {every: 20e-6, history_every: 1e-6, integrals: {work: density * plastic_work}}
