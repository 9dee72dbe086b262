panta_part(solver SOURCES initial_data.cpp system.cpp USES panta_config panta_io)
