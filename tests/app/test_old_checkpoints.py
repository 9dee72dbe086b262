"""A checkpoint of every released format opens whole. The files in checkpoints/ are never written again."""

from pathlib import Path

import numpy as np
import pytest

from support.results import datasets
from support.runner import Runner, settings

FIXTURES = sorted((Path(__file__).parent / "checkpoints").glob("*.h5"))


def case_of(fixture: Path) -> Path:
    return fixture.with_name(fixture.name.split(".")[0] + ".yaml")


def test_there_are_some() -> None:
    assert len(FIXTURES) >= 3


@pytest.mark.parametrize("fixture", FIXTURES, ids=lambda path: path.name)
def test_keeps_every_number(panta: Runner, fixture: Path) -> None:
    old = datasets(fixture)
    stop = settings(f"time.max_steps={old['run/step'].item()}")
    new = datasets(panta.solve(case_of(fixture), *stop, "--restart", fixture, ranks=2).checkpoints[-1])
    for name, values in old.items():
        if name != "case":
            # A troubled cell's polynomial is fitted anew, which may round otherwise on another processor.
            assert np.array_equal(new[name], values) or np.allclose(new[name], values, 1e-13, 1e-13), name


@pytest.mark.parametrize("fixture", FIXTURES, ids=lambda path: path.name)
def test_runs_on_to_the_end(panta: Runner, fixture: Path) -> None:
    summary = panta.solve(case_of(fixture), "--restart", fixture).summary
    assert summary["status"] == "finished"
    assert summary["job"]["first_step"] == datasets(fixture)["run/step"].item()
    for total in ("mass", "energy"):
        initial, final = summary["totals"]["initial"], summary["totals"]["final"]
        assert final[total] - final[f"void_{total}"] == pytest.approx(initial[total], rel=1e-12)
