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

foreach(part IN LISTS PANTA_PARTS)
  if(EXISTS ${CMAKE_CURRENT_SOURCE_DIR}/${part}/CMakeLists.txt)
    add_subdirectory(${part})
  endif()
endforeach()
