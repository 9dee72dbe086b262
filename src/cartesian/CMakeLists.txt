panta_part(cartesian USES panta_solver panta_basis)
