panta_folders(sources)
panta_part(loads SOURCES ${sources} USES panta_geometry panta_basis panta_parallel)
# Compiled as one unit, since the SIMD headers take longer than these files' own code.
set_target_properties(panta_loads PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
target_compile_options(panta_loads PRIVATE $<$<CONFIG:Release>:-O2>)
