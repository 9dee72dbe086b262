"""The checks away from surfaces, with their resolutions and targets."""

from collections.abc import Iterator
from itertools import product

from validation.check import Check, check
from validation.checks import (boundaries, failure, flows, invariants, kills, laws, loads, refinement,
                               robustness, shock_tubes, slow_flows, slurm, solids, surfaces, transport,
                               voronoi, vortex, water, waves)
from validation.scheme import Scheme, dg, fv
from validation.tables import reference

# Two grids for each dimension and degree. The finer one keeps the error well above the nonlinear terms
# and round-off, which are each about 1e-7 of the wave. The 1D case holds two wavelengths.
ELASTIC_GRIDS = {
    1: {1: (32, 64), 2: (24, 48), 3: (12, 24), 4: (8, 16), 5: (6, 12), 6: (3, 6), 7: (3, 5)},
    2: {1: (16, 32), 2: (12, 24), 3: (6, 12), 4: (4, 8), 5: (3, 6)},
    3: {1: (8, 16), 2: (6, 12), 3: (4, 8), 4: (3, 6)},
}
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


def paper_sizes() -> Iterator[Check]:
    """The cases of params/paper."""
    yield check("paper/plate", surfaces.plate, fv(2, 512, 256), tolerance=0.03, least_kept=0.9)
    yield check("paper/taylor_bar", surfaces.taylor_bar, fv(2, 512, 256), tolerance=0.02)
    yield check("paper/dam_break", surfaces.dam_break, dg(3, 128, 64), tolerance=0.03)
    adaptive = dg(3, 32, 16).refined(2, factor=3)
    yield check("paper/dam_break_adaptive", refinement.dam_break, adaptive, dg(3, 128, 64), tolerance=0.02)
    yield check("paper/explosion_voronoi", solids.explosion, fv(2, 288, 288).moving(), limit=0.007)
    yield check("paper/rotor_voronoi", solids.rotor, fv(2, 388, 388).moving(), limit=0.025)
