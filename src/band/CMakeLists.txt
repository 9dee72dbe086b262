panta_folders(sources)
panta_part(band SOURCES ${sources} USES panta_diagnostics PRIVATE Eigen3::Eigen)
# Without AVX a Quad is passed in memory, which GCC remarks on.
target_compile_options(panta_band PUBLIC -Wno-psabi PRIVATE $<$<CONFIG:Release>:-O2>)
# Compiled as one unit, since the SIMD headers take longer than these files' own code.
set_target_properties(panta_band PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
