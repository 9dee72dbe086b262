panta_test(config
  SOURCES text/mistake_test.cpp text/spelling_test.cpp data/table_test.cpp data/shape_test.cpp
    formula/formula_test.cpp formula/pack_test.cpp formula/projection_test.cpp schema/schema_test.cpp
    case/bodies_test.cpp case/case_test.cpp case/flows_test.cpp case/library_test.cpp case/set_up_test.cpp
  USES GTest::gtest_main)
target_compile_definitions(test_config PRIVATE PANTA_SOURCE_DIR="${PROJECT_SOURCE_DIR}")

# Compiling takes longer than running, and most of it goes to GoogleTest's headers.
set_target_properties(test_config PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
target_compile_options(test_config PRIVATE -Og)
