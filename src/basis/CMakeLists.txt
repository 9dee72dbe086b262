panta_part(basis SOURCES matrices.cpp contraction.cpp USES panta_core PRIVATE Eigen3::Eigen)
# The matrices are small and built once, and Eigen is slow to optimise.
set_source_files_properties(matrices.cpp PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-O1>)
