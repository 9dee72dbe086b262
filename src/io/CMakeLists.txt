panta_part(io
  SOURCES checkpoint_reader.cpp checkpoint_writer.cpp csv.cpp files.cpp hdf5.cpp json.cpp shared_file.cpp
          snapshot.cpp
  USES panta_parallel
  PRIVATE HDF5::HDF5 nlohmann_json::nlohmann_json)
# The disk sets the pace here, and higher levels only take longer to compile.
target_compile_options(panta_io PRIVATE $<$<NOT:$<CONFIG:Debug>>:-O1>)
