panta_part(core SOURCES pack.cpp USES fmt::fmt)
target_include_directories(panta_core SYSTEM PUBLIC ${XSIMD_INCLUDE_DIR})
