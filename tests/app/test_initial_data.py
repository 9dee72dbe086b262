"""The amount of material that the regions give, against the volumes of their shapes."""

import math

import pytest

from support.runner import Runner

CASE = """
domain: {{lower: {lower}, upper: {upper}, geometry: {geometry}}}
mesh: {{type: {mesh}, cells: {cells}}}
scheme: {scheme}
material: {{density: 1, eos: {{type: stiffened_gas, gamma: 2, stiffness: 1}}}}
free_surface: {{}}
initial: [{region}]
boundaries: {{all: wall}}
time: {{end: 1e-9}}
output: {{snapshots: false}}
"""
FV, DG = "{method: fv}", "{method: dg, degree: 3}"


def mass_of(
    panta: Runner, region: str, scheme: str, dimension: int, geometry: str = "planar", mesh: str = "cartesian"
) -> float:
    case = panta.folder / "case.yaml"
    case.write_text(CASE.format(
        lower=[0] * dimension, upper=[1] * dimension, cells=[5] * dimension, geometry=geometry, scheme=scheme,
        region=region, mesh=mesh,
    ))
    return panta.solve(case).summary["bodies"]["material"]["mass"]


@pytest.mark.parametrize("scheme, dimension", [(FV, 2), (DG, 2), (FV, 3), (DG, 3)])
@pytest.mark.parametrize("where, volume, tolerance", [
    ("abs(x - 0.5) < 0.2137 && abs(y - 0.47) < 0.1713", 4 * 0.2137 * 0.1713, 2e-4),
    ("abs(y - 0.3 - 0.31*x) < 0.013", 0.026, 2e-4),
    ("(x - 0.5)^2 + (y - 0.48)^2 < 0.09", 0.09 * math.pi, 5e-4),
    ("x < 0.4 + 0.001*y", 0.4005, 5e-5),
    ("x < 3/7 && y < 0.6", 1.8 / 7, 1e-4),
], ids=["box", "sheet", "disc", "ripple", "on_faces"])
def test_a_body_has_its_volume(
    panta: Runner, scheme: str, dimension: int, where: str, volume: float, tolerance: float
) -> None:
    assert mass_of(panta, f'{{where: "{where}"}}', scheme, dimension) == pytest.approx(volume, rel=tolerance)


@pytest.mark.parametrize("scheme", [FV, "{method: dg, degree: 2}"])
def test_a_ripple_counts_on_polygons(panta: Runner, scheme: str) -> None:
    mass = mass_of(panta, "{where: x < 0.4 + 0.001*y}", scheme, 2, mesh="voronoi")
    assert mass == pytest.approx(0.4005, rel=2e-5)


def test_a_box_on_the_faces_of_subcells_leaves_no_sliver(panta: Runner) -> None:
    assert mass_of(panta, "{where: x < 3/7 && y < 4/7}", DG, 3) == pytest.approx(12 / 49, rel=1e-13)


def test_a_revolved_body_has_its_volume(panta: Runner) -> None:
    mass = mass_of(panta, "{where: (x - 0.5)^2 + y^2 < 0.09}", DG, 2, "axisymmetric")
    assert mass == pytest.approx(0.036 * math.pi, rel=1e-4)


def test_a_jump_within_a_region_is_found_in_a_cut_cell(panta: Runner) -> None:
    region = '{where: y < 0.19, density: "x < 0.3125 ? 2 : 1"}'
    assert mass_of(panta, region, FV, 3) == pytest.approx(0.19 * 1.3125, rel=1e-4)


def test_a_formula_is_not_asked_beyond_its_region(panta: Runner) -> None:
    region = "{where: x^2 + y^2 > 0.01, density: 1 + 1e-9 * sqrt(x^2 + y^2 - 0.01)}"
    assert mass_of(panta, region, FV, 3) == pytest.approx(1 - 0.0025 * math.pi, rel=1e-4)
