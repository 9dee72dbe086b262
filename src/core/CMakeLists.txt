panta_part(core USES xsimd fmt::fmt)
