# These take longest, so they start first, and in parts that run side by side.
set(slow "voronoi or same_bits or kills or refinement")
panta_python_test(validation_checks_1 test_coarse_checks.py -k "${slow}")
panta_python_test(validation_checks_2 test_coarse_checks.py -k "not (${slow})")
panta_python_test(validation_combinations test_combinations.py -k "not hard")
panta_python_test(validation_hard_seeds test_combinations.py -k hard)
panta_python_test(validation . --ignore-glob=*/test_coarse_checks.py --ignore-glob=*/test_combinations.py)
set_tests_properties(validation_checks_1 validation_checks_2 validation_combinations validation_hard_seeds validation
  PROPERTIES COST 100)
set_tests_properties(validation_combinations PROPERTIES RUN_SERIAL ON)  # it takes all cores
