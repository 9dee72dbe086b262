# Compiler settings shared by every target.
add_library(panta_options INTERFACE)
target_include_directories(panta_options INTERFACE ${PROJECT_SOURCE_DIR}/include)
# Fast-math would remove the checks for NaN that the limiter relies on. These come after the user's flags and undo it.
if(CMAKE_CXX_COMPILER_ID STREQUAL "IntelLLVM")
  target_compile_options(panta_options INTERFACE -fp-model=precise)
else()
  target_compile_options(panta_options INTERFACE -fno-fast-math)
endif()
target_compile_options(panta_options INTERFACE -Wall -Wextra -Wshadow -Wpedantic -fno-math-errno -fno-trapping-math)
# Nothing is built with -O0: GCC's AVX-512 intrinsics are then macros, with which xsimd 8 does not compile.
target_compile_options(panta_options INTERFACE $<$<CONFIG:Debug>:-Og>)
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  # GCC 12 reports its own AVX-512 intrinsics as uninitialised; clang-tidy still checks ours.
  target_compile_options(panta_options INTERFACE -Wno-uninitialized -Wno-maybe-uninitialized)
  # GCC 12 may write an address in a loop as an offset from null, then take that for a null access, and drop the call.
  target_compile_options(panta_options INTERFACE -fno-delete-null-pointer-checks)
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
if(CMAKE_SYSTEM_PROCESSOR STREQUAL "x86_64")
  # It gains nothing here, and would keep a build for AMD's CPUs from starting on Intel's and under Valgrind.
  target_compile_options(panta_options INTERFACE -mno-sse4a)
endif()
if(PANTA_WERROR)
  target_compile_options(panta_options INTERFACE -Werror)
endif()
if(PANTA_SANITIZE)
  set(sanitizers -fsanitize=address,undefined -fno-sanitize-recover=all)
  target_compile_options(panta_options INTERFACE ${sanitizers} -O1 -g1 -fno-omit-frame-pointer)
  target_link_options(panta_options INTERFACE ${sanitizers})
  # These checks keep every pack of an inlined kernel in memory, and its compilation takes tens of minutes.
  set(has_kernels "$<BOOL:$<FILTER:$<TARGET_PROPERTY:NAME>,INCLUDE,^panta_(model|basis|cartesian|voronoi)>>")
  foreach(option -fno-sanitize-address-use-after-scope -fno-sanitize=null,alignment,pointer-overflow,object-size,vptr)
    target_compile_options(panta_options INTERFACE "$<${has_kernels}:${option}>")
  endforeach()
  add_library(panta_sanitizer_settings OBJECT ${PROJECT_SOURCE_DIR}/tests/support/sanitizer_settings.cpp)
  target_sources(panta_options INTERFACE
    $<$<STREQUAL:$<TARGET_PROPERTY:TYPE>,EXECUTABLE>:$<TARGET_OBJECTS:panta_sanitizer_settings>>)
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

# panta_folders(<variable> <folder>...) lists the sources of these folders, each as a group for a unity build, and
# those beside them. tests/test_layers.py reads the folders' order from the call.
function(panta_folders variable)
  file(GLOB sources CONFIGURE_DEPENDS *.cpp)
  foreach(folder IN LISTS ARGN)
    file(GLOB group CONFIGURE_DEPENDS ${folder}/*.cpp)
    set_source_files_properties(${group} PROPERTIES UNITY_GROUP ${folder})
    list(APPEND sources ${group})
  endforeach()
  set(${variable} ${sources} PARENT_SCOPE)
endfunction()
