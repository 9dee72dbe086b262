# CPack reads this before it packs.
if(CPACK_PANTA_FLAGS MATCHES "-m(arch|cpu)=native")
  message(FATAL_ERROR
    "A native build may run on this machine's CPU only, so it is not packaged. "
    "Run scripts/package, or configure with a portable instruction set such as -DPANTA_ARCH=x86-64-v3.")
endif()
