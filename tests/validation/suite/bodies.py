"""The checks of several materials, drops, and hot and brittle matter, with their resolutions and targets."""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import product
from typing import Any

from validation.check import Check, check
from validation.checks import (contacts, drops, grains, invariants, materials, matter, rock, shock_tubes,
                               slow_flows, spectra, surface_energy)
from validation.scheme import Scheme, Settings, dg, fv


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
    yield check("grains/notch/fv2", grains.edge_notch, fv(2, 36, 60), 1 / 30)
    yield check("grains/notch/dg2", grains.edge_notch, dg(2, 8, 13), 1 / 33)
    yield check("grains/notch/voronoi", grains.edge_notch, fv(2, 24, 40).moving(), 1 / 20)
    for name, scheme in (("fv2", fv(2, 40, 40)), ("dg2", dg(2, 12, 12))):
        yield check(f"grains/fork/{name}", grains.fork, scheme, (0, 0.2, 0.5, 0.785))
        yield check(f"grains/fork/voronoi/{name}", grains.fork, scheme.moving(), (0, 0.2, 0.5, 0.785))
    yield check("grains/tube", grains.crushed_tube, fv(2, 84, 60))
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
    refined = slow_flows.implicit(8, 32).with_({"mesh.refinement.levels": 2})
    yield check("drops/rising/refined", drops.rising_bubble, refined, 1, (0.01, 0.01, 0.005))
    yield check("drops/rising/2", drops.rising_bubble, slow_flows.implicit(32, 128), 2, (0.015,))


def implicit_acoustics() -> Iterator[Check]:
    implicit = slow_flows.implicit
    yield check("slow/gresho", slow_flows.gresho, implicit(40, 40), (0.1, 1e-2, 1e-3, 1e-4), least_kept=0.98)
    yield check("slow/slosh", slow_flows.slosh, implicit(64, 64), limit=0.003, most_steps=400)
    yield check("slow/levels", slow_flows.order_across_levels, 32, least=1.9)
    yield check("slow/conduction", materials.conduction, implicit(200), tolerance=0.03)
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
    yield check("rock/kalthoff_winkler/level", rock.kalthoff_winkler, (fv(2, 108, 104), fv(2, 216, 208)))
    yield check("rock/kalthoff_winkler/turned", rock.turned_kalthoff_winkler, fv(2, 146, 146))
    for material in ("aluminium", "aluminium_6061"):
        yield check(f"rock/crater/{material}", rock.aluminium_crater, fv(2, 192, 144), material)
    yield check("rock/crater/basalt", rock.basalt_crater, fv(2, 100, 80))
