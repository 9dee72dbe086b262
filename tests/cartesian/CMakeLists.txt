panta_mpi_test(cartesian RANKS 3
  SOURCES mesh/test_geometry.cpp ader/test_predictor.cpp ader/test_weno.cpp
    step/test_level.cpp step/test_still_cells.cpp amr/test_tree.cpp test_schemes.cpp)
