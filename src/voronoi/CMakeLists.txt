# Each group is compiled as one unit, since the SIMD headers take longer than most files' own code.
set(mesh rows.cpp monomials.cpp box.cpp cell.cpp mesh.cpp lattice.cpp flips.cpp sweep.cpp quality.cpp)
set(state scheme.cpp solution.cpp subcells.cpp detector.cpp cweno.cpp survey.cpp motion.cpp)
set(ader disc.cpp predictor.cpp boundaries.cpp face_fluxes.cpp corrector.cpp)
set(step bearing.cpp muscl.cpp surface.cpp limiter.cpp stepper.cpp)
set(ends alignment.cpp initial.cpp diagnostics.cpp snapshot.cpp migration.cpp archive.cpp factory.cpp)

panta_part(voronoi SOURCES ${mesh} ${state} ${ader} ${step} ${ends} USES panta_solver panta_basis)
panta_unity_groups(voronoi mesh state ader step ends)
# The kernels unroll their own loops, so -O3 would only take longer to compile.
target_compile_options(panta_voronoi PRIVATE $<$<CONFIG:Release>:-O2>)
