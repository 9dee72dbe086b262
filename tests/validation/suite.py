"""Every check at full resolution, with its target."""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import product
from typing import Any

from validation.check import Check, check
from validation.checks import (boundaries, contacts, cut_surfaces, drops, failure, flows, geometry, grains,
                               invariants, kills, laws, loads, materials, matter, refinement, robustness,
                               rock, shapes, shock_tubes, slow_flows, slurm, solids, spectra, surface_energy,
                               surfaces, transport, voronoi, vortex, walls, water, waves,
                               )
from validation.combinations.bodies import draw_experiment_with_bodies
from validation.combinations.experiments import draw_experiment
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
from validation.scheme import Scheme, Settings, dg, fv
from validation.tables import reference

# Two grids for each dimension and degree. The finer one keeps the error well above the nonlinear terms
# and round-off, which are each about 1e-7 of the wave. The 1D case holds two wavelengths.
ELASTIC_GRIDS = {
    1: {1: (32, 64), 2: (24, 48), 3: (12, 24), 4: (8, 16), 5: (6, 12), 6: (3, 6), 7: (3, 5)},
    2: {1: (16, 32), 2: (12, 24), 3: (6, 12), 4: (4, 8), 5: (3, 6)},
    3: {1: (8, 16), 2: (6, 12), 3: (4, 8), 4: (3, 6)},
}
COMBINATIONS = 2000
VORONOI_GRIDS = [
    (fv, 1, 48, 96), (fv, 2, 48, 96), (fv, 3, 48, 96), (dg, 1, 32, 64), (dg, 2, 24, 48), (dg, 3, 20, 40),
]


def smooth_flow() -> Iterator[Check]:
    table = reference("vortex_table")
    for degree, cells in zip(map(int, table["degree"]), map(int, table["cells"])):
        yield check(f"vortex/table/dg{degree}/{cells}", vortex.paper_error, degree, cells, factor=1.6)
    yield check("vortex/stiff/dg3", vortex.paper_error, 3, 20, factor=1.6, mu=1e-12)
    for degree, cells, mu in ((3, 20, 1e-6), (5, 10, 1e-7), (3, 20, 1e-12), (5, 10, 1e-12)):
        name = f"vortex/stability/dg{degree}/{mu:.0e}"
        yield check(name, vortex.stability, degree, cells, mu, end=50, factor=1.6)
    for degree, cells in ((2, 60), (3, 32), (5, 20)):
        yield check(f"vortex/untroubled/dg{degree}", vortex.untroubled, degree, cells)
    for degree in range(1, 5):
        yield check(f"vortex/order/fv{degree}", vortex.finite_volume_order, degree, (64, 128))
    for dimension, grids in ELASTIC_GRIDS.items():
        for degree, grid in grids.items():
            yield check(f"elastic_wave/{dimension}d/dg{degree}", waves.elastic_order, dimension, degree, grid)


def viscosity_and_heat() -> Iterator[Check]:
    # The stiff rows need grids on which the scheme's own damping is far below the tiny physical one.
    for scheme, fine in ((dg(3, 16), dg(3, 16)), (fv(2, 128), fv(2, 1024))):
        for rho in (1, 2):
            name = f"shear_wave/{scheme.name}/rho{rho}"
            yield check(name, transport.shear_wave, scheme, mu=1e-2, rho=rho, limit=0.02)
            yield check(f"{name}_stiff", transport.shear_wave, fine, mu=2e-6, rho=rho, limit=0.02, stiff=True)
        name = f"heat_wave/{scheme.name}"
        yield check(f"{name}/mild", transport.heat_wave, scheme, kappa=1e-2, limit=0.02)
        yield check(f"{name}/stiff", transport.heat_wave, fine, kappa=1e-5, limit=0.02, stiff=True)
    for scheme in (dg(3, 200), fv(2, 800)):
        for mu in (1e-2, 1e-3, 1e-4):
            yield check(f"stokes/{scheme.name}/{mu:.0e}", transport.stokes, scheme, mu, limit=5e-4)
    yield check("viscous_shock/dg3", transport.viscous_shock, dg(3, 100), limit=0.01)
    yield check("cavity/dg3", transport.cavity, dg(3, 16, 16), limit=0.02)


