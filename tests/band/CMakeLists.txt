panta_test(band SOURCES band_test.cpp contact_test.cpp USES GTest::gtest_main)
