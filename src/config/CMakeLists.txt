panta_part(config USES panta_model)
