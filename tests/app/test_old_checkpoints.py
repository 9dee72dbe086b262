"""A checkpoint of every released format opens whole. The files in checkpoints/ are never written again."""

import shutil
from pathlib import Path

import numpy as np
import pytest

from support.results import Results, datasets
from support.runner import Runner, settings

FOLDER = Path(__file__).parent / "checkpoints"
FIXTURES = sorted(FOLDER.glob("*.h5"))
CARRIED_OBSTACLE = FOLDER / "piston.v2.h5"
TOTALS = ("mass", "momentum_x", "energy")


def case_of(fixture: Path) -> Path:
    return fixture.with_name(fixture.name.split(".")[0] + ".yaml")


def test_each_format_has_some() -> None:
    assert {path.suffixes[0] for path in FIXTURES} == {".v1", ".v2", ".v3", ".v4"}


@pytest.mark.parametrize("fixture", sorted({*FIXTURES} - {CARRIED_OBSTACLE}), ids=lambda path: path.name)
def test_keeps_every_number(panta: Runner, fixture: Path) -> None:
    old = datasets(fixture)
    stop = settings(f"time.max_steps={old['run/step'].item()}")
    new = datasets(panta.solve(case_of(fixture), *stop, "--restart", fixture, ranks=2).checkpoints[-1])
    if "run/tracers" in new:  # format 2 has a table for each
        for name, row in zip(new["run/tracer_names"].item().decode().split(), new["run/tracers"]):
            new[f"run/tracers/{name}"] = row[np.newaxis, :-1]
    for name, values in old.items():
        if name != "case" and not name.startswith("run/initial_totals/"):  # which may lose a floor
            # A troubled cell's polynomial is fitted anew, which may round otherwise on another processor.
            assert np.array_equal(new[name], values) or np.allclose(new[name], values, 1e-13, 1e-13), name


@pytest.mark.parametrize("fixture", FIXTURES, ids=lambda path: path.name)
def test_runs_on_to_the_end(panta: Runner, fixture: Path) -> None:
    results = panta.solve(case_of(fixture), "--restart", fixture)
    summary, last = results.summary, results.history[-1]
    assert summary["status"] == "finished"
    assert summary["job"]["first_step"] == datasets(fixture)["run/step"].item()
    for total in ("mass", "energy"):
        initial, final = summary["totals"]["initial"], summary["totals"]["final"]
        supplied = last[f"supplied_{total}"] if "supplied_mass" in (last.dtype.names or ()) else 0
        assert final[total] - final[f"void_{total}"] - supplied == pytest.approx(initial[total], rel=1e-12)


def test_a_carried_obstacle_gets_its_exact_shape(panta: Runner) -> None:
    """The piston's face ends at 0.31, and it has driven a shock into the gas."""
    last = panta.solve(case_of(CARRIED_OBSTACLE), "--restart", CARRIED_OBSTACLE)
    assert last.summary["bodies"]["piston"]["upper"][0] == pytest.approx(0.31, rel=1e-9)
    assert last.history[-1]["mass"] == pytest.approx(0.89 * 1.4, rel=1e-3)
    assert last.history[-1]["force_x_piston"] == pytest.approx(-1.941, rel=0.01)


def assert_true_totals(results: Results) -> None:
    """The slab begins with a mass of 0.33, a speed of 0.2, and a specific energy of 2 besides."""
    history, initial = results.history, results.summary["totals"]["initial"]
    expected = pytest.approx([0.33, 0.33 * 0.2, 0.33 * 2.02, 0.33 * 0.02], rel=1e-9)
    assert [history[name][0] for name in (*TOTALS, "kinetic_energy")] == expected
    assert [initial["mass"], initial["momentum"][0], initial["energy"], initial["kinetic_energy"]] == expected
    assert list(history["step"]) == list(range(results.summary["steps"] + 1))
    for name in TOTALS:
        kept = history[name] - history[f"supplied_{name}"] - history[f"void_{name}"]
        assert kept == pytest.approx(kept[0], rel=1e-13)


def test_the_history_so_far_loses_its_floor_once(panta: Runner) -> None:
    fixture = FOLDER / "loaded_slab.v2.h5"
    (panta.folder / "out").mkdir()
    shutil.copy(FOLDER / "loaded_slab.v2.history.csv", panta.folder / "out/history.csv")
    for _ in range(2):
        assert_true_totals(panta.solve(case_of(fixture), "--restart", fixture))
