"""The checks of free surfaces and walls, with their resolutions and targets."""

from collections.abc import Iterator
from itertools import product

from validation.check import Check, check
from validation.checks import (cut_surfaces, geometry, invariants, shapes, spectra, surface_energy, surfaces,
                               walls)
from validation.combinations.experiments import draw_experiment
from validation.combinations.surfaces import draw_surface_experiment
from validation.scheme import dg, fv
from validation.suite.bulk import both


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
    for cells in (56, 112):
        yield check(f"walls/sphere/{cells}", walls.sphere, fv(2, cells, cells), pressure_tolerance=0.03,
                    distance_tolerance=0.08)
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
    yield check("walls/crossed_sides", cut_surfaces.crossed_sides, fv(2, 16, 16), cases=40)
    yield check("walls/open_tap/filled/880151", cut_surfaces.drawn_tap, draw_experiment, 880151)
    for seed in (31195, 60043):
        yield check(f"walls/open_tap/surfaces/{seed}", cut_surfaces.drawn_tap, draw_surface_experiment, seed)
    for name, draw in (("fractions", spectra.draw_random_fractions), ("obstacles", spectra.draw_obstacles)):
        yield check(f"walls/spectra/{name}", spectra.growth, first_seed=0, cases=100, draw=draw)
