file(GLOB laws CONFIGURE_DEPENDS eos/*.cpp)
panta_part(model
  SOURCES fields.cpp variables.cpp physics.cpp physics_planar.cpp physics_spatial.cpp implicit_relaxation.cpp
    boundary_condition.cpp flow_boundary.cpp carried_scalars.cpp source.cpp laws.cpp plastic_flow.cpp relaxation_rate.cpp
    strength.cpp cracks.cpp ${laws}
  USES panta_core PRIVATE Eigen3::Eigen)
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  # The point physics is long chains of dependent operations; this interleaves them.
  target_compile_options(panta_model PRIVATE -fschedule-insns -fsched-pressure)
endif()
