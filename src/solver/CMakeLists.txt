panta_folders(sources)
panta_part(solver SOURCES ${sources} USES panta_loads panta_initial panta_io)
# Compiled as one unit, since the SIMD headers take longer than these files' own code.
set_target_properties(panta_solver PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
target_compile_options(panta_solver PRIVATE $<$<CONFIG:Release>:-O2>)
