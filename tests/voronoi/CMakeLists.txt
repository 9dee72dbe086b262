panta_mpi_test(voronoi RANKS 3 SOURCES test_mesh.cpp test_schemes.cpp)
