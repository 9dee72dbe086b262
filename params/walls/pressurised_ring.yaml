# A quarter of Lamé's ring, with a pressure P slowly put on its bore. The hoop stress there is
# P (b^2 + a^2) / (b^2 - a^2) = 1.667 P at every angle.
title: Pressurised ring
constants: {a: 0.05, b: 0.1, P: 1e7, T: 4e-4}
domain: {lower: [0, 0], upper: [0.11, 0.11]}
mesh: {cells: [11, 11]}
material: {from: steel_4340, plasticity: null, damage: null, spall_strength: null}
free_surface: {pressure: "(hypot(x,y) < 0.075) * P * (t < T ? t/T - sin(2*pi*t/T)/(2*pi) : 1)"}
initial: [{where: "hypot(x,y) > a && hypot(x,y) < b"}]
boundaries: {all: open, x_lower: wall, y_lower: wall}
time: {end: 5e-4}
output:
  probes: {a0: [a, 0], a10: [a*cos(pi/18), a*sin(pi/18)], a20: [a*cos(pi/9), a*sin(pi/9)], a30: [a*cos(pi/6), a*sin(pi/6)], a45: [a*cos(pi/4), a*sin(pi/4)]}
