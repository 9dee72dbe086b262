panta_folders(sources)
panta_part(diagnostics SOURCES ${sources} USES panta_solver)
# Compiled as one unit, since the SIMD headers take longer than these files' own code.
set_target_properties(panta_diagnostics PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
target_compile_options(panta_diagnostics PRIVATE $<$<CONFIG:Release>:-O2>)
