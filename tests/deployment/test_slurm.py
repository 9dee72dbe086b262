"""cluster/panta.sbatch, under a mock that queues jobs in a folder. scripts/validate has the real Slurm."""

import os
import subprocess

import pytest

from support.runner import PROGRAM, Runner, settings
from validation import PARAMS

SCRIPT = PARAMS.parent / "scripts/cluster/panta.sbatch"
CASE = [str(PARAMS / "toro_1.yaml"), "my results", *settings("mesh.cells=[4]", "time.end=0.05", "title=a b")]
MOCKS = {
    # As Slurm does, it runs a copy of the script in the environment of sbatch.
    "sbatch": """while [[ $1 == --* ]]; do shift; done
                 copy=$(mktemp -p .) && cp "$1" "$copy" && export -p > queued
                 printf '%q ' bash "$copy" "${@:2}" >> queued""",
    # Its last second passes within one step.
    "srun": """[[ $1 == --mpi=list ]] && exec echo none pmix
               echo "$@" >> launched; [[ $1 == --mpi=* ]] && shift; exec "${@/#00:00:01/00:00:00.001}\"""",
    # A field of the job is the variable of its name.
    "squeue": 'field=${4#*=}; field=${field%:}; echo "${!field:-None}"',
    "scontrol": 'echo "MpiDefault = ${MpiDefault:-none}"',
}


def run_chain(
    panta: Runner, arguments: list[str], time_left: str, status: int = 0, **slurm: str
) -> list[str]:
    """Returns the command of each job."""
    mocks = panta.folder / "bin"
    mocks.mkdir(exist_ok=True)
    for name, text in MOCKS.items():
        (mocks / name).write_text(f"#!/bin/bash\n{text}\n")
        (mocks / name).chmod(0o755)
    job = dict(PATH=f"{mocks}:{os.environ['PATH']}", PANTA=PROGRAM, SLURM_JOB_ID="1", TimeLeft=time_left)
    job |= {"RestartCnt": "0"} | slurm
    (panta.folder / "launched").write_text("")
    subprocess.run([mocks / "sbatch", SCRIPT, *arguments], cwd=panta.folder, env=os.environ | job, check=True)
    queued = panta.folder / "queued"
    for _ in range(20):
        if not queued.exists():
            return (panta.folder / "launched").read_text().splitlines()
        panta.launch(["bash", str(queued.rename(queued.with_name("running")))]).wait(status)
    pytest.fail("the chain does not end")


def test_the_chain_goes_on_until_the_run_is_finished(panta: Runner) -> None:
    jobs = run_chain(panta, CASE, time_left="0:20")
    results = panta.results("my results")
    assert results.summary["status"] == "finished"
    assert len(jobs) == results.summary["steps"] > 1
    assert results.differences(panta.solve(CASE[0], *CASE[2:])) == []


@pytest.mark.parametrize("left, limit", [("1-08:09:00", "32:08:30"), ("9:00", "00:08:30"), ("UNLIMITED", "")])
def test_the_wall_time_follows_the_jobs_limit(panta: Runner, left: str, limit: str) -> None:
    (job,) = run_chain(panta, CASE, left)
    assert f"--wall-time {limit}" in job if limit else "--wall-time" not in job


@pytest.mark.parametrize("setting, status", [("time.ned=1", 2), ("time.max_steps=1", 0)])
def test_a_failure_or_another_stop_ends_the_chain(panta: Runner, setting: str, status: int) -> None:
    assert len(run_chain(panta, [*CASE, *settings(setting)], "0:20", status)) == 1


def test_an_earlier_jobs_summary_does_not_continue_the_chain(panta: Runner) -> None:
    stopped = panta.solve(CASE[0], *CASE[2:], "--wall-time", "00:00:00.001", output=CASE[1])
    assert stopped.summary["stop_reason"] == "wall_time"
    assert len(run_chain(panta, [*CASE, "--check"], "9:00")) == 1


def test_jobs_that_time_out_without_progress_end_the_chain(panta: Runner) -> None:
    job = {"Reason": "TimeLimit", "PANTA": "false"}
    assert len(run_chain(panta, CASE, "9:00", 1, **job)) == 1
    assert "without a checkpoint" in panta.processes[-1].stderr


@pytest.mark.parametrize("choice", [{}, {"MpiDefault": "pmi2"}, {"SLURM_MPI_TYPE": "pmi2"}])
def test_pmix_is_chosen_unless_another_is(panta: Runner, choice: dict[str, str]) -> None:
    (job,) = run_chain(panta, CASE, "9:00", 0, **choice)
    assert job.startswith("--mpi=pmix") == (not choice)
