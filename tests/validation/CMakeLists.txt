# These take longest, so they start first, and in parts that run side by side.
set(ranks "same_bits or kills")
set(surfaces "voronoi or walls or failure or refinement")
panta_python_test(validation_checks_1 test_coarse_checks.py -k "(${surfaces}) and not (${ranks})")
panta_python_test(validation_checks_2 test_coarse_checks.py -k "not (${surfaces} or ${ranks})")
panta_python_test(validation_ranks test_coarse_checks.py -k "${ranks}")
panta_python_test(validation_combinations test_combinations.py -k "not hard")
panta_python_test(validation_hard_seeds test_combinations.py -k hard)
panta_python_test(validation . --ignore-glob=*/test_coarse_checks.py --ignore-glob=*/test_combinations.py)
set_tests_properties(validation_checks_1 validation_checks_2 validation PROPERTIES COST 100)
set_tests_properties(validation_combinations PROPERTIES RUN_SERIAL ON)  # it takes all cores
# A rank that shares its core with another test holds up all the others at each message.
set_tests_properties(validation_ranks validation_hard_seeds PROPERTIES PROCESSORS 2)
