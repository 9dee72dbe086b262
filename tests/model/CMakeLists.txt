panta_test(model
  SOURCES test_faces.cpp test_laws.cpp test_matter.cpp test_relaxation.cpp
    test_thermodynamics.cpp
  USES GTest::gtest_main Eigen3::Eigen)
