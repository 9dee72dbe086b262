panta_mpi_test(parallel RANKS 2 5 SOURCES communicator_test.cpp exact_sum_test.cpp exchange_test.cpp)
