# A slab flies at a slant through a box, along two open sides.
domain: {lower: [0, 0], upper: [1, 1]}
mesh: {cells: [16, 8]}
scheme: {method: fv}
material: {density: 1, eos: {type: mie_gruneisen, sound_speed: 1, gamma: 1, slope: 1}, shear_speed: 0.5}
free_surface: {floor: 1e-8}
initial: [{where: x > 0.22 && x < 0.61, velocity: [-0.9, -0.4]}]
boundaries: {all: open, x_lower: periodic, x_upper: periodic}
time: {end: 1}
output: {fields: [alpha, velocity]}
