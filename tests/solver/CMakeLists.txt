panta_mpi_test(solver RANKS 3 SOURCES test_both_meshes.cpp test_grains.cpp test_region_finder.cpp USES panta_cartesian panta_voronoi)

# The checks of the step's eigenvalues look for it beside the program.
add_executable(step_matrix step_matrix.cpp)
target_link_libraries(step_matrix PRIVATE panta_cartesian panta_voronoi)
set_target_properties(step_matrix PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
