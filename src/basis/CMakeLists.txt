panta_part(basis SOURCES matrices.cpp contraction.cpp USES panta_core PRIVATE Eigen3::Eigen)
