panta_part(parallel SOURCES communicator.cpp environment.cpp exact_sum.cpp exchange.cpp USES panta_core MPI::MPI_CXX)
