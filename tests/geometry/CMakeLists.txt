panta_test(geometry SOURCES cell_test.cpp obstacles_test.cpp USES GTest::gtest_main)
set_target_properties(test_geometry PROPERTIES UNITY_BUILD ON)
