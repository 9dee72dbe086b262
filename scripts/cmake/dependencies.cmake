# Everything comes from the system or from environment modules; nothing is downloaded.
set(MPI_CXX_SKIP_MPICXX ON)
find_package(MPI REQUIRED COMPONENTS C CXX)

set(HDF5_PREFER_PARALLEL ON)
find_package(HDF5 REQUIRED COMPONENTS C)
if(NOT HDF5_IS_PARALLEL AND NOT HDF5_PROVIDES_PARALLEL)  # the second is HDF5 2's name
  message(FATAL_ERROR
    "Panta needs parallel HDF5, but CMake found a serial build (${HDF5_LIBRARIES}). "
    "Install libhdf5-openmpi-dev or load a parallel HDF5 module, set HDF5_ROOT if needed, "
    "and configure again in an empty build folder.")
endif()

# Asked for version 3.3, Eigen 5 would decline.
find_package(Eigen3 REQUIRED NO_MODULE)
# Only the headers: Debian's xsimd target asks the linker for a library, xtl, that does not exist.
find_path(XSIMD_INCLUDE_DIR xsimd/xsimd.hpp REQUIRED)
find_package(yaml-cpp REQUIRED)
if(TARGET yaml-cpp::yaml-cpp)  # from version 0.8
  set(YAML_CPP_LIBRARIES yaml-cpp::yaml-cpp)
endif()
find_package(Iconv REQUIRED)  # on Linux, a part of the C library
find_package(CLI11 REQUIRED)
find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)
find_path(MUPARSER_INCLUDE_DIR muParser.h REQUIRED)
find_library(MUPARSER_LIBRARY muparser REQUIRED)
