panta_test(basis SOURCES test_basis.cpp USES GTest::gtest_main)
