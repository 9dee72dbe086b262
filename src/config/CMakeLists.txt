# Each folder uses only those before it.
panta_folders(sources text data formula schema case)
panta_part(config
  SOURCES ${sources}
  USES panta_model
  PRIVATE ${YAML_CPP_LIBRARIES} ${MUPARSER_LIBRARY} nlohmann_json::nlohmann_json Iconv::Iconv)
target_include_directories(panta_config PRIVATE .)
target_include_directories(panta_config SYSTEM PRIVATE ${MUPARSER_INCLUDE_DIR})

# A case is read once, in milliseconds, so the reader is built for a short compile: as one unit, at -Og.
# Only the files that evaluate formulas during a run get -O2.
set(evaluating case/case.cpp data/eos_table.cpp data/shape.cpp data/shells.cpp data/table.cpp data/triangle_search.cpp
  formula/bounds.cpp formula/condition.cpp formula/formula.cpp formula/graph.cpp formula/projection.cpp
  formula/term_projection.cpp)
set_target_properties(panta_config PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
target_compile_options(panta_config PRIVATE -Og)
set_source_files_properties(${evaluating} PROPERTIES COMPILE_OPTIONS $<$<NOT:$<CONFIG:Debug>>:-O2>)
set_source_files_properties(${evaluating} schema/schema.cpp schema/material_keys.cpp schema/eos_keys.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

# The library of materials is built into the program.
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS schema/materials.yaml)
file(READ schema/materials.yaml library)
file(CONFIGURE OUTPUT ${CMAKE_CURRENT_BINARY_DIR}/materials.inc CONTENT "R\"yaml(@library@)yaml\"" @ONLY)
target_include_directories(panta_config PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
