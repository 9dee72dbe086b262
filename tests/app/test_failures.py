"""Runs that cannot go on: unphysical states, and files that cannot be written."""

import re
import resource

import pytest
from cases import BLAST, WAVE

from support.runner import MPIEXEC, PATIENCE, PROGRAM, Runner, settings

# From t = 0.05 on, the boundary drives a shock that the scheme cannot carry without its limiter.
DOOMED = settings(
    "scheme.limiter=false",
    "boundaries={all: open, x_lower: {type: state, velocity: [1], pressure: '1 + 1e5 * (t > 0.05)'}}",
    "checkpoint={every: 0.02, keep: 2}",
)


@pytest.mark.parametrize("ranks", [1, 3])
def test_an_unphysical_state_exits_3_and_keeps_the_checkpoints(panta: Runner, ranks: int) -> None:
    error = panta.run(WAVE, *DOOMED, "--output", "out", ranks=ranks, status=3).error
    found = re.search(r"time (\S+), step (\d+):.* position \((\S+), 0, 0\): .*(pressure|density)", error)
    assert found, error
    results = panta.results()
    summary = results.summary
    assert summary["status"] == "failed"
    assert (summary["time"], summary["steps"]) == (float(found[1]), int(found[2]))
    assert float(found[3]) < 0.3
    assert summary["repeated_steps"] == results.history["retries"].sum()
    assert len(results.checkpoints) == 3
    assert results.checkpoint_steps[-1] == results.history["step"][-1] == summary["steps"]

    again = panta.run(WAVE, *DOOMED, "--output", "out", "--restart", "auto", status=3)
    assert again.error == error


def test_an_unstable_time_step_is_repeated_and_counted(panta: Runner) -> None:
    unstable = settings("scheme.limiter=false", "time={cfl: 8, end: 1, max_steps: 200}", "output.every=null")
    run = panta.start(WAVE, "--output", "out", *unstable)
    run.popen.communicate(timeout=PATIENCE)
    results = panta.results()
    assert run.popen.returncode == (3 if results.summary["status"] == "failed" else 0)
    assert results.summary["repeated_steps"] == results.history["retries"].sum() > 0


def test_a_folder_that_cannot_be_made_exits_4(panta: Runner) -> None:
    (panta.folder / "file").touch()
    assert "file/out" in panta.run(WAVE, "--output", "file/out", ranks=2, status=4).error


def test_a_checkpoint_that_does_not_fit_leaves_the_older_one(panta: Runner) -> None:
    case = [BLAST, *settings("output.snapshots=false", "output.lines=null", "checkpoint.keep=1")]
    results = panta.solve(*case, *settings("time.max_steps=2"))
    (older,) = results.checkpoints
    room = older.stat().st_size // 2

    def limit_file_size() -> None:
        resource.setrlimit(resource.RLIMIT_FSIZE, (room, room))

    run = panta.run(*case, "--output", "out", "--restart", "auto", status=4, preexec_fn=limit_file_size)
    assert re.search("checkpoint_.*File too large", run.error)
    assert list(older.parent.iterdir()) == [older]
    assert results.summary["status"] == "failed"
    assert panta.solve(*case, "--restart", "auto").differences(panta.solve(*case, output="direct")) == []


def test_a_write_that_fails_on_one_rank_ends_all(panta: Runner) -> None:
    command = [PROGRAM, str(WAVE), *settings("mesh.cells=[20000]", "time.max_steps=0")]
    # Open MPI's own files must still fit.
    limited = ["prlimit", "--fsize=8000000", *command]
    run = panta.launch([MPIEXEC, "-n", "1", *command, ":", "-n", "1", *limited]).wait(4)
    assert "snapshot_0000.hdf" in run.error
    assert not list(panta.folder.rglob("*.hdf"))
