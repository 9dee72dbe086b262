"""Which checkpoint a restart takes, what it may change, and what becomes of the folder."""

import shutil
from pathlib import Path

import h5py
import pytest
from cases import BLAST, WAVE

from support.results import Results, datasets
from support.runner import Runner, settings

CASE = [WAVE, *settings("checkpoint={every: 0.08, keep: 9}")]
RESTART = [*CASE, "--output", "out", "--restart", "auto"]


@pytest.fixture(scope="module")
def undisturbed(shared_panta: Runner) -> Results:
    return shared_panta.solve(*CASE)


@pytest.fixture
def results(panta: Runner, undisturbed: Results) -> Results:
    """A finished run of this test's own."""
    return Results(shutil.copytree(undisturbed.folder, panta.folder / "out"))


def flip_a_bit_of_the_state(path: Path) -> None:
    tables = datasets(path)
    name = max((name for name in tables if name != "case"), key=lambda name: tables[name].nbytes)
    content = bytearray(path.read_bytes())
    content[content.index(tables[name].tobytes()) + 40] ^= 1
    path.write_bytes(content)


def test_a_finished_run_is_left_alone(panta: Runner, results: Results) -> None:
    before = results.files()
    assert "nothing to do" in panta.run(*RESTART).stdout
    assert results.files() == before


def test_a_missing_summary_is_made_up_for(panta: Runner, results: Results, undisturbed: Results) -> None:
    (results.folder / "summary.json").unlink()
    panta.run(*RESTART)
    assert results.differences(undisturbed) == []


def test_damaged_checkpoints_are_passed_over(panta: Runner, results: Results, undisturbed: Results) -> None:
    *_, sound, corrupt, truncated = results.checkpoints
    flip_a_bit_of_the_state(corrupt)
    truncated.write_bytes(truncated.read_bytes()[:-100])
    run = panta.run(*RESTART, ranks=2)
    first, second = run.stderr.splitlines()
    assert truncated.name in first and "truncated" in first
    assert corrupt.name in second and "checksum" in second
    assert sound.name in run.stdout
    assert results.differences(undisturbed) == []


def test_without_a_sound_checkpoint_the_run_is_refused(panta: Runner, results: Results) -> None:
    for path in results.checkpoints:
        flip_a_bit_of_the_state(path)
    before = results.files()
    assert "no sound one" in panta.run(*RESTART, status=4).error
    assert "checksum" in panta.run(*CASE, "--restart", results.checkpoints[0], status=4).error
    assert results.files() == before
    shutil.rmtree(results.folder / "checkpoints")
    assert "no sound one" in panta.run(*RESTART, status=4).error


def test_a_newer_format_is_refused_and_not_passed_over(panta: Runner, results: Results) -> None:
    with h5py.File(results.checkpoints[-1], "r+") as file:
        file.attrs["panta_checkpoint_version"] = 77
    assert "format version 77" in panta.run(*RESTART, status=2).error


@pytest.mark.parametrize(
    "change, key",
    [
        ("material.eos.gamma=1.6", "material.eos.gamma"),
        ("mesh.cells=[12]", "mesh.cells"),
        ("scheme.degree=2", "scheme.degree"),
        ("constants.amplitude=0.1", "initial.0.density"),
        ("time.end=0.1", "time.end"),
    ],
)
def test_a_change_that_cannot_apply_is_named(panta: Runner, results: Results, change: str, key: str) -> None:
    before = results.files()
    assert key in panta.run(*RESTART, "--set", change, status=2).error
    assert results.files() == before


def test_the_end_and_the_output_may_change(panta: Runner, results: Results) -> None:
    changes = ["constants.duration=0.6", "output.every=0.25", "output.probes.new=[0.1]", "title=More"]
    panta.run(*RESTART, *settings(*changes, "time.cfl=0.5", "exact.pressure=1"))
    assert [entry["time"] for entry in results.series] == [0, 0.1, 0.2, 0.3, 0.5, 0.6]
    times = list(results.history["time"])
    assert list(results.table("probes/middle.csv")["time"]) == times
    assert list(results.table("probes/new.csv")["time"]) == times[times.index(0.3):]
    assert results.summary["errors"].keys() == {"density", "pressure"}


def test_an_older_checkpoint_rewinds_the_folder(panta: Runner, results: Results) -> None:
    shorter = [*CASE, *settings("time.end=0.15")]
    later = [path.name + ".unused" for path in results.checkpoints[1:]]
    panta.solve(*shorter, "--restart", results.checkpoints[0])
    assert results.differences(panta.solve(*shorter, output="direct")) == []
    assert sorted(path.name for path in results.folder.rglob("*.unused")) == later


def test_a_restart_into_another_folder_holds_the_rest(panta: Runner, undisturbed: Results) -> None:
    results = panta.solve(*CASE, "--restart", undisturbed.checkpoints[1])
    assert results.series == undisturbed.series[2:]
    assert results.history.tolist() == undisturbed.history[undisturbed.checkpoint_steps[1]:].tolist()
    assert results.checkpoints[-1].read_bytes() == undisturbed.checkpoints[-1].read_bytes()


def test_a_restart_does_not_mix_two_cases(panta: Runner, undisturbed: Results) -> None:
    results = panta.solve(BLAST, *settings("time.max_steps=1"))
    restart = [*CASE, "--output", "out", "--restart", undisturbed.checkpoints[0]]
    assert "--overwrite" in panta.run(*restart, status=2).error
    panta.run(*restart, "--overwrite")
    assert [path.name for path in results.folder.glob("probes/*")] == ["middle.csv"]
