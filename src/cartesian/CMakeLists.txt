# Each folder uses only those before it. It is compiled as one unit, since the SIMD headers take longer than most
# files' own code.
panta_folders(sources mesh state ader limiter cut step implicit amr io)
panta_part(cartesian SOURCES ${sources} USES panta_band)
set_target_properties(panta_cartesian PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
# The kernels unroll their own loops, so -O3 would only take longer to compile.
target_compile_options(panta_cartesian PRIVATE $<$<CONFIG:Release>:-O2>)
