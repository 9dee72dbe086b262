panta_part(model
  SOURCES fields.cpp variables.cpp physics.cpp physics_planar.cpp physics_spatial.cpp implicit_relaxation.cpp
  USES panta_core)
