panta_mpi_test(io RANKS 2 5 SOURCES hdf5_test.cpp text_test.cpp USES HDF5::HDF5)
