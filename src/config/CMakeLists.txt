panta_part(config
  SOURCES
    build_case.cpp build_material.cpp build_voronoi.cpp case.cpp encoding.cpp formula.cpp json_schema.cpp key.cpp
    key_reference.cpp node.cpp overrides.cpp reader.cpp schema.cpp tokens.cpp validate.cpp words.cpp
    yaml_mistakes.cpp yaml_reader.cpp yaml_writer.cpp
  USES panta_model
  PRIVATE ${YAML_CPP_LIBRARIES} ${MUPARSER_LIBRARY} nlohmann_json::nlohmann_json)
target_include_directories(panta_config SYSTEM PRIVATE ${MUPARSER_INCLUDE_DIR})

# A case is read once, in milliseconds, so the reader is built for a short compile: as one unit, at -Og.
# Only the two files that evaluate formulas during a run get -O2.
set_target_properties(panta_config PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
target_compile_options(panta_config PRIVATE -Og)
set_source_files_properties(case.cpp formula.cpp PROPERTIES COMPILE_OPTIONS $<$<NOT:$<CONFIG:Debug>>:-O2>)
set_source_files_properties(case.cpp formula.cpp schema.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
