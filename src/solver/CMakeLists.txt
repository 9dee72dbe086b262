panta_part(solver
  SOURCES bodies.cpp boundary_values.cpp grains.cpp material_tree.cpp cut_volume.cpp error_integrals.cpp fracture.cpp extent.cpp floored_totals.cpp initial_data.cpp
    mixture.cpp open_side.cpp region_finder.cpp scheme_base.cpp system.cpp time_step.cpp
    absorbing_layers.cpp load_history.cpp point_kernel.cpp point_source.cpp
    inflow_check.cpp obstacle_motion.cpp outlet_waves.cpp side_lattice.cpp sources.cpp state_on_packs.cpp
    carried_fields.cpp further_fields.cpp slow_waves.cpp surface_loads.cpp
  USES panta_geometry panta_io panta_model panta_basis)
# Compiled as one unit, since the SIMD headers take longer than these files' own code.
set_target_properties(panta_solver PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
