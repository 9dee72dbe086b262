panta_part(parallel USES panta_core)
