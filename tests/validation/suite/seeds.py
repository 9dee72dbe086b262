"""The checks of drawn cases, with their resolutions and targets."""

from collections.abc import Iterator

from validation.check import Check, check
from validation.combinations.bodies import draw_experiment_with_bodies
from validation.combinations.files import draw_experiment_with_files
from validation.combinations.flows import draw_experiment_with_flows
from validation.combinations.geometry import draw_experiment_with_geometry
from validation.combinations.grains import draw_experiment_with_grains
from validation.combinations.grid import draw_grid_experiment
from validation.combinations.laws import draw_experiment_with_laws
from validation.combinations.loads import draw_experiment_with_loads
from validation.combinations.matter import draw_experiment_with_matter
from validation.combinations.outputs import draw_experiment_with_outputs
from validation.combinations.polygons import draw_experiment_with_polygons
from validation.combinations.slow_flows import draw_slow_experiment
from validation.combinations.surfaces import draw_surface_experiment
from validation.combinations.sweep import sweep

COMBINATIONS = 2000


def combinations(first_seed: int, cases: int) -> list[Check]:
    return [
        check("combinations/filled", sweep, first_seed, cases),
        check("combinations/surfaces", sweep, first_seed, (cases + 1) // 2, draw_surface_experiment),
        check("combinations/bodies", sweep, first_seed, (cases + 1) // 2, draw_experiment_with_bodies),
        check("combinations/grains", sweep, first_seed, (cases + 1) // 2, draw_experiment_with_grains),
        check("combinations/polygons", sweep, first_seed, (cases + 1) // 2, draw_experiment_with_polygons),
        check("combinations/geometry", sweep, first_seed, (cases + 1) // 2, draw_experiment_with_geometry),
        check("combinations/laws", sweep, first_seed, (cases + 1) // 2, draw_experiment_with_laws),
        check("combinations/matter", sweep, first_seed, (cases + 1) // 2, draw_experiment_with_matter),
        check("combinations/loads", sweep, first_seed, (cases + 1) // 2, draw_experiment_with_loads),
        check("combinations/files", sweep, first_seed, (cases + 1) // 2, draw_experiment_with_files),
        check("combinations/flows", sweep, first_seed, (cases + 1) // 2, draw_experiment_with_flows),
        check("combinations/slow", sweep, first_seed, (cases + 1) // 2, draw_slow_experiment),
        check("combinations/grid", sweep, first_seed, (cases + 1) // 2, draw_grid_experiment),
        check("combinations/outputs", sweep, first_seed, (cases + 1) // 2, draw_experiment_with_outputs),
    ]


def single_seeds() -> Iterator[Check]:
    """Hard ones that take too long for the tests, and those that are known to fail."""
    for name, draw, seed in (
        ("hard/hot_sliver", draw_experiment_with_bodies, 30219),
        ("hard/parting_in_gas", draw_experiment_with_bodies, 30254),
        ("hard/compressed_conductor", draw_experiment_with_geometry, 795),
        ("hard/two_failures", draw_experiment_with_laws, 865),
        ("hard/hot_spot", draw_experiment_with_bodies, 562),
        ("hard/conductor_made_to_fit", draw_experiment_with_bodies, 32),
        ("hard/sliver_near_vacuum", draw_experiment_with_bodies, 972),
        ("hard/slipping_sheet", draw_experiment_with_bodies, 298),
        ("hard/first_order_at_rim", draw_experiment_with_geometry, 642),
        ("hard/slivers_on_triangles", draw_surface_experiment, 30484),
        ("hard/cavitated_mixture", draw_experiment_with_matter, 52092),
        ("hard/crevice", draw_experiment_with_geometry, 53003),
        ("hard/wall_on_a_face", draw_experiment_with_geometry, 53053),
        ("hard/conducting_trace", draw_experiment_with_polygons, 13),
        ("hard/slits_on_ranks", draw_surface_experiment, 50102),
        ("hard/speck_among_three", draw_experiment_with_bodies, 44225),
        ("hard/cold_expansion", draw_experiment_with_matter, 47209),
        ("hard/pore_between_parts", draw_experiment_with_bodies, 54106),
        ("failing/sheet_on_polygons", draw_surface_experiment, 2542),
        ("failing/open_tap", draw_experiment_with_laws, 30070),
        ("failing/violent_conductor", draw_experiment_with_laws, 356),
        ("failing/noisy_flight", draw_experiment_with_bodies, 44177),
        ("failing/steady_heat", draw_experiment_with_loads, 60018),
        ("failing/coarse_drop", draw_slow_experiment, 21500),
        ("failing/sheet_at_axis", draw_experiment_with_geometry, 61594),
    ):
        yield check(f"seeds/{name}", sweep, seed, 1, draw)
