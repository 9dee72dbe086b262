"""Bodies that cross the cells keep their shape, and obstacles are no bodies."""

from pathlib import Path

import numpy as np
import pytest

from panta_plot.folder import Folder
from support.results import Results
from support.runner import Runner, settings
from validation import PARAMS

FLIGHT = Path(__file__).parent / "cases/flight.yaml"


def cut_cells(results: Results) -> int:
    alpha = Folder(results.folder).snapshots()[-1].scalar("alpha")
    return int(np.sum(np.minimum(alpha, 1 - alpha) > 1.1e-8))


def test_a_slab_gains_no_mass_at_an_open_side_and_leaves_no_trail(panta: Runner) -> None:
    results = panta.solve(FLIGHT)
    assert results.history["mass"] == pytest.approx(results.history["mass"][0], rel=1e-9)
    assert cut_cells(results) == 2 * 8


@pytest.mark.parametrize("mesh", ["{cells: [24, 24]}", "{cells: [24, 24], type: voronoi, motion: fixed}"])
def test_a_disc_in_flight_stays_sharp(panta: Runner, mesh: str) -> None:
    """Its rim is 38 cells long."""
    disc = settings(
        f"mesh={mesh}", "boundaries={all: periodic}", "initial.0.where=hypot(x - 0.5, y - 0.5) < 0.25"
    )
    assert cut_cells(panta.solve(FLIGHT, *disc)) < 2 * 38


def test_a_speck_beside_a_block_falls_and_lands(panta: Runner) -> None:
    """Free fall takes it to a speed of 0.15."""
    where = "(x < 0.37 && y < 0.9) || (abs(x - 0.41) < 0.002 && abs(y - 0.8) < 0.01)"
    results = panta.solve(FLIGHT, *settings(
        f"initial=[{{where: {where}}}]", "boundaries={all: wall}", "gravity=[0, -0.014]", "time.end=40",
    ))
    last = Folder(results.folder).snapshots()[-1]
    assert np.abs(last.field("velocity")).max() < 0.15
    assert results.history["dt"][1:-2].min() > 0.8 * results.history["dt"].max()


@pytest.mark.parametrize("degree", [1, 2, 3])
def test_the_triangles_beside_the_bulk_are_stable(panta: Runner, degree: int) -> None:
    """The whole wave has the energy 0.0025."""
    scheme = f"scheme={{method: dg, degree: {degree}}}"
    changes = settings("mesh={type: voronoi, cells: [12, 9]}", scheme, f"time.end={0.03 / degree}")
    assert panta.solve(PARAMS / "slosh.yaml", *changes).history["kinetic_energy"].max() < 2e-4


def posts(count: int, kind: str) -> list[str]:
    entries = (
        f"p{k}: {{type: {kind}, where: 'hypot(x - {(k + 0.5) / 17}, y - 0.5) < 0.02'}}" for k in range(count)
    )
    return settings(
        f"obstacles={{{', '.join(entries)}}}", "initial=[{velocity: [0, 0.01]}]", "free_surface=null",
        "mesh.cells=[51, 34]", "time.end=0.05",
    )


@pytest.mark.parametrize("kind", ["wall", "rigid"])
def test_sixteen_obstacles_each_feel_the_same_force(panta: Runner, kind: str) -> None:
    last = panta.solve(FLIGHT, *posts(16, kind)).history[-1]
    assert last["force_y_p8"] > 1e-5
    assert [last[f"force_y_p{k}"] for k in range(3, 13)] == pytest.approx(10 * [last["force_y_p8"]], rel=1e-3)
    assert last["force_y_p15"] == pytest.approx(last["force_y_p0"], rel=1e-6)


def test_too_many_obstacles_are_refused(panta: Runner) -> None:
    assert "at most 16" in panta.run(FLIGHT, *posts(17, "wall"), status=2).error


@pytest.mark.parametrize("scheme, cells, angle", [
    ("{method: fv}", [20, 32], 0.3), ("{method: fv, degree: 3}", [27, 27], 1), ("{degree: 1}", [9, 9], 0.785),
])
def test_noise_dies_away_along_a_slanted_seam(panta: Runner, scheme: str, cells: list, angle: float) -> None:
    """Its corners are the stiffest volumes of the band, and in a gas at rest sound has the whole step."""
    turn = f"cos({angle}) * (x - 0.511) + sin({angle}) * (y - 0.517)"
    across = f"cos({angle}) * (y - 0.517) - sin({angle}) * (x - 0.511)"
    energy = panta.solve(PARAMS / "explosion.yaml", *settings(
        "domain={lower: [0, 0], upper: [1, 1]}", f"mesh={{cells: {cells}}}", f"scheme={scheme}",
        "boundaries={all: wall}", "output={snapshots: false}", "time={end: 100, max_steps: 400}",
        f"obstacles.vessel.where=(({turn}) / 0.42)^2 + (({across}) / 0.27)^2 > 1",
        "initial=[{pressure: 0.6, velocity: [1e-5 * sin(91*x*y + 40*x), 1e-5 * cos(77*x*x + 50*y)]}]",
    )).history["kinetic_energy"]
    assert energy.max() == energy[0]
