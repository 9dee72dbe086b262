"""Signals, the STOP file, the wall-time limit, a rival run, and kills."""

import os
import random
import signal
import time

import pytest
from cases import WAVE

from support.results import Results
from support.runner import Process, Runner, settings

ENDLESS = [WAVE, "--output", "out", *settings("time.end=1e9", "output.every=null")]


def start_endless(panta: Runner, *arguments: str, ranks: int = 1) -> Process:
    run = panta.start(*ENDLESS, *arguments, ranks=ranks)
    run.wait_until((panta.folder / "out/snapshots/snapshot_0000.hdf").exists)
    return run


def assert_stopped(results: Results, reason: str) -> None:
    summary = results.summary
    assert (summary["status"], summary["stop_reason"]) == ("stopped", reason)
    last_row = (results.folder / "history.csv").read_text().splitlines()[-1].split(",")
    assert results.checkpoint_steps[-1] == int(last_row[1]) == summary["steps"] > 0


@pytest.mark.parametrize("name, ranks", [("SIGUSR1", 1), ("SIGUSR1", 2), ("SIGTERM", 1), ("SIGINT", 1)])
def test_a_signal_stops_the_run(panta: Runner, name: str, ranks: int) -> None:
    run = start_endless(panta, ranks=ranks)
    run.popen.send_signal(signal.Signals[name])
    run.wait()
    assert_stopped(panta.results(), name)


def test_a_signal_to_one_rank_stops_all(panta: Runner) -> None:
    run = start_endless(panta, ranks=3)
    os.kill(run.ranks()[-1], signal.SIGTERM)
    run.wait()
    assert_stopped(panta.results(), "SIGTERM")


def test_the_stop_file_stops_one_job(panta: Runner) -> None:
    run = start_endless(panta, ranks=2)
    (panta.folder / "out/STOP").touch()
    run.wait()
    assert_stopped(panta.results(), "STOP")
    steps = panta.results().summary["steps"]
    panta.run(*ENDLESS, "--restart", "auto", *settings(f"time.max_steps={steps + 5}"))
    assert_stopped(panta.results(), "max_steps")


def test_the_wall_time_stops_the_run(panta: Runner) -> None:
    panta.run(*ENDLESS, "--wall-time", "00:00:01", ranks=2)
    assert_stopped(panta.results(), "wall_time")


def test_the_clock_brings_checkpoints_and_a_rival_is_refused(panta: Runner) -> None:
    run = start_endless(panta, *settings('checkpoint.every_wall="00:00:01"'))
    assert "in use" in panta.run(*ENDLESS, "--overwrite", status=2).error
    run.wait_until(lambda: panta.results().checkpoints)
    assert run.popen.poll() is None


def test_a_run_killed_again_and_again_ends_with_the_same_bits(panta: Runner) -> None:
    # The run spends most of its time writing, so that is where most kills strike.
    case = [WAVE, *settings("time.end=0.6", "output.every=0.02", "checkpoint={every: 0.03, keep: 1}")]
    undisturbed = panta.solve(*case, output="undisturbed")
    chance = random.Random(1)
    for index in [0, *sorted(chance.sample(range(1, 24), 5))]:
        run = panta.start(*case, "--output", "out", "--restart", "auto", ranks=chance.choice([1, 1, 2, 3]))
        run.wait_until((panta.folder / f"out/lines/axis_{index:04}.csv").exists)
        time.sleep(chance.uniform(0, 0.01))
        run.kill()
        assert run.popen.returncode in (0, -signal.SIGKILL, 128 + signal.SIGKILL)
    assert panta.solve(*case, "--restart", "auto", ranks=2).differences(undisturbed) == []
