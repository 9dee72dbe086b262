set(joined_sources check.cpp console.cpp job.cpp logs.cpp memory.cpp output_folder.cpp outputs.cpp progress.cpp
  restart.cpp run_state.cpp schedule.cpp stepping.cpp summary.cpp supervisor.cpp time_loop.cpp tracers.cpp)
panta_part(app SOURCES ${joined_sources} examples.cpp options.cpp version.cpp
  USES panta_cartesian panta_diagnostics panta_voronoi PRIVATE CLI11::CLI11)

# These short files would spend most of their compile time on the same headers, so they are compiled as one.
set_target_properties(panta_app PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
set_source_files_properties(examples.cpp options.cpp version.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
# Never built: it gives editors and linters a compile command for each of them.
add_library(panta_app_files OBJECT EXCLUDE_FROM_ALL ${joined_sources})
target_link_libraries(panta_app_files PRIVATE panta_cartesian panta_diagnostics panta_voronoi)

# Next to a step, none of this takes any time, and higher levels only take longer to compile.
target_compile_options(panta_app PRIVATE $<$<NOT:$<CONFIG:Debug>>:-O1>)
set_source_files_properties(options.cpp PROPERTIES COMPILE_OPTIONS -Og)

include(examples.cmake)
set_source_files_properties(examples.cpp PROPERTIES INCLUDE_DIRECTORIES ${CMAKE_CURRENT_BINARY_DIR})

# The commit is looked up at every build, and now as well, so that linters find the header.
set(commit_header ${CMAKE_CURRENT_BINARY_DIR}/commit.hpp)
set(write_commit ${CMAKE_COMMAND} -DSOURCE_DIR=${PROJECT_SOURCE_DIR} -DHEADER=${commit_header}
  -P ${CMAKE_CURRENT_SOURCE_DIR}/commit.cmake)
execute_process(COMMAND ${write_commit})
add_custom_target(panta_commit COMMAND ${write_commit} BYPRODUCTS ${commit_header}
  COMMENT "Looking up the commit" VERBATIM)
add_dependencies(panta_app panta_commit)
set_source_files_properties(version.cpp PROPERTIES
  INCLUDE_DIRECTORIES ${CMAKE_CURRENT_BINARY_DIR}
  COMPILE_DEFINITIONS
    "PANTA_VERSION=\"${PROJECT_VERSION}\";PANTA_COMPILER=\"${CMAKE_CXX_COMPILER_ID} ${CMAKE_CXX_COMPILER_VERSION}\"")

add_executable(panta main.cpp)
target_link_libraries(panta PRIVATE panta_app)
set_target_properties(panta PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

if(CMAKE_SYSTEM_PROCESSOR STREQUAL "x86_64")
  target_sources(panta PRIVATE cpu_check.cpp)
  # The fortified C library has inline functions, which would be compiled for the newer CPU.
  set_source_files_properties(cpu_check.cpp PROPERTIES COMPILE_OPTIONS "-U_FORTIFY_SOURCE;-fno-lto")
endif()
