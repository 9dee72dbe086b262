panta_test(core SOURCES test_pack.cpp USES GTest::gtest_main)
