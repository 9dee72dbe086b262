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
#   [7] H. J. Melosh, Impact Cratering, 1989; W. Benz and E. Asphaug, Icarus 142, 1999
#   [8] G. S. Collins, H. J. Melosh and B. A. Ivanov, Meteorit. Planet. Sci. 39, 2004, as one public code quotes it
#   [9] Round values from handbooks, which vary from sample to sample
#   [10] R. Saurel, F. Petitpas and R. Abgrall, J. Fluid Mech. 607, 2008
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
  failed_friction: 0.6                                                    # [9]; cracks that close rub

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

tantalum:
  density: 16690                                                          # [1]
  eos: {type: mie_gruneisen, sound_speed: 3410, gamma: 1.67, slope: 1.20}   # [1]
  shear_speed: sqrt(69e9 / 16690)                                         # [1]
  heat_capacity: 135                                                      # [1]
  heat: {reference_temperature: 298}
  plasticity: {type: steinberg_guinan, yield_stress: 0.77e9, max_yield_stress: 1.10e9,
               beta: 22, n: 0.283,  # another code has 10 and 0.1
               a: 1.45e-11, b: 1.30e-4, melting_temperature: 4340, gamma: 1.67, gamma_slope: 1.3}  # [1]
  spall_strength: 4.4e9                                                   # [4]

# These melt and boil, by Tillotson's law.
aluminium:  # with the strength of aluminium_6061
  density: 2700                                                           # [7]
  eos: {type: tillotson, a: 0.5, b: 1.63, bulk_modulus: 75.2e9, nonlinear_modulus: 65e9, e0: 5e6,
        incipient_vaporisation: 3e6, complete_vaporisation: 13.9e6, alpha: 5, beta: 5}     # [7]
  shear_speed: sqrt(27.6e9 / 2700)                                        # [1]
  heat_capacity: 885                                                      # [1]
  heat: {reference_temperature: 298}
  plasticity: {type: johnson_cook, a: 324e6, b: 114e6, n: 0.42, c: 0.002, m: 1.34,
               reference_rate: 1, room_temperature: 298, melting_temperature: 925}   # [3]
  damage: {type: johnson_cook, d1: -0.77, d2: 1.45, d3: -0.47, d4: 0, d5: 1.60}      # [3]
  spall_strength: 1.1e9                                                   # [4]

iron:  # with the strength of Armco iron
  density: 7800                                                           # [7]
  eos: {type: tillotson, a: 0.5, b: 1.5, bulk_modulus: 128e9, nonlinear_modulus: 105e9, e0: 9.5e6,
        incipient_vaporisation: 2.4e6, complete_vaporisation: 8.67e6, alpha: 5, beta: 5}   # [7]
  shear_speed: sqrt(80e9 / 7800)                                          # [9]
  heat_capacity: 452                                                      # [2]
  heat: {reference_temperature: 298}
  plasticity: {type: johnson_cook, a: 175e6, b: 380e6, n: 0.32, c: 0.06, m: 0.55,
               reference_rate: 1, room_temperature: 298, melting_temperature: 1811}  # [2]
  spall_strength: 2e9                                                     # [4]

basalt:
  density: 2700                                                           # [7]; another code has 2900
  eos: {type: tillotson, a: 0.5, b: 1.5, bulk_modulus: 26.7e9, nonlinear_modulus: 26.7e9, e0: 487e6,
        incipient_vaporisation: 4.72e6, complete_vaporisation: 18.2e6, alpha: 5, beta: 5}  # [7]
  shear_speed: sqrt(0.6 * 26.7e9 / 2700)                                  # Poisson's ratio is 0.25 [8]
  heat_capacity: 790                                                      # [9]
  heat: {reference_temperature: 298}
  plasticity: {type: rock, cohesion: 20e6, friction: 1.4, limit: 3.5e9, damaged_cohesion: 1e4, damaged_friction: 0.6,
               melting_temperature: 1360, softening: 0.7, simon_pressure: 4.5e9, simon_exponent: 3}  # [8]
  damage: {type: ivanov, ductility: 1e-11, brittle_pressure: 3e8, least_strain: 1e-4}      # [8]

granite:
  density: 2680                                                           # [7]
  eos: {type: tillotson, a: 0.5, b: 1.3, bulk_modulus: 18e9, nonlinear_modulus: 18e9, e0: 16e6,
        incipient_vaporisation: 3.5e6, complete_vaporisation: 18e6, alpha: 5, beta: 5}     # [7]
  shear_speed: sqrt(0.6 * 18e9 / 2680)                                    # Poisson's ratio is 0.25 [9]
  heat_capacity: 790                                                      # [9]
  heat: {reference_temperature: 298}
  plasticity: {type: rock, cohesion: 90e6, friction: 2, limit: 1.5e9, damaged_friction: 0.8,  # [8]
               melting_temperature: 1500, simon_pressure: 4.5e9, simon_exponent: 3}  # [9]; basalt's curve
  damage: {type: ivanov, ductility: 1e-11, brittle_pressure: 3e8, least_strain: 1e-4}      # [8]

ice:  # at 250 K
  density: 917                                                            # [7]
  eos: {type: tillotson, a: 0.3, b: 0.1, bulk_modulus: 9.47e9, nonlinear_modulus: 9.47e9,  # another code has 13.3e9
        e0: 10e6, incipient_vaporisation: 0.773e6, complete_vaporisation: 3.04e6, alpha: 10, beta: 5}  # [7]
  shear_speed: sqrt(3.5e9 / 917)                                          # [9]
  heat_capacity: 1950                                                     # [9]
  heat: {reference_temperature: 250}
  plasticity: {type: rock, cohesion: 10e6, friction: 2, limit: 0.11e9, damaged_cohesion: 1e4, damaged_friction: 0.6,
               melting_temperature: 273}                                  # [9]
  damage: {type: ivanov, ductility: 1e-11, brittle_pressure: 3e8, least_strain: 1e-4}      # as for rock

sand:  # dry and loose, at loads too low to crush it
  density: 1600                                                           # [9]
  eos: {type: mie_gruneisen, sound_speed: 180, gamma: 1, slope: 1}          # [9]
  shear_speed: 120                                                        # [9]
  plasticity: {type: drucker_prager, friction_angle: 30}                  # [9]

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

steam:  # water that boils and condenses, fitted near 373 K. The liquid is 14% too dense there.
  density: 0.6                                                            # the vapour at one atmosphere
  eos:                                                                    # [10]
    type: liquid_vapour
    liquid: {gamma: 2.35, stiffness: 1e9, heat_capacity: 1816, energy: -1167e3, entropy: 0}
    vapour: {gamma: 1.43, stiffness: 0, heat_capacity: 1040, energy: 2030e3, entropy: -23.4e3}
  heat: {reference_temperature: 373}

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
