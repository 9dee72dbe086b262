panta_part(app USES panta_cartesian)
