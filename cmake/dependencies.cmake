# Everything comes from the system or from environment modules; nothing is downloaded.
set(MPI_CXX_SKIP_MPICXX ON)
find_package(MPI REQUIRED COMPONENTS C CXX)

set(HDF5_PREFER_PARALLEL ON)
find_package(HDF5 REQUIRED COMPONENTS C)
if(NOT HDF5_IS_PARALLEL)
  message(FATAL_ERROR
    "Panta needs parallel HDF5, but CMake found a serial build (${HDF5_LIBRARIES}). "
    "Install libhdf5-openmpi-dev or load a parallel HDF5 module, set HDF5_ROOT if needed, "
    "and configure again in an empty build folder.")
endif()

find_package(Eigen3 3.3 REQUIRED NO_MODULE)
# Only the headers: Debian's xsimd target asks the linker for a library, xtl, that does not exist.
find_path(XSIMD_INCLUDE_DIR xsimd/xsimd.hpp REQUIRED)
find_package(yaml-cpp REQUIRED)
find_package(CLI11 REQUIRED)
find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)
find_path(MUPARSER_INCLUDE_DIR muParser.h REQUIRED)
find_library(MUPARSER_LIBRARY muparser REQUIRED)
