panta_test(band SOURCES band_test.cpp USES GTest::gtest_main)
