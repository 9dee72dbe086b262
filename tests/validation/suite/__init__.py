"""Every check at full resolution, with its target."""

from validation.suite import bodies, boundaries, bulk, seeds

GROUPS = (bulk.smooth_flow, bulk.viscosity_and_heat, bulk.shocks_and_solids, bulk.hard_cases,
          bulk.untuned_cases, bulk.invariance, bulk.interruptions, boundaries.free_surfaces,
          boundaries.energy_at_surfaces, bodies.interfaces, bodies.bodies_in_contact, bodies.separate_pieces,
          bodies.bodies_on_polygons, bulk.adaptive_meshes, bulk.moving_meshes, boundaries.shapes_from_files,
          boundaries.curved_geometry, boundaries.obstacles, bulk.material_laws, bulk.library_water,
          bulk.sound_solids, bulk.loaded_cases, bulk.inlets_and_outlets, boundaries.slanted_walls,
          boundaries.moving_walls, boundaries.coarse_surfaces, bodies.surface_tension,
          bodies.implicit_acoustics, bodies.hot_and_porous_matter, bodies.rock_and_sand, seeds.single_seeds,
          bulk.paper_sizes,
          )
SUITE = [each for group in GROUPS for each in group()]
