"""Runs that go on, but must say what they met."""

import pytest
from cases import WAVE

from support.runner import Runner, settings
from validation import PARAMS

PLANE = settings("domain={lower: [-1, -1], upper: [1, 1]}", "mesh.cells=[12, 12]")


@pytest.mark.parametrize("mesh", ["cartesian", "voronoi"])
@pytest.mark.parametrize("where", ["x > 2", "(x - 0.53)^2 + (y - 0.52)^2 < 1e-14"])
def test_a_region_that_is_never_hit_is_named(panta: Runner, mesh: str, where: str) -> None:
    case = [PARAMS / "small_hot_spot.yaml", *settings(f"mesh={{type: {mesh}, cells: [8, 8]}}"), "--check"]
    assert "not in the initial state" not in panta.run(*case).stderr
    (warning,) = panta.run(*case, *settings(f"initial.1.where={where}"), ranks=2).stderr.splitlines()
    assert "initial.1" in warning and "not in the initial state" in warning


@pytest.mark.parametrize("mesh", ["cartesian", "voronoi"])
def test_the_tensile_limit_is_counted_and_named_once(panta: Runner, mesh: str) -> None:
    parting = settings(f"mesh.type={mesh}", "initial=[{velocity: [0.5 * sin(pi * x), 0]}]")
    run = panta.run(PARAMS / "hot_release.yaml", *PLANE, *parting, "--output", "out")
    assert run.stderr.count("tensile limit") == 1
    assert panta.results().summary["at_tensile_limit"] > 0


def test_a_braked_mesh_is_counted_and_named_once(panta: Runner) -> None:
    run = panta.run(PARAMS / "strong_inflow.yaml", *settings("mesh.type=voronoi"), "--output", "out")
    assert run.stderr.count("slowed the moving mesh") == 1
    assert 0 < panta.results().summary["braked_steps"] <= panta.results().summary["steps"]


@pytest.mark.parametrize("shear_speed, pressure, warnings", [(0, "1 + t", 1), (0, "1 + x", 0), (1, "2", 0)])
def test_a_fluid_between_two_pressures_in_a_corner_is_named(
    panta: Runner, shear_speed: float, pressure: str, warnings: int
) -> None:
    sides = f"x_lower: {{type: traction, pressure: {pressure}}}, y_lower: {{type: traction, pressure: 1}}"
    chosen = settings(f"boundaries={{all: wall, {sides}}}", f"material.shear_speed={shear_speed}")
    chosen += settings("domain={lower: [0, 0], upper: [1, 1]}")
    assert panta.run(PARAMS / "explosion.yaml", *chosen, "--check").stderr.count("rush around") == warnings


@pytest.mark.parametrize("case, change, words", [
    ("geometry/wedge", "obstacles.wedge.type=no_slip", "cannot stick"),
    ("geometry/wedge", "obstacles.wedge.where=y < 0.2 * (x - t)", "give it a velocity"),
    ("cantilever", "sources=[{at: [1.09, 0], heat: 1}]", "lies in the void"),
    ("cantilever", "boundaries.y_upper={type: traction, pressure: 1}", "nothing bears its load"),
    ("laws/taylor_anvil", "time.end=80", "seems not to be"),
])
def test_what_cannot_be_meant_is_named(panta: Runner, case: str, change: str, words: str) -> None:
    assert panta.run(PARAMS / f"{case}.yaml", "--check").stderr == ""
    assert words in panta.run(PARAMS / f"{case}.yaml", *settings(change), "--check").stderr


def test_a_load_that_material_bears_draws_no_warning(panta: Runner) -> None:
    loads = settings("sources=[{at: [1, 0.05], heat: 1}]", "boundaries.x_lower={type: traction, pressure: 1}")
    assert panta.run(PARAMS / "cantilever.yaml", *loads, "--check").stderr == ""


def test_a_calm_run_has_nothing_to_say(panta: Runner) -> None:
    assert panta.run(WAVE, "--output", "out").stderr == ""
    assert panta.results().summary["at_tensile_limit"] == panta.results().summary["braked_steps"] == 0


@pytest.mark.parametrize("change, warnings", [
    ("title=Divided", 0), ("mesh.type=voronoi", 0), ("boundaries.x_lower=absorbing", 1),
    ("contact=[{between: [material, material], type: bonded}]", 0),
])
def test_a_fork_that_will_weld_is_named_once(panta: Runner, change: str, warnings: int) -> None:
    run = panta.run(PARAMS / "materials/fork.yaml", *settings(change, "time.end=1.2"), "--output", "out")
    assert run.stderr.count("are about to meet") == warnings
