// Linked into every program of a build with PANTA_SANITIZE. It excuses the leaks of Open MPI, and those of
// HDF5, which loses memory when it refuses a file with a flipped bit.
extern "C" {

const char* __ubsan_default_options() { return "print_stacktrace=1"; }
const char* __lsan_default_options() { return "print_suppressions=0"; }

// The stack of a vasprintf ends within the C library. Panta never calls it.
const char* __lsan_default_suppressions() {
  return "leak:libmpi.so\nleak:libopen-pal\nleak:libopen-rte\nleak:libpmix\nleak:libhwloc\nleak:libevent\n"
         "leak:/mca_\nleak:libmca_\nleak:vasprintf\nleak:libhdf5\n";
}

/// Keeps Open MPI's plug-ins loaded. A leak of one that is gone has no name to be excused by.
int dlclose(void* /*library*/) { return 0; }
}
