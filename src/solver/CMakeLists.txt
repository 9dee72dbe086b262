panta_part(solver SOURCES initial_data.cpp system.cpp time_step.cpp USES panta_config panta_io panta_model)
