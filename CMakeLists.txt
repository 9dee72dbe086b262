cmake_minimum_required(VERSION 3.20)
project(Panta VERSION 0.1.0 LANGUAGES C CXX)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(PANTA_ARCH native CACHE STRING "Instruction set for -march; empty for the compiler's default")
option(PANTA_TESTS "Build the tests (needs GoogleTest)" ON)
option(PANTA_WERROR "Treat compiler warnings as errors" OFF)
option(PANTA_SANITIZE "Build with the address and undefined-behaviour sanitizers" OFF)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

include(scripts/cmake/dependencies.cmake)
include(scripts/cmake/parts.cmake)

# Each part may use only those before it.
set(PANTA_PARTS core model basis parallel config geometry io loads initial solver diagnostics band cartesian voronoi app)
foreach(part IN LISTS PANTA_PARTS)
  add_subdirectory(src/${part})
endforeach()

include(scripts/cmake/install.cmake)
include(scripts/cmake/package.cmake)

if(PANTA_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
