panta_part(basis USES panta_core)
