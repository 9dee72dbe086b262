"""The checks of scripts/validate on coarse grids, with bounds close to what those give."""

import os
from pathlib import Path

import pytest

from validation.check import Check, Trial, check
from validation.checks import (
    boundaries, invariants, kills, refinement, robustness, shock_tubes, solids, surfaces, transport, voronoi,
    vortex, waves,
)
from validation.program import Program
from validation.scheme import dg, fv

DIFFUSE = fv(2, 48, 24).with_({"free_surface.treatment": "diffuse", "boundaries.all": "wall"})
COARSE = [
    check("vortex/table/dg2", vortex.paper_error, 2, 20, factor=1.6),
    check("vortex/table/dg3", vortex.paper_error, 3, 10, factor=1.6),
    check("vortex/table/dg4", vortex.paper_error, 4, 10, factor=1.6),
    check("vortex/table/dg5", vortex.paper_error, 5, 10, factor=1.6),
    check("vortex/stability", vortex.stability, 3, 10, mu=1e-12, end=10, factor=0.35),
    check("vortex/untroubled", vortex.untroubled, 3, 32, end=0.2),
    check("vortex/order/fv2", vortex.finite_volume_order, 2, (40, 64), end=0.5),
    check("elastic_wave/1d", waves.elastic_order, 1, 5, (6, 12)),
    check("elastic_wave/2d", waves.elastic_order, 2, 3, (4, 8)),
    check("elastic_wave/3d", waves.elastic_order, 3, 2, (4, 6)),
    check("shear_wave/dg3/mild", transport.shear_wave, dg(3, 16), mu=1e-2, rho=1, limit=0.02),
    check("shear_wave/dg3/stiff", transport.shear_wave, dg(3, 16), mu=2e-6, rho=2, limit=0.02, stiff=True),
    check("shear_wave/fv2", transport.shear_wave, fv(2, 384), mu=5e-6, rho=1, limit=0.02, stiff=True),
    check("heat_wave/dg3", transport.heat_wave, dg(3, 16), kappa=1e-2, limit=0.02),
    check("heat_wave/fv2", transport.heat_wave, fv(2, 256), kappa=2e-4, limit=0.03, stiff=True),
    check("stokes/dg3", transport.stokes, dg(3, 40), mu=1e-3, limit=5e-5),
    check("stokes/fv2", transport.stokes, fv(2, 160), mu=1e-3, limit=1.2e-4),
    check("viscous_shock", transport.viscous_shock, dg(3, 60), limit=0.0015, end=0.03),
    check("cavity", transport.cavity, dg(3, 5, 5), limit=0.045, end=5),
    check("toro/1/dg1", shock_tubes.toro, 1, dg(1, 200), limit=0.005),
    check("toro/2/dg2", shock_tubes.toro, 2, dg(2, 60), limit=0.02),
    check("toro/2/fv3", shock_tubes.toro, 2, fv(3, 200), limit=0.02),
    check("toro/3/dg3", shock_tubes.toro, 3, dg(3, 120), limit=0.01),
    check("toro/4/dg5", shock_tubes.toro, 4, dg(5, 80), limit=0.01),
    check("toro/5/fv2", shock_tubes.toro, 5, fv(2, 400), limit=0.01),
    check("plastic_piston/dg3", solids.plastic_piston, dg(3, 80), speed_limit=0.006, stress_limit=0.004),
    check("plastic_piston/fv2", solids.plastic_piston, fv(2, 300), speed_limit=0.006, stress_limit=0.004),
    check("explosion/dg3", solids.explosion, dg(3, 16, 16), limit=0.014),
    check("explosion/fv2", solids.explosion, fv(2, 56, 56), limit=0.025),
    check("rotor", solids.rotor, dg(3, 24, 24), limit=0.028),
    check("density_jump", robustness.finishes, "density_jump", dg(3, 50)),
    check("sedov/dg2", robustness.finishes, "sedov", dg(2, 12, 12)),
    check("double_mach/dg2", robustness.finishes, "double_mach", dg(2, 24, 8)),
    check("double_mach/fv2", robustness.finishes, "double_mach", fv(2, 60, 20)),
    check("explosion_3d/dg2", robustness.finishes, "explosion_3d", dg(2, 5, 5, 5)),
    check("explosion_3d/fv2", robustness.finishes, "explosion_3d", fv(2, 12, 12, 12)),
    check("sod_3d/fv2", refinement.shock_tube_3d, fv(2, 4, 8, 4)),
    check("strong_inflow/fv2", boundaries.strong_inflow, fv(2, 100, 1)),
    check("strong_inflow/dg3", boundaries.strong_inflow, dg(3, 50, 1), delay=0.0317),
    check("strong_inflow/voronoi", boundaries.strong_inflow, fv(2, 100, 6).moving(), delay=0.0317),
    check("open_pulse/dg2", boundaries.open_pulse, dg(2, 8, 8), limit=1e-3),
    check("open_pulse/voronoi/dg2", boundaries.open_pulse, dg(2, 8, 8).moving(), limit=1e-3),
    check("open_pulse/voronoi/fv2", boundaries.open_pulse, fv(2, 16, 16).moving(), limit=1e-3),
    check("atmosphere/fv2", boundaries.atmosphere, fv(2, 48), limit=1e-3),
    check("atmosphere/voronoi/fv2", boundaries.atmosphere, fv(2, 48, 6).moving(), limit=1e-3),
    check("atmosphere/voronoi/fv3", boundaries.atmosphere, fv(3, 48, 6).moving(), limit=1e-3),
    check("atmosphere/order/fv2", boundaries.atmosphere_order, (fv(2, 48), fv(2, 96))),
    check("atmosphere/order/fv3", boundaries.atmosphere_order, (fv(3, 48), fv(3, 96))),
    *(check(f"fast_stream/fv{n}", robustness.fast_stream, fv(n, 24, 24)) for n in (1, 2, 4)),
    check("plane_shock", robustness.plane_shock, dg(2, 50, 5), limit=0.01),
    check("taylor_green", transport.taylor_green, fv(2, 32, 32), least_kept=0.78, end=1),
    check("small_hot_spot/dg3", robustness.small_hot_spot, dg(3, 8, 8)),
    check("small_hot_spot/fv2", robustness.small_hot_spot, fv(2, 8, 8)),
    check("hot_release", robustness.hot_release, dg(3, 5, 4, 3)),
    check("hypervelocity", robustness.hypervelocity, fv(2, 120, 60)),
    check("conservation/smooth", invariants.smooth_conservation, dg(3, 12, 10), limit=1e-12),
    check("conservation/shock/dg3", invariants.shock_conservation, dg(3, 12, 10), ranks=3, limit=1e-12),
    check("conservation/shock/fv2", invariants.shock_conservation, fv(2, 24, 20), ranks=3, limit=1e-12),
    check("rescaling/dg3", invariants.rescaling, dg(3, 12, 10), limit=1e-8),
    check("rescaling/fv2", invariants.rescaling, fv(2, 24, 20), limit=1e-8),
    check("same_bits/dg2", invariants.same_bits, dg(2, 12, 10), rank_counts=(3,)),
    check("same_bits/fv2", invariants.same_bits, fv(2, 24, 20), rank_counts=(3,)),
    check("kills/refinement", kills.same_bits, "periodic_blast", dg(2, 4, 3).refined(1), end=0.16, kills=3),
    check("plate", surfaces.plate, fv(2, 60, 30), tolerance=0.035, least_kept=0.88),
    check("taylor_bar/sharp", surfaces.taylor_bar, fv(2, 40, 20), tolerance=0.02, floor=1e-4),
    check("taylor_bar/diffuse", surfaces.taylor_bar, DIFFUSE, tolerance=0.03),
    check("dam_break", surfaces.dam_break, dg(2, 12, 6), tolerance=0.02),
    check("reflection/dg3", surfaces.reflection, dg(3, 51), tolerance=0.02),
    check("reflection/fv2", surfaces.reflection, fv(2, 401), tolerance=0.02),
    check("lake_at_rest/dg2", surfaces.lake_at_rest, dg(2, 2, 8), limit=4e-4),
    check("lake_at_rest/fv2", surfaces.lake_at_rest, fv(2, 4, 24), limit=2e-4),
    check("uniform_flight", surfaces.uniform_flight, fv(2, 32, 32), speed=1),
    check("spinning_disc", surfaces.spinning_disc, fv(2, 24, 24), least_kept=0.93),
    check("cylinder_impact", surfaces.cylinder_impact, fv(1, 16, 8, 8)),
    check("small_body_memory", surfaces.small_body_memory, dg(2, 28, 28, 28), limit=0.15),
    check("same_bits/surface/dg2", invariants.same_bits, dg(2, 8, 4).refined(1, 3), (3,), "dam_break", 0.1),
    check("same_bits/surface/fv2", invariants.same_bits, fv(2, 24, 12).refined(1), (2,), "dam_break", 0.1),
    check("same_bits/refinement", invariants.same_bits, dg(2, 4, 3).refined(2), (5,)),
    check("refinement/uniform/dg2", refinement.uniform_state, dg(2, 6, 5), factor=3),
    check("refinement/uniform/fv3", refinement.uniform_state, fv(3, 12, 10), factor=2),
    check("refinement/conservation/dg2", refinement.conservation, dg(2, 6, 5), 2, 2, 1e-12),
    check("refinement/conservation/fv2", refinement.conservation, fv(2, 16, 12), 2, 2, 1e-12),
    check("refinement/order/dg3", refinement.vortex_order, (dg(3, 8, 8), dg(3, 16, 16)), factor=3, end=0.5),
    check("refinement/explosion", refinement.explosion, fv(2, 8, 8), fv(2, 64, 64), time_limit=None),
    check("refinement/balance", refinement.balance, fv(2, 8, 8), ranks=4, end=0.05),
    check("voronoi/uniform", voronoi.uniform_state, fv(2, 12, 12), end=2.5, least_flips=1000, limit=1e-12),
    check("voronoi/order", voronoi.vortex_order, (dg(2, 16, 16), dg(2, 28, 28)), voronoi.STIFF),
    check("voronoi/long", voronoi.long_vortex, dg(2, 14, 14), end=20, limit=0.05),
    check("voronoi/contact", voronoi.carried_contact, dg(2, 12, 12), end=0.5),
    check("voronoi/explosion", solids.explosion, fv(2, 40, 40).moving(), limit=0.034),
    check("voronoi/taylor_bar", voronoi.taylor_bar, fv(2, 40, 20), tolerance=0.04),  # a cell is 3.3%
    check("voronoi/same_bits/dg2", invariants.same_bits, dg(2, 10, 10).moving(), (3,)),
    check("voronoi/same_bits/surface", invariants.same_bits, fv(2, 24, 12).moving(), (2,), "dam_break", 0.3),
    check("voronoi/plate", surfaces.plate, fv(2, 50, 25).moving(), tolerance=0.1, least_kept=0.89),
    check("voronoi/same_bits/solid", invariants.same_bits, fv(2, 30, 15).moving(), (2,), "taylor_bar", 800),
    check("voronoi/kills", kills.same_bits, "periodic_blast", dg(1, 8, 8).moving(), end=0.5, kills=3),
]


@pytest.mark.parametrize("coarse", COARSE, ids=lambda coarse: coarse.name)
def test_meets_its_bounds(coarse: Check, tmp_path: Path) -> None:
    results = list(coarse.function(Trial(Program(Path(os.environ["PANTA"])), tmp_path)))
    assert results
    assert [result for result in results if not result.passed] == []
