# Debian's Python packages belong to the system's interpreter, which need not be the first on the PATH.
find_program(PANTA_PYTHON python3 HINTS /usr/bin REQUIRED)

add_test(NAME validation
  COMMAND ${PANTA_PYTHON} -m pytest -q -p no:cacheprovider ${CMAKE_CURRENT_SOURCE_DIR}
  WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
set_tests_properties(validation PROPERTIES
  ENVIRONMENT "PANTA=${PROJECT_BINARY_DIR}/panta;${PANTA_MPI_TEST_ENVIRONMENT}" TIMEOUT ${PANTA_TEST_TIMEOUT})
