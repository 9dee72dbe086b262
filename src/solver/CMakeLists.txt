panta_part(solver USES panta_config panta_io)
