# Each group is compiled as one unit, since the SIMD headers take longer than most files' own code.
set(mesh geometry.cpp grid.cpp scheme.cpp solution.cpp boundaries.cpp patch.cpp coverage.cpp traces.cpp
  shock_sensor.cpp wall_gradient.cpp)
set(ader extrapolator.cpp predictor.cpp corrector.cpp weno.cpp)
set(limiter detector.cpp limiter.cpp level.cpp)
set(subcells subcell_scheme.cpp surface_plane.cpp surface_scheme.cpp surface_fluxes.cpp surface_resets.cpp)
set(tree child_maps.cpp import.cpp prolongation.cpp restriction.cpp flux_register.cpp tree.cpp)
set(regrid indicator.cpp layout.cpp memory.cpp regrid.cpp)
set(ends initial_search.cpp initial.cpp diagnostics.cpp snapshot.cpp archive.cpp factory.cpp)

panta_part(cartesian
  SOURCES ${mesh} ${ader} ${limiter} ${subcells} ${tree} ${regrid} ${ends}
  USES panta_solver panta_basis)
panta_unity_groups(cartesian mesh ader limiter subcells tree regrid ends)
# The kernels unroll their own loops, so -O3 would only take longer to compile.
target_compile_options(panta_cartesian PRIVATE $<$<CONFIG:Release>:-O2>)
