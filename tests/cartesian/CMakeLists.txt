panta_mpi_test(cartesian RANKS 3 SOURCES test_predictor.cpp test_schemes.cpp test_tree.cpp test_weno.cpp)
