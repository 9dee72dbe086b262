# Panta's library of materials, in SI units and kelvin. Name one as a material, or change it with
# {from: name, ...}, where null removes a key.
#
# The sources, as two or more public codes quote them:
#   [1] D. J. Steinberg, Equation of state and strength properties of selected materials, LLNL, 1996; and
#       S. P. Marsh, LASL Shock Hugoniot Data, 1980
#   [2] G. R. Johnson and W. H. Cook, Proc. 7th Int. Symp. on Ballistics, 1983; Eng. Fract. Mech. 21, 1985
#   [3] D. R. Lesuer and others, reports of LLNL, 2000 and 2001
#   [4] Rough: spall strengths vary twofold with the rate of strain.
#   [5] MatWeb's data sheets. For titanium [1] has 4419 and 525.
#   [6] The CIPM-2007 formula for the density of air; helium's standard atomic weight
copper:  # oxygen-free, annealed
  density: 8930                                                           # [1]
  eos: {type: mie_gruneisen, sound_speed: 3940, gamma: 2.02, slope: 1.489}  # [1]
  shear_speed: sqrt(47.7e9 / 8930)                                        # [1]
  heat_capacity: 383                                                      # [2]
  heat: {reference_temperature: 298}
  plasticity: {type: johnson_cook, a: 90e6, b: 292e6, n: 0.31, c: 0.025, m: 1.09,
               reference_rate: 1, room_temperature: 298, melting_temperature: 1356}  # [2]
  damage: {type: johnson_cook, d1: 0.54, d2: 4.89, d3: -3.03, d4: 0.014, d5: 1.12}   # [2]
  spall_strength: 1.3e9                                                   # [4]

aluminium_6061:  # tempered to T6
  density: 2703                                                           # [1]
  eos: {type: mie_gruneisen, sound_speed: 5240, gamma: 1.97, slope: 1.40}   # [1]
  shear_speed: sqrt(27.6e9 / 2703)                                        # [1]
  heat_capacity: 885                                                      # [1]
  heat: {reference_temperature: 298}
  plasticity: {type: johnson_cook, a: 324e6, b: 114e6, n: 0.42, c: 0.002, m: 1.34,
               reference_rate: 1, room_temperature: 298, melting_temperature: 925}   # [3]
  damage: {type: johnson_cook, d1: -0.77, d2: 1.45, d3: -0.47, d4: 0, d5: 1.60}      # [3]
  spall_strength: 1.1e9                                                   # [4]

steel_4340:
  density: 7830                                                           # [2]
  eos: {type: mie_gruneisen, sound_speed: 4578, gamma: 1.67, slope: 1.33}   # [1]
  shear_speed: sqrt(80e9 / 7830)                                          # [5]
  heat_capacity: 477                                                      # [2]
  heat: {reference_temperature: 298}
  plasticity: {type: johnson_cook, a: 792e6, b: 510e6, n: 0.26, c: 0.014, m: 1.03,
               reference_rate: 1, room_temperature: 298, melting_temperature: 1793}  # [2]
  damage: {type: johnson_cook, d1: 0.05, d2: 3.44, d3: -2.12, d4: 0.002, d5: 0.61}   # [2]
  spall_strength: 3.0e9                                                   # [4]

titanium_6al4v:
  density: 4430                                                           # [5]
  eos: {type: mie_gruneisen, sound_speed: 5130, gamma: 1.23, slope: 1.028}  # [1]
  shear_speed: sqrt(41.9e9 / 4430)                                        # [1]
  heat_capacity: 526                                                      # [5]
  heat: {reference_temperature: 298}
  plasticity: {type: johnson_cook, a: 1098e6, b: 1092e6, n: 0.93, c: 0.014, m: 1.1,
               reference_rate: 1, room_temperature: 298, melting_temperature: 1878}  # [3]
  damage: {type: johnson_cook, d1: -0.09, d2: 0.25, d3: -0.5, d4: 0.014, d5: 3.87}   # [3]
  spall_strength: 4.0e9                                                   # [4]

# The fluids' densities are those at 298 K and 101325 Pa. They are inviscid, and conduct no heat, unless a case adds
# their true values there, as in {from: water, viscosity: 8.9e-4, heat: {conductivity: 0.607}}:
#              viscosity   conductivity
#   water      8.9e-4      0.607
#   air        1.85e-5     0.0262
#   helium     1.98e-5     0.155
water:  # fitted to IAPWS-95: density and c_p within 1% from 273 to 373 K, shock speed within 3% up to 20 GPa
  density: 997
  eos: {type: liquid, sound_speed: 1497,
        expansion: 4.9e-4}  # for that whole range; at 298 K the true one is 2.6e-4
  heat_capacity: 4045       # c_v, which gives c_p = 4200
  heat: {reference_temperature: 298}
  cavitation_margin: 1e5    # an atmosphere, less the vapour pressure, roughly

air:  # an ideal gas of 28.965 g/mol [6] with five degrees of freedom; R = 8314.46 J/(kmol K)
  density: 101325 * 28.965 / (8314.46 * 298)
  eos: {type: ideal_gas, gamma: 1.4}
  heat_capacity: 2.5 * 8314.46 / 28.965
  heat: {reference_temperature: 298}

helium:  # an ideal gas of 4.0026 g/mol [6] with three degrees of freedom
  density: 101325 * 4.0026 / (8314.46 * 298)
  eos: {type: ideal_gas, gamma: 5 / 3}
  heat_capacity: 1.5 * 8314.46 / 4.0026
  heat: {reference_temperature: 298}
