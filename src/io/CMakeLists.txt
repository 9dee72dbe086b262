panta_part(io USES panta_parallel)
