"""Several bodies share the volumes, and act on each other only where they touch."""

from pathlib import Path

import numpy as np
import pytest

from panta_plot.folder import Folder
from support.runner import Runner, settings

FLIGHT = Path(__file__).parent / "cases/flight.yaml"
SOLID = "{density: 1, eos: {type: mie_gruneisen, sound_speed: 1, gamma: 1, slope: 1}, shear_speed: 0.6}"
GAS = "{density: 0.001, eos: {type: ideal_gas, gamma: 1.4}}"
SOLIDS = settings("material=null", f"materials={{a: {SOLID}, b: {SOLID}}}", "mesh.cells=[20, 20]")


@pytest.mark.parametrize("degrees", [0, 20, 45])
def test_slabs_do_not_act_before_they_touch(panta: Runner, degrees: int) -> None:
    """They are three cells apart, and meet at t = 7.5. Their corners are placed to half a cell."""
    height = f"(x - 0.513) * cos({degrees}*pi/180) + (y - 0.5) * sin({degrees}*pi/180)"
    velocity = f"[0.02 * cos({degrees}*pi/180), 0.02 * sin({degrees}*pi/180)]"
    inside = "hypot(x - 0.5, y - 0.5) < 0.4"
    regions = (
        f"{{material: a, where: '{inside} && {height} < -0.15', velocity: {velocity}}}, "
        f"{{material: b, where: '{inside} && {height} > 0'}}"
    )
    history = panta.solve(FLIGHT, *SOLIDS, *settings(f"initial=[{regions}]", "time.end=8.5")).history
    share = history["momentum_x_b"] / history["momentum_x_a"][0]
    assert np.abs(share[history["time"] < 6.25]).max() < (1e-9 if degrees == 0 else 1e-3)
    assert share[-1] > 0.5
    assert history["momentum_x"] - history["void_momentum_x"] == pytest.approx(
        history["momentum_x"][0], rel=1e-12
    )


def test_three_bodies_fill_each_volume_once(panta: Runner) -> None:
    regions = (
        "{material: gas}, {material: a, where: 'y < 0.3 + 0.2 * x'}, "
        "{material: b, where: 'hypot(x - 0.4, y - 0.62) < 0.2', velocity: [0.02, -0.03]}"
    )
    changes = settings(
        f"materials.gas={GAS}", "free_surface=null", "ambient_pressure=1e-4", f"initial=[{regions}]",
        "boundaries={all: wall}", "time.end=4", "output.every=0.25",
    )
    results = panta.solve(FLIGHT, *SOLIDS, *changes)
    totals = np.array([
        sum(snapshot.field(f"alpha_{body}") for body in ("a", "b", "gas"))
        for snapshot in Folder(results.folder).snapshots()
    ])
    assert totals.max() < 1 + 1e-12
    assert totals.mean() > 1 - 1e-5
    assert results.history["momentum_y_b"][-1] > 0


def test_a_block_leaves_a_rigid_obstacle_without_friction_at_its_angle(panta: Runner) -> None:
    changes = settings(
        "mesh.cells=[20, 20]", "obstacles.ramp={type: rigid, where: y < 0.6 - 0.5 * x}", "time.end=6",
        "initial=[{where: 'hypot(x - 0.45, y - 0.64) < 0.2', velocity: [0, -0.02]}]",
        f"material={SOLID}",
    )
    history = panta.solve(FLIGHT, *changes).history
    x, y = (history[f"momentum_{axis}"][-1] - history[f"momentum_{axis}"][0] for axis in "xy")
    assert x / y == pytest.approx(0.5, rel=0.01)
    assert y == pytest.approx(-2 * 0.8 * history["momentum_y"][0], rel=0.1)


def test_each_of_many_materials_keeps_its_own_mass_through_a_restart(panta: Runner) -> None:
    """They lie in a row and touch, and the first pushes the second."""
    names = [f"m{k}" for k in range(40)]
    regions = (
        f"{{material: {name}, where: x > {k / 40}, velocity: [{0.01 * (k == 0)}]}}" for k, name in enumerate(
            names
        )
    )
    changes = settings(
        "domain={lower: [0], upper: [1]}", "mesh.cells=[176]", "boundaries={all: wall}", "time.end=0.03",
        "material=null", f"materials={{{', '.join(f'{name}: {SOLID}' for name in names)}}}",
        f"initial=[{', '.join(regions)}]",
    )
    panta.run(FLIGHT, *changes, *settings("time.max_steps=3"))
    last = panta.solve(FLIGHT, *changes, "--restart", "auto").history[-1]
    assert [last[f"mass_{name}"] for name in names] == pytest.approx(40 * [1 / 40], rel=1e-5)
    assert last["momentum_x_m1"] > 1e-5
    assert last["momentum_x_m30"] == pytest.approx(0, abs=1e-15)


def test_too_many_pieces_are_refused_unless_they_are_bonded(panta: Runner) -> None:
    changes = settings(
        "domain={lower: [0], upper: [1]}", "mesh.cells=[8000]", "boundaries={all: wall}", "time.max_steps=1",
        "initial=[{where: sin(2 * pi * 1001 * x) > 0}]",
    )
    assert "has 1001 separate pieces" in panta.run(FLIGHT, *changes, status=2).error
    bond = settings("contact=[{between: [material, material], type: bonded}]")
    assert "pieces" not in panta.run(FLIGHT, *changes, *bond).stdout
