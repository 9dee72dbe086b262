panta_part(model SOURCES fields.cpp USES panta_core)
