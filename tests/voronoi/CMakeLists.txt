panta_mpi_test(voronoi RANKS 3 SOURCES mesh/test_mesh.cpp test_schemes.cpp)
