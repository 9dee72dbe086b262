find_package(GTest REQUIRED)

# panta_test(<part> SOURCES ... USES ...) builds test_<part> and runs it as one process.
function(panta_test part)
  cmake_parse_arguments(TEST "" "" "SOURCES;USES" ${ARGN})
  add_executable(test_${part} ${TEST_SOURCES})
  target_link_libraries(test_${part} PRIVATE panta_${part} GTest::gtest ${TEST_USES})
  target_include_directories(test_${part} PRIVATE ${PROJECT_SOURCE_DIR}/tests)
  # Test code is not timed, and compiles twice as fast this way.
  target_compile_options(test_${part} PRIVATE -O1)
  add_test(NAME ${part} COMMAND test_${part})
endfunction()

# Tests run as root in containers, and on more ranks than cores, where a waiting rank must yield its core.
set(PANTA_MPI_TEST_ENVIRONMENT
  OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
  OMPI_MCA_rmaps_base_oversubscribe=1 OMPI_MCA_hwloc_base_binding_policy=none
  OMPI_MCA_mpi_yield_when_idle=1 OMPI_MCA_pml=ob1 OMPI_MCA_btl=self,vader)

add_library(panta_mpi_main STATIC support/mpi_main.cpp)
target_link_libraries(panta_mpi_main PUBLIC panta_parallel GTest::gtest)
target_compile_options(panta_mpi_main PRIVATE -O1)

# panta_mpi_test(<part> RANKS ... SOURCES ... USES ...) is panta_test with a main that starts MPI.
# The tests run as one process, and again under mpirun on each number of RANKS.
function(panta_mpi_test part)
  cmake_parse_arguments(TEST "" "" "RANKS;SOURCES;USES" ${ARGN})
  panta_test(${part} SOURCES ${TEST_SOURCES} USES panta_mpi_main ${TEST_USES})
  foreach(ranks IN LISTS TEST_RANKS)
    add_test(NAME ${part}_on_${ranks}_ranks
      COMMAND ${MPIEXEC_EXECUTABLE} ${MPIEXEC_NUMPROC_FLAG} ${ranks} $<TARGET_FILE:test_${part}>)
    set_tests_properties(${part}_on_${ranks}_ranks PROPERTIES
      ENVIRONMENT "${PANTA_MPI_TEST_ENVIRONMENT}" TIMEOUT 600 PROCESSORS ${ranks})
  endforeach()
endfunction()

# Debian's Python packages belong to the system's interpreter, which need not be the first on the PATH.
if(NOT PANTA_PYTHON)
  foreach(candidate /usr/bin/python3 python3)
    execute_process(COMMAND ${candidate} -c "import h5py, pytest, vtkmodules"
      RESULT_VARIABLE missing OUTPUT_QUIET ERROR_QUIET)
    if(missing EQUAL 0)
      set(PANTA_PYTHON ${candidate} CACHE STRING "A Python with h5py, pytest and VTK, for the tests" FORCE)
      break()
    endif()
  endforeach()
endif()
if(NOT PANTA_PYTHON)
  message(WARNING "No Python with h5py, pytest and VTK was found, so the tests that run panta will fail. "
    "Install these, or set PANTA_PYTHON.")
  set(PANTA_PYTHON python3)
endif()

set(PANTA_TEST_TIMEOUT 900)
if(PANTA_SANITIZE)
  set(PANTA_TEST_TIMEOUT 9000)
endif()

# panta_python_test(<name> <file or folder> [<option>...]) runs pytest, with the program in the environment variable
# PANTA.
function(panta_python_test name path)
  add_test(NAME ${name} WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}
    COMMAND ${PANTA_PYTHON} -B -m pytest -q -p no:cacheprovider ${CMAKE_CURRENT_SOURCE_DIR}/${path} ${ARGN})
  set_tests_properties(${name} PROPERTIES TIMEOUT ${PANTA_TEST_TIMEOUT} ENVIRONMENT
    "PANTA=${PROJECT_BINARY_DIR}/panta;PANTA_MPIEXEC=${MPIEXEC_EXECUTABLE};${PANTA_MPI_TEST_ENVIRONMENT}")
endfunction()

foreach(part IN LISTS PANTA_PARTS)
  if(EXISTS ${CMAKE_CURRENT_SOURCE_DIR}/${part}/CMakeLists.txt)
    add_subdirectory(${part})
  endif()
endforeach()
add_subdirectory(validation)
panta_python_test(layers test_layers.py)
panta_python_test(plot plot)
panta_python_test(deployment deployment)
set_property(TEST deployment APPEND PROPERTY ENVIRONMENT
  PANTA_CMAKE=${CMAKE_COMMAND} PANTA_ARCH=${PANTA_ARCH} PANTA_SANITIZE=$<BOOL:${PANTA_SANITIZE}>)
