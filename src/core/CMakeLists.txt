panta_part(core SOURCES pack.cpp USES xsimd fmt::fmt)
