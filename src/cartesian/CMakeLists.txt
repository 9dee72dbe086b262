panta_part(cartesian
  SOURCES archive.cpp boundaries.cpp corrector.cpp detector.cpp diagnostics.cpp factory.cpp geometry.cpp
    grid.cpp initial.cpp level.cpp limiter.cpp muscl.cpp patch.cpp predictor.cpp scheme.cpp
    snapshot.cpp solution.cpp weno.cpp
  USES panta_solver panta_basis)
