panta_test(app SOURCES stepping_test.cpp USES GTest::gtest_main)

file(GLOB files CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} test_*.py)
foreach(file IN LISTS files)
  string(REGEX REPLACE "^test_(.*)\\.py$" "app_\\1" name ${file})
  panta_python_test(${name} ${file})
endforeach()
# A rank that shares its core with another test holds up all the others at each message.
set_tests_properties(app_flows app_same_bits PROPERTIES PROCESSORS 2)
