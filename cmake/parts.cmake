# Compiler settings shared by every target.
add_library(panta_options INTERFACE)
target_include_directories(panta_options INTERFACE ${PROJECT_SOURCE_DIR}/include)
# Never -ffast-math: it would remove the checks for NaN that the limiter relies on.
target_compile_options(panta_options INTERFACE -Wall -Wextra -Wshadow -Wpedantic -fno-math-errno -fno-trapping-math)
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  # GCC 12 reports its own AVX-512 intrinsics as uninitialised; clang-tidy still checks ours.
  target_compile_options(panta_options INTERFACE -Wno-uninitialized -Wno-maybe-uninitialized)
  # Copy packs whole, and not by memmove: a load that follows two half stores stalls.
  target_compile_options(panta_options INTERFACE -fno-tree-loop-distribute-patterns)
  if(CMAKE_SYSTEM_PROCESSOR STREQUAL "x86_64")
    target_compile_options(panta_options INTERFACE -mprefer-vector-width=512)
    if(CMAKE_CXX_COMPILER_VERSION VERSION_GREATER_EQUAL 12)
      target_compile_options(panta_options INTERFACE -mmove-max=512 -mstore-max=512)
    endif()
  endif()
endif()
if(PANTA_ARCH)
  target_compile_options(panta_options INTERFACE -march=${PANTA_ARCH})
endif()
if(PANTA_WERROR)
  target_compile_options(panta_options INTERFACE -Werror)
endif()

# panta_part(<name> SOURCES ... USES ... PRIVATE ...) declares the library panta_<name>.
function(panta_part name)
  cmake_parse_arguments(PART "" "" "SOURCES;USES;PRIVATE" ${ARGN})
  if(PART_SOURCES)
    add_library(panta_${name} STATIC ${PART_SOURCES})
    target_link_libraries(panta_${name} PUBLIC panta_options ${PART_USES} PRIVATE ${PART_PRIVATE})
  else()
    add_library(panta_${name} INTERFACE)
    target_link_libraries(panta_${name} INTERFACE panta_options ${PART_USES})
  endif()
endfunction()

# panta_unity_groups(<name> <list>...) compiles the sources in each named list as one unit.
function(panta_unity_groups name)
  set_target_properties(panta_${name} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
  foreach(group IN LISTS ARGN)
    set_source_files_properties(${${group}} PROPERTIES UNITY_GROUP ${group})
  endforeach()
endfunction()
