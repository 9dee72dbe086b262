"""Totals and errors count the bodies, and neither the void nor an obstacle."""

import pytest
from cases import SLABS, WAVE

from support.runner import Runner, settings

# A fifth of the box, whose specific energy is γ p∞ / ((γ − 1) ρ) = 1.
SLAB = [WAVE, *settings(
    "domain={lower: [0, 0], upper: [1, 1]}", "mesh.cells=[10, 6]", "free_surface={}", "output={}", "exact={}",
    "material={density: 2, eos: {type: stiffened_gas, gamma: 2, stiffness: 1}}", "time.end=0.05",
    "initial=[{where: x > 0.4 && x < 0.6, density: 2, pressure: 0, velocity: [0.5, 0]}]",
)]
SCHEMES = pytest.mark.parametrize(
    "scheme",
    [
        settings(f"mesh.type={mesh}", f"scheme={{method: {method}, degree: 1}}")
        for mesh in ("cartesian", "voronoi") for method in ("dg", "fv")
    ],
    ids=" ".join,
)
SAMPLING = 5e-3  # of the initial region, on polygons


@SCHEMES
def test_a_sharp_surface_has_no_floor(panta: Runner, scheme: list[str]) -> None:
    pushed = [*SLAB, *scheme, *settings("sources=[{force: [0, 3]}]")]
    results = panta.solve(*pushed)
    first, last = results.history[0], results.history[-1]
    mass = first["mass"]
    assert mass == first["body_mass"] == pytest.approx(0.4, rel=SAMPLING)
    assert first["momentum_x"] == pytest.approx(0.5 * mass, rel=1e-12)
    assert first["kinetic_energy"] == pytest.approx(0.125 * mass, rel=1e-12)
    assert first["energy"] == pytest.approx(1.125 * mass, rel=1e-12)
    impulse = 3 * mass / 2 * 0.05
    assert [last["momentum_y"], last["supplied_momentum_y"]] == pytest.approx([impulse] * 2, rel=1e-4)
    body = results.summary["bodies"]["material"]
    assert (body["mass"], body["momentum"][1]) == (last["mass"], last["momentum_y"])


@SCHEMES
def test_errors_leave_out_the_void(panta: Runner, scheme: list[str]) -> None:
    """Only α has a meaning there. The exact density is off by 1 in the slab, and not a number far from it."""
    exact = "exact={density: 3 + 0 * sqrt(0.4 - abs(x - 0.5)), velocity_x: 0.5, alpha: 0}"
    errors = panta.solve(*SLAB, *scheme, *settings(exact)).summary["errors"]
    assert errors["density"] == pytest.approx({"L1": 0.2, "L2": 0.2**0.5, "Linf": 1}, rel=0.03)
    assert errors["velocity_x"]["Linf"] < 1e-9
    assert errors["alpha"]["L1"] == pytest.approx(0.2 * 0.99 + 0.8 * 0.01, rel=0.03)


def test_errors_leave_out_obstacles(panta: Runner) -> None:
    changes = settings(
        "obstacles.lid.where=y > 0.9", "time.end=0", "exact={velocity_y: 1, alpha_lid: 0}"
    )
    errors = panta.solve(SLABS, *changes).summary["errors"]
    assert errors["velocity_y"] == pytest.approx({"L1": 0.7, "L2": 0.7**0.5, "Linf": 1}, rel=1e-6)
    assert errors["alpha_lid"]["L1"] == pytest.approx(0.1, rel=1e-6)


@pytest.mark.parametrize("below", ["<", "<="])
def test_a_region_that_ends_on_a_face_fills_no_cut_cell_beyond(panta: Runner, below: str) -> None:
    """A triangle of water on a slope, up to y = 0.5."""
    pool = settings("mesh.cells=[8, 8]", "scheme={method: fv}", "obstacles={bed: {where: y < 0.7 * x}}",
                    "boundaries={all: wall}", f"initial=[{{where: y {below} 0.5, density: 2, pressure: 0}}]",
                    )
    assert panta.solve(*SLAB, *pool).history[0]["mass"] == pytest.approx(0.5**2 / 0.7, rel=1e-3)
