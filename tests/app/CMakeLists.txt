panta_test(app SOURCES stepping_test.cpp USES GTest::gtest_main)

foreach(topic command_line outputs vtk_filters same_bits restart old_checkpoints interruptions failures warnings memory
    tracers initial_data input_files laws loads)
  panta_python_test(app_${topic} test_${topic}.py)
endforeach()
