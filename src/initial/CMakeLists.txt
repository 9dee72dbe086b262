panta_folders(sources)
panta_part(initial SOURCES ${sources} USES panta_config panta_parallel)
# Compiled as one unit, since the SIMD headers take longer than these files' own code.
set_target_properties(panta_initial PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
target_compile_options(panta_initial PRIVATE $<$<CONFIG:Release>:-O2>)
