panta_mpi_test(solver RANKS 3 SOURCES test_both_meshes.cpp USES panta_cartesian panta_voronoi)