def shocks_and_solids() -> Iterator[Check]:
    # Every scheme has 1200 degrees of freedom.
    schemes = [dg(n, 1200 // (n + 1)) for n in range(1, 6)] + [fv(n, 1200) for n in range(1, 5)]
    for test in range(1, 6):
        for scheme in schemes:
            yield check(f"toro/{test}/{scheme.name}", shock_tubes.toro, test, scheme, limit=0.02)
    for scheme in (dg(3, 200), fv(2, 800)):
        name = f"plastic_piston/{scheme.name}"
        yield check(name, solids.plastic_piston, scheme, speed_limit=0.01, stress_limit=0.02)
    yield check("explosion/dg3", solids.explosion, dg(3, 64, 64), limit=0.004)
    yield check("explosion/fv2", solids.explosion, fv(2, 256, 256), limit=0.005)
    yield check("rotor/dg3", solids.rotor, dg(3, 128, 128), limit=0.012)


def hard_cases() -> Iterator[Check]:
    for case, schemes in {
        "density_jump": (dg(3, 200), fv(2, 800)),
        "sedov": (dg(3, 32, 32), fv(2, 96, 96)),
        "double_mach": (dg(3, 96, 32), fv(2, 288, 96)),
        "explosion_3d": (dg(3, 12, 12, 12), fv(2, 36, 36, 36)),
    }.items():
        for scheme in schemes:
            yield check(f"robustness/{case}/{scheme.name}", robustness.finishes, case, scheme)


def both(*schemes: Scheme) -> Iterator[tuple[str, Scheme]]:
    """Each scheme on both meshes, with a name."""
    yield from ((scheme.name, scheme) for scheme in schemes)
    yield from ((f"voronoi/{scheme.name}", scheme.moving()) for scheme in schemes if scheme.degree < 4)


def untuned_cases() -> Iterator[Check]:
    for name, scheme in both(fv(2, 100, 6), dg(3, 50, 3)):
        yield check(f"strong_inflow/{name}/at_once", boundaries.strong_inflow, scheme)
        yield check(f"strong_inflow/{name}/later", boundaries.strong_inflow, scheme, delay=0.0317)
    for name, scheme in both(*(dg(n, 8, 8) for n in (1, 2, 3)), *(fv(n, 24, 24) for n in (1, 2, 3))):
        yield check(f"open_pulse/{name}", boundaries.open_pulse, scheme, limit=1e-3)
    for name, scheme in both(fv(2, 48, 6), fv(3, 48, 6), dg(2, 24, 4)):
        yield check(f"atmosphere/{name}", boundaries.atmosphere, scheme, limit=1e-3)
    for n in range(1, 5):
        yield check(f"atmosphere/order/fv{n}", boundaries.atmosphere_order, (fv(n, 48), fv(n, 96)))
    for name, scheme in both(*(fv(n, 24, 24) for n in range(1, 5)), dg(2, 12, 12)):
        yield check(f"fast_stream/{name}", robustness.fast_stream, scheme)
    for name, scheme in both(dg(2, 50, 5), fv(2, 200, 20)):
        yield check(f"plane_shock/{name}", robustness.plane_shock, scheme, limit=0.01)
    for name, scheme in both(fv(2, 32, 32), fv(3, 32, 32), dg(3, 8, 8)):
        yield check(f"taylor_green/{name}", transport.taylor_green, scheme, least_kept=0.78)
    for name, scheme in both(dg(3, 8, 8), fv(2, 8, 8)):
        scheme = scheme.refined(0) if name.startswith("voronoi") else scheme
        yield check(f"small_hot_spot/{name}", robustness.small_hot_spot, scheme)
    for name, scheme in both(dg(3, 12, 12), fv(2, 32, 32)):
        yield check(f"hot_release/{name}", robustness.hot_release, scheme)
    yield check("hot_release/3d", robustness.hot_release, dg(3, 5, 4, 3))
    for name, scheme in both(fv(2, 120, 60), dg(2, 40, 20)):
        yield check(f"hypervelocity/{name}", robustness.hypervelocity, scheme)
    for speed in (1, 3, 10):
        for scheme in (fv(2, 120, 60), dg(2, 40, 20)):
            yield check(f"hypervelocity/{speed}/{scheme.name}", robustness.hypervelocity, scheme, 1e3 * speed)
    for scheme in (*(fv(n, 8, 8, 8) for n in range(1, 5)), dg(2, 4, 4, 4)):
        yield check(f"refinement/sod_3d/{scheme.name}", refinement.shock_tube_3d, scheme)


def invariance() -> Iterator[Check]:
    for scheme in (dg(3, 24, 20), fv(2, 72, 60)):
        name = scheme.name
        yield check(f"conservation/smooth/{name}", invariants.smooth_conservation, scheme, limit=1e-12)
        yield check(f"conservation/shock/{name}", invariants.shock_conservation, scheme, ranks=3, limit=1e-12)
        yield check(f"rescaling/{name}", invariants.rescaling, scheme, limit=1e-8)
        yield check(f"same_bits/{name}", invariants.same_bits, scheme, rank_counts=(2, 3, 5))


def interruptions() -> Iterator[Check]:
    yield check("kills/uniform", kills.same_bits, "periodic_blast", dg(2, 8, 6), end=0.5)
    yield check("kills/refinement", kills.same_bits, "periodic_blast", dg(2, 4, 3).refined(2), end=0.16)
    yield check("kills/voronoi", kills.same_bits, "periodic_blast", dg(2, 10, 8).moving(), end=0.3)
    discs = "materials/two_discs"
    yield check("kills/bodies", kills.same_bits, discs, fv(2, 28, 14), end=1e-4, kills=20, point=(0.01, 0.01))
    bubble = slow_flows.implicit(8, 32)
    yield check("kills/implicit", kills.same_bits, "drops/rising_bubble", bubble, 1, 20, (0.6, 0.5), (2,))
    yield check("slurm", slurm.chains)


def shapes_from_files() -> Iterator[Check]:
    yield check("shapes/sphere", shapes.sphere, fv(2, 48, 48, 48), tolerance=0.005)


def free_surfaces() -> Iterator[Check]:
    yield check("plate/sharp", surfaces.plate, fv(2, 256, 128), tolerance=0.03, least_kept=0.9)
    yield check("plate/turned", surfaces.plate, fv(2, 256, 128), tolerance=0.03, least_kept=0.9, angle=30)
    diffuse = fv(2, 128, 64).with_({"free_surface.treatment": "diffuse"})
    yield check("plate/diffuse", surfaces.plate, diffuse, tolerance=0.03, least_kept=0.9)
    for floor in (1e-2, 1e-4):
        for treatment in ("sharp", "diffuse"):
            scheme = fv(2, 96, 48).with_({"free_surface.treatment": treatment})
            yield check(f"taylor_bar/{treatment}/{floor:.0e}", surfaces.taylor_bar, scheme, 0.02, floor)
    yield check("dam_break/dg3", surfaces.dam_break, dg(3, 32, 16), tolerance=0.03)
    yield check("column_collapse", surfaces.column_collapse, fv(2, 160, 80), tolerance=0.15)
    yield check("cylinder_impact", surfaces.cylinder_impact, fv(2, 40, 20, 20))
    for scheme in (dg(3, 40, 40, 40), fv(2, 128, 128, 128)):
        yield check(f"small_body_memory/{scheme.name}", surfaces.small_body_memory, scheme, limit=0.1)
    for line, plane in ((dg(3, 51), dg(3, 16, 12)), (fv(2, 401), fv(2, 64, 48))):
        yield check(f"reflection/{line.name}", surfaces.reflection, line, tolerance=0.02)
        yield check(f"lake_at_rest/{line.name}", surfaces.lake_at_rest, plane, limit=1e-3)
    for scheme in (dg(3, 12, 12), fv(2, 64, 64)):
        for name, speed in (("subsonic", 0.3), ("supersonic", 1)):
            yield check(f"uniform_flight/{scheme.name}/{name}", surfaces.uniform_flight, scheme, speed)
        yield check(f"spinning_disc/{scheme.name}", surfaces.spinning_disc, scheme, least_kept=0.97)
    for scheme in (dg(3, 16, 8), fv(2, 48, 24)):
        name = f"same_bits/surface/{scheme.name}"
        yield check(name, invariants.same_bits, scheme, (2, 3), "dam_break", 0.2)


def energy_at_surfaces() -> Iterator[Check]:
    yield check("spectra", spectra.growth, first_seed=0, cases=200)
    yield check("spectra/bars", spectra.growth, first_seed=0, cases=100, draw=spectra.draw_bar)
    for case, schemes in {
        "drifting_block": (fv(2, 16, 16), dg(2, 8, 8)),
        "ringing_layer": (fv(2, 16, 20), dg(3, 4, 5)),
        "tapped_hill": (fv(2, 48, 16), dg(2, 18, 6)),
    }.items():
        for name, scheme in both(*schemes):
            yield check(f"{case}/{name}", surface_energy.gains_no_energy, case, scheme)
    for name, scheme in both(fv(2, 44, 8), dg(2, 22, 4)):
        yield check(f"cantilever/{name}", surface_energy.cantilever, scheme, tolerance=0.03)
    for name, scheme in both(fv(2, 32, 24), dg(2, 12, 9)):
        yield check(f"slosh/{name}", surface_energy.slosh, scheme)
    yield check("slosh/mid_cell", surface_energy.slosh, fv(2, 32, 24), level=0.5 + 1 / 64)
    for name, scheme in both(fv(2, 24, 24), dg(2, 12, 12)):
        yield check(f"turning_disc/{name}", surface_energy.turning_disc, scheme)
    for name, scheme in (("fv2", fv(2, 200)), ("dg2", dg(2, 50)), ("voronoi/fv2", fv(2, 200, 6).moving())):
        yield check(f"slab_gap/{name}", surface_energy.slab_gap, scheme)
    for name, scheme in (("fv2", fv(2, 240)), ("dg2", dg(2, 80)), ("voronoi/fv2", fv(2, 240, 6).moving())):
        yield check(f"wall_gap/{name}", surface_energy.wall_gap, scheme)
    for scheme in (fv(2, 128, 64), dg(2, 40, 20)):
        for name, angle, tolerance in (("level", 0, 0.01), ("turned", 30, 0.025)):
            name = f"plate/small/{name}/{scheme.name}"
            yield check(name, surfaces.plate, scheme, tolerance, least_kept=0.96, angle=angle, scale=1e-3)
    for angle in (0, 10):
        for fine, coarse in ((fv(2, 300, 180), fv(2, 100, 60)), (dg(3, 70, 42), dg(3, 25, 15))):
            yield check(f"lamb/speed/{angle}/{fine.name}", surface_energy.lamb, fine, angle, tolerance=0.01)
            name = f"lamb/crossings/{angle}/{fine.name}"
            yield check(name, surface_energy.lamb_crossings, coarse, angle, crossings=10)
    tanks = {"fv2": fv(2, 80, 45), "dg2": dg(2, 18, 10), "voronoi/fv2": fv(2, 48, 27).moving()}
    for name, scheme in tanks.items():
        yield check(f"tank/{name}", surface_energy.tank, scheme)


def interfaces() -> Iterator[Check]:
    for scheme in (fv(2, 48, 48), dg(2, 16, 16)):
        yield check(f"materials/drop/{scheme.name}", materials.carried, "carried_drop", "water", scheme)
        yield check(f"materials/disc/{scheme.name}", materials.carried, "carried_disc", "copper", scheme)
    for scheme in (fv(2, 400), dg(3, 400)):
        for test in range(1, 5):
            yield check(f"materials/tube/{test}/{scheme.name}", materials.shock_tube, test, scheme)
    for scheme in (fv(2, 800), dg(3, 200)):
        for speed in materials.IMPACTS:
            yield check(f"materials/impact/{speed}/{scheme.name}", materials.plate_impact, speed, scheme)
    pulses = [("aluminium", "copper"), ("water", "aluminium")]
    for (first, second), contact in product(pulses, ("slide", "bonded")):
        for scheme in (fv(2, 400), dg(3, 60), fv(2, 160, 320), dg(3, 28, 56)):
            name = f"materials/pulse/{len(scheme.cells)}d/{first}/{contact}/{scheme.name}"
            yield check(name, materials.transmission, first, second, contact, scheme)
    for scheme in (fv(2, 96, 96), dg(3, 20, 20)):
        yield check(f"materials/like_one/{scheme.name}", materials.like_one_body, scheme, limit=0.02)
    joints: dict[str, tuple[Scheme, Settings]] = {
        "level": (fv(2, 70, 40), {"constants.angle": 0}),
        "turned": (fv(2, 70, 40), {}),
        "layered": (fv(2, 70, 40), {"constants.layered": 1}),
        "dg2": (dg(2, 14, 8), {}),
        "voronoi": (fv(2, 70, 40).moving(), {}),
    }
    for name, (scheme, settings) in joints.items():
        yield check(f"materials/joint/{name}", materials.joined_beam, scheme, 0.93, settings)
    for scheme in (fv(2, 200), dg(2, 50)):
        yield check(f"materials/conduction/{scheme.name}", materials.conduction, scheme, tolerance=0.03)
    for scheme in (fv(2, 128, 64), dg(2, 40, 20)):
        for name, scale in (("small", 1e-3), ("large", 1)):
            yield check(f"materials/plate/{name}/{scheme.name}", materials.plate_in_air, scheme, scale)
    for scheme in (fv(2, 400, 100), dg(2, 100, 25)):
        yield check(f"materials/helium/{scheme.name}", materials.helium_cylinder, scheme, tolerance=0.05)
    for scheme in (fv(2, 128, 80), dg(2, 32, 20)):
        yield check(f"materials/baffle/{scheme.name}", materials.finishes, "dam_on_baffle", scheme, ())
    for scheme in (fv(2, 20, 20, 45), dg(1, 7, 7, 16)):
        name = f"materials/water_entry/{scheme.name}"
        yield check(name, materials.finishes, "water_entry", scheme, ("energy",))


def bodies_in_contact() -> Iterator[Check]:
    yield check("contact/spectra", spectra.growth, first_seed=0, cases=200, draw=spectra.draw_bodies)
    for scheme in (fv(2, 240), dg(3, 48)):
        yield check(f"contact/rebound/{scheme.name}", contacts.rebound, scheme)
    for scheme in (fv(2, 112, 56), dg(2, 32, 16)):
        yield check(f"contact/discs/{scheme.name}", contacts.two_discs, scheme)
    for scheme in (fv(2, 60, 30), dg(2, 16, 8)):
        yield check(f"contact/disc_in_air/{scheme.name}", contacts.disc_in_air, scheme)
    for scheme in (fv(2, 28, 14).refined(1), dg(2, 10, 5).refined(1)):
        name = f"contact/same_bits/{scheme.name}"
        yield check(name, invariants.same_bits, scheme, (2, 3), "materials/two_discs", 1e-4)
    for ground in ("along", "wall"):
        for scheme in (fv(2, 44, 16), dg(2, 11, 4)):
            yield check(f"contact/slope/{ground}/{scheme.name}", contacts.sliding_block, scheme, ground, 0.05)
    for scheme in (fv(2, 44, 36), dg(2, 11, 9)):
        yield check(f"contact/slope/across/{scheme.name}", contacts.sliding_block, scheme, "across", 0.05)
    yield check("contact/slide/air", contacts.slide_in_fluid, fv(2, 48, 36), "air", end=0.25)
    yield check("contact/slide/water", contacts.slide_in_fluid, fv(2, 48, 36), "water", end=0.1)
    turns = (30, 1), (30, -1), (10, 1), (45, 1)
    yield check("contact/slanted_friction", contacts.slanted_friction, fv(2, 84, 84), turns)
    yield check("contact/hertz/shifted", contacts.hertz_shifted, fv(2, 84, 22))
    yield check("contact/hertz/fine", contacts.hertz, fv(2, 100, 26).refined(2))
    for wall in ("no_slip", "wall"):
        scheme = fv(2, 40, 40).with_({"obstacles.cylinder.type": wall})
        yield check(f"contact/film/{wall}", surface_energy.gains_no_energy, "materials/film_on_wall", scheme)
    yield check("contact/turek_hron", contacts.flag_in_flow, dg(2, 98, 16))
    yield check("contact/debris", contacts.debris, fv(2, 160, 64), least_temperature=250)
    for scheme in (fv(2, 64, 64), dg(2, 13, 13)):
        yield check(f"contact/disc_in_water/{scheme.name}", contacts.disc_in_water, scheme, least_kept=0.95)
    for scheme in (fv(2, 32, 24), dg(2, 8, 6)):
        yield check(f"contact/lake/{scheme.name}", contacts.lake_under_air, scheme)
        yield check(f"contact/slosh/0.513/{scheme.name}", contacts.slosh_under_air, scheme, 0.513)
    for scheme in (fv(2, 32, 24), dg(2, 12, 9)):  # on 8×6 cells the initial sampling misses the wave
        yield check(f"contact/slosh/0.5/{scheme.name}", contacts.slosh_under_air, scheme, 0.5)
    for scheme in (fv(2, 36, 36), dg(2, 8, 8)):
        yield check(f"contact/floating/{scheme.name}", contacts.floating_block, scheme)
    for scheme in (fv(2, 32, 96), dg(2, 8, 24)):
        yield check(f"contact/rayleigh_taylor/{scheme.name}", contacts.rayleigh_taylor, scheme)


def separate_pieces() -> Iterator[Check]:
    for name, scheme in (("fv2", fv(2, 48, 20)), ("dg2", dg(2, 12, 5)), ("voronoi", fv(2, 48, 20).moving())):
        yield check(f"grains/blocks/{name}", grains.two_blocks, scheme)
    for name, scheme in (("fv2", fv(2, 8, 40)), ("dg2", dg(2, 8, 40)), ("voronoi", fv(2, 8, 40).moving())):
        yield check(f"grains/crack/{name}", grains.narrow_crack, scheme, (0, 0.1, 0.5, 1))
    yield check("grains/poured", grains.poured_discs, 20, 10)


def bodies_on_polygons() -> Iterator[Check]:
    strip: Settings = {
        "domain": {
            "lower": [0, 0], "upper": [1, 0.01]
        }, "boundaries.y_lower": "wall", "boundaries.y_upper": "wall",
        "output.lines.axis": {"from": [0, 0.005], "to": [1, 0.005], "points": 2001},
    }
    for test in range(1, 5):
        yield check(
            f"materials/polygons/tube/{test}", materials.shock_tube, test, fv(2, 400, 4).moving().with_(strip)
        )
    yield check(
        "materials/polygons/helium", materials.helium_cylinder, fv(2, 400, 100).moving(), tolerance=0.05
    )
    for scheme in (fv(2, 112, 56), dg(2, 32, 16)):
        yield check(f"materials/polygons/discs/{scheme.name}", contacts.two_discs, scheme.moving())


def curved_geometry() -> Iterator[Check]:
    grids = [(dg, 1, 24), (dg, 2, 12), (dg, 3, 12), (dg, 5, 6), *((fv, n, 48) for n in range(4)), (fv, 4, 32)]
    for (make, degree, cells), dimension in product(grids, (1, 2)):
        pair = make(degree, *[cells] * dimension), make(degree, *[2 * cells] * dimension)
        yield check(f"geometry/wave/{dimension}d/{pair[0].name}", geometry.spherical_wave, pair)
    for scheme in (fv(2, 12, 12).refined(1, where="x < y"), dg(3, 4, 4).refined(1, 3, where="x < y")):
        yield check(f"geometry/rest/{scheme.name}", geometry.rest, scheme)
    for case, scheme in product(("noh", "sedov"), (fv(2, 400), dg(2, 100), fv(2, 96, 96), dg(2, 24, 24))):
        yield check(f"geometry/{case}/{len(scheme.cells)}d/{scheme.name}", geometry.round_shock, case, scheme)
    for scheme in (fv(2, 40), dg(3, 10), fv(2, 30, 30), dg(2, 8, 8)):
        name = f"geometry/ball/{len(scheme.cells)}d/{scheme.name}"
        yield check(name, geometry.vibration, "ringing_ball", scheme)
    for scheme in (fv(2, 80), dg(3, 10)):
        yield check(f"geometry/rod/{scheme.name}", geometry.vibration, "swirling_rod", scheme)
    yield check("geometry/bubble", geometry.bubble, dg(2, 128))
    for scheme in (fv(2, 32, 16), dg(2, 8, 4)):
        yield check(f"geometry/pressed_ball/{scheme.name}", geometry.pressed_ball, scheme)


def obstacles() -> Iterator[Check]:
    for scheme in (fv(2, 200), dg(2, 40)):
        yield check(f"obstacles/piston/{scheme.name}", geometry.piston, scheme)
    yield check("obstacles/wedge", geometry.wedge, fv(2, 120, 80).refined(2))
    yield check("obstacles/cylinder/steady", geometry.cylinder, 0.3, 0.07, dg(3, 55, 10))
    yield check("obstacles/cylinder/shedding", geometry.cylinder, 1.5, 0.76, dg(3, 55, 10))


def slanted_walls() -> Iterator[Check]:
    for scheme in (fv(2, 64, 32), dg(2, 12, 6)):
        yield check(f"walls/slip_channel/{scheme.name}", walls.slip_channel, scheme, tolerance=1e-3)
    yield check("walls/vessel", walls.round_vessel, fv(2, 24, 24), least_kept=0.93)
    yield check("walls/cylinder_drag", walls.cylinder_drag, fv(2, 32, 16), limit=0.1)
    chord_of_64 = fv(2, 32, 32).refined(4, refine_above=1)
    yield check("walls/naca0012", walls.aerofoil, chord_of_64, tolerance=0.1, most_drag=0.015)
    for pair in ((fv(2, 60, 60), fv(2, 120, 120)), (dg(2, 12, 12), dg(2, 24, 24))):
        yield check(f"walls/supersonic_vortex/{pair[0].name}", walls.supersonic_vortex, pair, 1.8, 1.2)
    for pair in ((fv(2, 128, 48), fv(2, 256, 96)), (dg(2, 32, 12), dg(2, 64, 24))):
        yield check(f"walls/scattered_sound/{pair[0].name}", walls.scattered_sound, pair, least_order=1.7)
    yield check("walls/wedge", walls.wedge, fv(2, 120, 80), pressure_tolerance=0.01, density_tolerance=0.05)
    yield check("walls/sphere", walls.sphere, fv(2, 56, 56), pressure_tolerance=0.03, distance_tolerance=0.08)
    yield check("walls/beach", walls.beach, fv(2, 80, 24), limit=1e-4)
    yield check("walls/poiseuille", walls.poiseuille, fv(2, 48, 24), tolerance=0.02)
    channel = dg(3, 55, 10).with_({
        "constants.mach": 0.1, "time.end": 7,
        "boundaries.x_lower": {"type": "inlet", "velocity": ["inflow", 0]},
        "boundaries.x_upper": {"type": "outlet", "pressure": "sound^2 / 1.4"},
    })
    for name, peak, drop in (("steady", 0.3, 0.07), ("shedding", 1.5, 0.76)):
        yield check(f"walls/schaefer_turek/{name}", geometry.cylinder, peak, drop, channel, tolerance=0.01)
    for scheme, thickness in product((fv(2, 40, 40), dg(2, 8, 8)), (0.5, 1, 1.5)):  # 40 cells or subcells
        yield check(f"walls/thin/{scheme.name}/{thickness}", walls.thin_wall, scheme, thickness, limit=1e-6)


def moving_walls() -> Iterator[Check]:
    for scheme in (fv(2, 40, 20), dg(2, 16, 8)):
        yield check(f"walls/entering/{scheme.name}", walls.entering_obstacle, scheme)
    yield check("walls/carried_square", walls.carried_square, fv(2, 24, 24))
    yield check("walls/taylor_couette", walls.taylor_couette, fv(2, 44, 44), tolerance=0.02)
    yield check("walls/slipping_rotor", walls.slipping_rotor, fv(2, 44, 44), limit=0.01)


def coarse_surfaces() -> Iterator[Check]:
    yield check("walls/ring", cut_surfaces.ring, (dg(3, 11, 11), dg(3, 22, 22)), tolerance=0.03)
    for name, angle in (("level", 0), ("turned", 30)):
        yield check(f"walls/plate/{name}", surfaces.plate, fv(2, 64, 32), 0.035, least_kept=0.98, angle=angle)
        for scheme in (fv(2, 64, 32), dg(2, 32, 16)):
            title = f"walls/voronoi/plate/{name}/{scheme.name}"
            yield check(title, cut_surfaces.polygon_plate, scheme, 0.035, least_kept=0.96, angle=angle)
    for scheme in (fv(2, 44, 8), dg(2, 22, 4)):
        yield check(f"walls/voronoi/cantilever/{scheme.name}", cut_surfaces.polygon_cantilever, scheme, 0.03)
    yield check("walls/disc", cut_surfaces.disc, fv(2, 24, 24), least_kept=0.995)
    yield check("walls/flag/coarse", cut_surfaces.coarse_flag, fv(2, 72, 44), least_share=0.75)
    yield check("walls/flag/fine", cut_surfaces.flag, fv(2, 144, 88), tolerance=0.04, most_left=0.01)
    yield check("walls/lasting_load", cut_surfaces.lasting_load, fv(2, 16, 16), least_steps=1e5)
    yield check("walls/surface_probe", cut_surfaces.surface_probe, dg(3, 22), tolerance=0.01)
    for name, scheme in both(fv(2, 16, 16), dg(2, 8, 8)):
        yield check(f"walls/open_tap/{name}/solid", cut_surfaces.open_tap, scheme, shear_speed=0.7)
        yield check(f"walls/open_tap/{name}/liquid", cut_surfaces.open_tap, scheme, shear_speed=0)
    yield check("walls/open_tap/filled/880151", cut_surfaces.drawn_tap, draw_experiment, 880151)
    for seed in (31195, 60043):
        yield check(f"walls/open_tap/surfaces/{seed}", cut_surfaces.drawn_tap, draw_surface_experiment, seed)
    for name, draw in (("fractions", spectra.draw_random_fractions), ("obstacles", spectra.draw_obstacles)):
        yield check(f"walls/spectra/{name}", spectra.growth, first_seed=0, cases=100, draw=draw)


def material_laws() -> Iterator[Check]:
    for name, scheme in (*both(fv(2, 8, 8), dg(2, 5, 5)), ("1d/fv2", fv(2, 8)), ("1d/dg3", dg(3, 4))):
        yield check(f"laws/shear/{name}", laws.simple_shear, scheme)
    for scheme in (fv(2, 168, 40), dg(2, 42, 10)):
        yield check(f"laws/copper_bar/{scheme.name}", laws.copper_bar, scheme)
    yield check("laws/copper_bar/3d", laws.copper_bar_in_3d, fv(2, 42, 10))
    for scheme in (fv(2, 90, 30), dg(2, 24, 8)):
        for speed in laws.ANVIL_SHOTS:
            yield check(f"laws/anvil/{speed}/{scheme.name}", laws.taylor_anvil, speed, scheme)
    for scheme in (fv(2, 340), dg(2, 85)):
        for shape, radius in laws.VERNEY_SPEEDS:
            yield check(f"laws/verney/{shape}/{radius}/{scheme.name}", laws.verney, shape, radius, scheme)
    for scheme in (fv(2, 900), dg(2, 900)):
        yield check(f"laws/spall/{scheme.name}", laws.spall, scheme)
    yield check("laws/spall/fine", laws.spall, fv(2, 3600))
    for row, plug in enumerate(reference("channel_flow")["plug_half_width"]):
        for scheme in (dg(3, 16 if plug > 0 else 8), fv(2, 64)):
            yield check(f"laws/channel/{row + 1}/{scheme.name}", laws.channel, row, scheme, tolerance=0.01)
    for index, schemes in ((0.5, (dg(3, 20, 20), fv(2, 96, 96))), (1.5, (dg(3, 8, 8), fv(2, 32, 32)))):
        for scheme in schemes:
            yield check(f"laws/cavity/{index}/{scheme.name}", laws.cavity, index, scheme, limit=0.02)
    for name, scheme in (("fv2", fv(2, 800)), ("dg3", dg(3, 200)), ("voronoi/fv2", fv(2, 300, 6).moving())):
        yield check(f"laws/jwl/{name}", laws.jwl_tube, scheme)
    for scheme, speed in product((fv(2, 120, 60), dg(2, 40, 20)), (1, 3, 6, 10)):
        yield check(f"laws/hypervelocity/{speed}/{scheme.name}", laws.hypervelocity, scheme, 1e3 * speed)


def library_water() -> Iterator[Check]:
    schemes = {"fv2": fv(2, 200), "dg3": dg(3, 50), "voronoi/fv2": fv(2, 100, 5).moving(motion="fixed")}
    for (name, scheme), judge in product(
        schemes.items(), (water.shock, water.hammer, water.sound_at_gauge_pressure, water.warm_front)
    ):
        yield check(f"laws/water/{judge.__name__}/{name}", judge, scheme)


def sound_solids() -> Iterator[Check]:
    for name, scheme in both(fv(2, 12, 12), dg(2, 8, 8)):
        yield check(f"failure/lasting_load/{name}", failure.lasting_load, scheme, end=300)
    for scheme in (fv(1, 42, 24), fv(2, 42, 24), dg(2, 11, 6)):
        yield check(f"failure/sagging_beam/{scheme.name}", failure.sagging_beam, scheme)
    plane = {f"voronoi/{each.name}": each.moving(motion="fixed") for each in (fv(2, 100, 4), dg(2, 50, 4))}
    schemes = {each.name: each for each in (fv(2, 400), fv(4, 400), dg(3, 100), dg(6, 50))} | plane
    for (name, scheme), material in product(schemes.items(), ("aluminium", "rock")):
        yield check(f"failure/compression/{material}/{name}", failure.compression, scheme, material)
    for scheme in (fv(2, 56).refined(2), fv(2, 28).refined(2, factor=3), dg(2, 20).refined(2)):
        yield check(f"failure/refined_spall/{scheme.name}/{scheme.cells[0]}", failure.refined_spall, scheme)


def inlets_and_outlets() -> Iterator[Check]:
    for name, scheme in both(fv(2, 16, 4), dg(2, 8, 2)):
        for inlet in ("reservoir", "velocity", "mass_flux", "density"):
            yield check(f"flows/duct/{inlet}/{name}", flows.duct, scheme, inlet, tolerance=1e-3)
        yield check(f"flows/backflow/{name}", flows.backflow, scheme, tolerance=1e-3)
    for name, scheme in both(fv(2, 60, 12), dg(3, 20, 4)):
        yield check(f"flows/piston/{name}", flows.piston, scheme, tolerance=0.01)
    for name, scheme in both(fv(2, 80, 20), dg(3, 12, 3)):
        yield check(f"flows/channel/{name}", flows.channel, scheme, tolerance=0.01)
    yield check("flows/nozzle", flows.nozzle, fv(2, 100, 21), tolerance=0.03)
    for name, scheme in both(fv(2, 64, 64), dg(3, 16, 16)):
        yield check(f"flows/sound/{name}", flows.leaving_sound, scheme, limit=0.02)
    yield check("flows/sound/1d", flows.leaving_sound, dg(3, 32), limit=0.01)
    for (name, scheme), swirl in product(both(fv(2, 48, 36), dg(3, 12, 9)), (0.2, 2)):
        yield check(f"flows/vortex/{swirl}/{name}", flows.leaving_vortex, scheme, swirl, limit=0.05)
    for name, scheme in (("dg2", dg(2, 6, 6)), ("dg2/fine", dg(2, 9, 9)), ("dg3", dg(3, 6, 6))):
        yield check(f"flows/convection/{name}", flows.convection, scheme, tolerance=0.05)


def adaptive_meshes() -> Iterator[Check]:
    for factor in (2, 3):
        for scheme, finer in ((dg(3, 12, 12), dg(3, 24, 24)), (fv(2, 60, 60), fv(2, 120, 120))):
            name = f"{scheme.name}/factor{factor}"
            yield check(f"refinement/order/{name}", refinement.vortex_order, (scheme, finer), factor)
        for scheme in (dg(3, 6, 5), fv(2, 16, 12)):
            name = f"{scheme.name}/factor{factor}"
            yield check(f"refinement/uniform/{name}", refinement.uniform_state, scheme, factor)
            yield check(f"refinement/conservation/{name}", refinement.conservation, scheme, factor, 2, 1e-12)
    for scheme in (dg(3, 8, 6), fv(2, 20, 16)):
        yield check(f"same_bits/refinement/{scheme.name}", invariants.same_bits, scheme.refined(2), (2, 3, 5))
    for scheme in (dg(3, 8, 8), fv(2, 16, 16)):
        yield check(f"refinement/balance/{scheme.name}", refinement.balance, scheme, ranks=8, end=0.1)
    base, finest = fv(2, 48, 48), fv(2, 384, 384)
    yield check("refinement/explosion", refinement.explosion, base, finest, time_limit=1 / 3)


def moving_meshes() -> Iterator[Check]:
    for scheme in [fv(n, 20, 20) for n in range(4)] + [dg(n, 20, 20) for n in range(1, 4)]:
        yield check(f"voronoi/uniform/{scheme.name}", voronoi.uniform_state, scheme, 2, 2000, limit=1e-12)
    for name, material in (("euler", voronoi.EULER), ("stiff", voronoi.STIFF)):
        for make, degree, coarse, fine in VORONOI_GRIDS:
            pair = make(degree, coarse, coarse), make(degree, fine, fine)
            yield check(f"voronoi/order/{name}/{pair[0].name}", voronoi.vortex_order, pair, material)
    yield check("voronoi/long/fv2", voronoi.long_vortex, fv(2, 64, 64), end=20, limit=0.1)
    yield check("voronoi/long/dg3", voronoi.long_vortex, dg(3, 24, 24), end=20, limit=0.01)
    for scheme in (fv(2, 48, 48), dg(3, 16, 16)):
        name, moving = scheme.name, scheme.moving()
        yield check(f"voronoi/contact/{name}", voronoi.carried_contact, scheme)
        yield check(f"voronoi/conservation/{name}", invariants.shock_conservation, moving, 3, limit=1e-12)
        yield check(f"voronoi/same_bits/{name}", invariants.same_bits, moving, rank_counts=(2, 3))
        yield check(f"voronoi/robustness/sedov/{name}", robustness.finishes, "sedov", moving)
    for scheme in (fv(2, 48, 24).moving(), dg(2, 16, 8).moving()):
        name = scheme.name
        yield check(f"voronoi/same_bits/dam/{name}", invariants.same_bits, scheme, (2, 3), "dam_break", 0.2)
        yield check(f"voronoi/robustness/double_mach/{name}", robustness.finishes, "double_mach", scheme)
    for name, angle in (("level", 0), ("turned", 30)):
        yield check(f"voronoi/plate/{name}", surfaces.plate, fv(2, 160, 80).moving(), 0.03, 0.9, angle)
    solid = fv(2, 60, 30).moving()
    yield check("voronoi/same_bits/plate", invariants.same_bits, solid, (2, 3), "beryllium_plate", 12)
    yield check("voronoi/taylor_bar", voronoi.taylor_bar, fv(2, 128, 64), tolerance=0.02)
    yield check("voronoi/dam_break", surfaces.dam_break, fv(2, 96, 48).moving(), tolerance=0.03)
    yield check("voronoi/lake_at_rest", surfaces.lake_at_rest, fv(2, 48, 36).moving(), limit=1e-3)
    yield check("voronoi/explosion/fv2", solids.explosion, fv(2, 141, 142).moving(), limit=0.007)
    sharper = fv(2, 141, 142).moving().with_({"scheme.flux": "contact"})
    yield check("voronoi/explosion/contact", solids.explosion, sharper, limit=0.007)
    yield check("voronoi/explosion/dg3", solids.explosion, dg(3, 64, 64).moving(), limit=0.007)
    yield check("voronoi/rotor/fv2", solids.rotor, fv(2, 200, 200).moving(), limit=0.025)


def loaded_cases() -> Iterator[Check]:
    for scheme in (dg(3, 450), fv(2, 1800)):
        yield check(f"loads/blake/spherical/{scheme.name}", loads.blake, "blake", scheme, 0.01)
    yield check("loads/blake/axisymmetric", loads.blake, "blake_axisymmetric", dg(3, 40, 40), 0.03)
    yield check("loads/lamb", loads.lamb, dg(3, 28, 48), 0.03)
    yield check("loads/absorbing/side", loads.absorbed_pulse, dg(3, 20, 20), width=0, limit=3e-2)
    yield check("loads/absorbing/layer", loads.absorbed_pulse, dg(3, 20, 20), width=0.4, limit=1e-4)
    pushed = dg(3, 20, 20).with_({"initial.0.velocity": ["bump", "0.5 * bump"]})
    yield check("loads/absorbing/layer_with_net_push", loads.absorbed_pulse, pushed, width=0.4, limit=1e-4)
    for case in ("heated_walls", "loaded_bar", "driven_gas"):
        for make, degree in product((dg, fv), (1, 2, 3)):
            cells = 32 if make is fv else 16 if degree == 1 else 8
            pair = make(degree, cells), make(degree, 2 * cells)
            yield check(f"loads/{case}/{pair[0].name}", loads.order, case, pair)
        pair = dg(2, 8, 4).moving(motion="fixed"), dg(2, 16, 8).moving(motion="fixed")
        yield check(f"loads/{case}/voronoi", loads.order, case, pair)


def surface_tension() -> Iterator[Check]:
    makers: dict[str, Callable[..., Any]] = {"explicit": partial(fv, 2), "implicit": slow_flows.implicit}
    for name, make in makers.items():
        for laplace in (120, 1200, 12000):
            yield check(f"drops/at_rest/{laplace}/{name}", drops.at_rest, make(32, 32), laplace, 0.005, 1e-5)
        for case, shape in product(("oscillating_drop", "drop_in_air"),
                                   ("planar", "axisymmetric", "spatial")):
            scheme = make(10, 10, 10) if shape == "spatial" else make(10, 10)
            yield check(f"drops/{case}/{shape}/{name}", drops.oscillation, case, scheme, shape, 0.015)
        yield check(f"drops/marangoni/{name}", drops.warm_layer, make(24, 18), 0.03)
        yield check(f"drops/marangoni/covered/{name}", drops.warm_layer, make(24, 25), 0.1, is_covered=True)
        yield check(f"drops/jet/{name}", drops.jet, make(48, 36), tolerance=0.03)
        for angle in (30, 60, 120, 150):
            level, slanted = make(40, 32), make(80, 52)
            yield check(f"drops/on_wall/{angle}/{name}", drops.on_wall, "sessile_drop", level, angle, 0.01)
            yield check(f"drops/on_slope/{angle}/{name}", drops.on_wall, "drop_on_slope", slanted, angle,
                        0.03)
    for case, cells in product(("oscillating_drop", "drop_in_air"), (10, 20)):
        scheme = fv(2, cells, cells).moving()
        yield check(f"drops/{case}/voronoi/{cells}", drops.oscillation, case, scheme, "planar", 0.015)
    yield check("drops/at_rest/120/voronoi", drops.at_rest, fv(2, 32, 32).moving(), 120, 0.005, 1e-5)
    yield check("drops/marangoni/voronoi", drops.warm_layer, fv(2, 24, 18).moving(), 0.1)
    yield check("drops/capillary_wave", drops.capillary_wave, slow_flows.implicit(16, 64), limit=0.006)
    yield check("drops/rising/1", drops.rising_bubble, slow_flows.implicit(32, 128), 1, (0.003, 0.003, 0.005))
    yield check("drops/rising/2", drops.rising_bubble, slow_flows.implicit(32, 128), 2, (0.015,))


def implicit_acoustics() -> Iterator[Check]:
    implicit = slow_flows.implicit
    yield check("slow/gresho", slow_flows.gresho, implicit(40, 40), (0.1, 1e-2, 1e-3, 1e-4), least_kept=0.98)
    yield check("slow/slosh", slow_flows.slosh, implicit(64, 64), limit=0.003, most_steps=400)
    yield check("slow/dam_break", slow_flows.dam_break, implicit(108, 40), most_steps=4000, tolerance=0.03)
    for rayleigh, cells in ((1e3, 32), (1e5, 64)):
        yield check(f"slow/convection/{rayleigh:.0e}", slow_flows.convection, implicit(cells, cells),
                    rayleigh, 0.01)
    yield check("slow/ringing_bubble", slow_flows.ringing_bubble, implicit(210), tolerance=0.02)
    yield check("slow/sod", shock_tubes.toro, 1, implicit(300).with_({"boundaries.all": "wall"}), limit=0.02)


def hot_and_porous_matter() -> Iterator[Check]:
    for name, speed in product(matter.TILLOTSON, (1000, 3500, 10000)):
        yield check(f"matter/hugoniot/{name}/{speed}", matter.hugoniot, fv(2, 1600), name, speed)
    yield check("matter/hugoniot/dg3", matter.hugoniot, dg(3, 400), "aluminium", 10000)
    for speed in (1000, 3500, 10000):
        yield check(f"matter/table/{speed}", matter.table_of_formula, fv(2, 1600), speed)
    yield check("matter/saturation", matter.saturation, fv(2, 4))
    for speed in (2, 10, 80):
        yield check(f"matter/cavitation/{speed}", matter.cavitation, fv(2, 40 + 20 * speed), speed)
    for air, scheme in product((0, 1e-4, 0.01, 0.5, 0.99, 1), (fv(2, 32), dg(3, 8))):
        yield check(f"matter/bubbly_water/{air:g}/{scheme.name}", matter.bubbly_water, scheme, air)
    for scheme in (fv(2, 400), dg(3, 100)):
        yield check(f"matter/epoxy/tube/{scheme.name}", matter.epoxy_tube, scheme)
    for row in (0, 3, 5, 7):
        yield check(f"matter/epoxy/hugoniot/{row}", matter.epoxy_hugoniot, fv(2, 400), row)
    for name, scheme in (("fv2", fv(2, 32, 32)), ("dg2", dg(2, 10, 10)), ("voronoi", fv(2, 16, 16).moving())):
        yield check(f"matter/contact/{name}", matter.moving_contact, scheme, 1e-6)
    for scheme in (fv(2, 800), dg(3, 200)):
        yield check(f"matter/piston/{scheme.name}", matter.porous_piston, scheme)


def rock_and_sand() -> Iterator[Check]:
    yield check("rock/sand/column", rock.sand_column, fv(2, 90, 24))
    for degrees in (27, 33):
        yield check(f"rock/sand/slope/{degrees}", rock.sand_slope, fv(2, 24), degrees)
    for scheme in (fv(2, 201), fv(2, 603), dg(2, 41)):
        yield check(f"rock/bar/{scheme.name}/{scheme.cells[0]}", rock.broken_bar, scheme, 0.15)
    yield check("rock/kalthoff_winkler", rock.kalthoff_winkler, (fv(2, 108, 104), fv(2, 216, 208)))
    for material in ("aluminium", "aluminium_6061"):
        yield check(f"rock/crater/{material}", rock.aluminium_crater, fv(2, 192, 144), material)
    yield check("rock/crater/basalt", rock.basalt_crater, fv(2, 100, 80))


def paper_sizes() -> Iterator[Check]:
    """The cases of params/paper."""
    yield check("paper/plate", surfaces.plate, fv(2, 512, 256), tolerance=0.03, least_kept=0.9)
    yield check("paper/taylor_bar", surfaces.taylor_bar, fv(2, 512, 256), tolerance=0.02)
    yield check("paper/dam_break", surfaces.dam_break, dg(3, 128, 64), tolerance=0.03)
    adaptive = dg(3, 32, 16).refined(2, factor=3)
    yield check("paper/dam_break_adaptive", refinement.dam_break, adaptive, dg(3, 128, 64), tolerance=0.02)
    yield check("paper/explosion_voronoi", solids.explosion, fv(2, 288, 288).moving(), limit=0.007)
    yield check("paper/rotor_voronoi", solids.rotor, fv(2, 388, 388).moving(), limit=0.025)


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
        ("failing/sheet_on_polygons", draw_surface_experiment, 2542),
        ("failing/conducting_trace", draw_experiment_with_polygons, 13),
        ("failing/violent_conductor", draw_experiment_with_laws, 30070),
        ("failing/steady_heat", draw_experiment_with_loads, 60018),
        ("failing/capillary_sheet", draw_slow_experiment, 286),
        ("failing/coarse_drop", draw_slow_experiment, 5233),
        ("failing/hot_steam", draw_experiment_with_matter, 5028),
    ):
        yield check(f"seeds/{name}", sweep, seed, 1, draw)


GROUPS = (
    smooth_flow, viscosity_and_heat, shocks_and_solids, hard_cases, untuned_cases, invariance, interruptions,
    free_surfaces, energy_at_surfaces, interfaces, bodies_in_contact, separate_pieces, bodies_on_polygons,
    adaptive_meshes, moving_meshes,
    shapes_from_files, curved_geometry, obstacles, material_laws, library_water, sound_solids, loaded_cases,
    inlets_and_outlets, slanted_walls, moving_walls, coarse_surfaces, surface_tension, implicit_acoustics,
    hot_and_porous_matter, rock_and_sand, single_seeds, paper_sizes,
)
SUITE = [each for group in GROUPS for each in group()]
