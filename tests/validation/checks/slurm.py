"""cluster/panta.sbatch under Slurm itself: which ends of a job continue the chain, and which end it."""

import json
import re
from dataclasses import dataclass
from pathlib import Path

from validation import PARAMS
from validation.bits import differences
from validation.check import Results, Trial
from validation.cluster import CPUS, Cluster, private_cluster, wait_until
from validation.output import Output
from validation.results import Result, at_least, at_most
from validation.scheme import Settings, fv

SCRIPT = PARAMS.parent / "scripts/cluster/panta.sbatch"
CASE, SCHEME = "toro_1", fv(1, 50)
ENDLESS: Settings = {"time.end": 1e9, "output.every": 1e9, "mesh.cells": [20000]}
ONE_STEP = "--wall-time=00:00:00.001"


def options_for(settings: Settings) -> list[str]:
    return [f"--set={key}={json.dumps(value)}" for key, value in (SCHEME.settings | settings).items()]


@dataclass
class Chain:
    """A user's copy of the script, in a folder of its own."""

    cluster: Cluster
    program: Path
    folder: Path
    ranks: int = 1

    def write_script(self, partition: str = "cancel") -> None:
        resources = f"--ntasks-per-node={self.ranks} --partition={partition}"
        text = SCRIPT.read_text().replace("--ntasks-per-node=32", resources)
        text = text.replace("${PANTA:-panta}", f"'{self.program}'")
        self.folder.mkdir(parents=True, exist_ok=True)
        (self.folder / "my job.sbatch").write_text(text)

    def submit(self, settings: Settings, *options: str) -> str:
        return self.cluster.call("sbatch", "--parsable", "my job.sbatch", PARAMS / f"{CASE}.yaml", "my run",
                                 *options_for(settings), *options, folder=self.folder)

    def logs(self) -> list[str]:
        """Of the jobs that have started, in their order."""
        paths = sorted(self.folder.glob("panta-*.log"), key=lambda path: int(path.stem.partition("-")[2]))
        return [path.read_text() for path in paths]

    def wait_for_steps(self, jobs: int) -> None:
        def is_stepping() -> bool:
            return len(self.logs()) >= jobs and re.search(r" step \d+ ", self.logs()[-1]) is not None

        wait_until(is_stepping, f"job {jobs} in {self.folder} to take steps")

    def wait_for_end(self) -> None:
        wait_until(lambda: not self.cluster.jobs(), f"the chain in {self.folder} to end")

    def preempt(self) -> None:
        self.cluster.call("sbatch", "--partition=urgent", f"--ntasks={CPUS}", "-o/dev/null", "--wrap=:")

    def resumed_jobs(self) -> int:
        return sum("Continuing from" in log for log in self.logs())


def exactly(quantity: str, count: int, expected: int) -> Result:
    return at_most(f"{quantity}, off {expected} by", abs(count - expected), 0)


def out_of_time(trial: Trial, chain: Chain) -> Results:
    """The first job takes one step. An edit gives the second two ranks, and time to finish."""
    chain.write_script()
    script = chain.folder / "my job.sbatch"
    script.write_text(script.read_text().replace("$(wall_time_option)", ONE_STEP))
    chain.cluster.call("scontrol", "update", "PartitionName=cancel", "State=DOWN")
    chain.submit({})
    chain.ranks = CPUS
    chain.write_script()
    chain.cluster.call("scontrol", "update", "PartitionName=cancel", "State=UP")
    chain.wait_for_end()
    output = Output(chain.folder / "my run")
    yield exactly("jobs of a run that outlasts one", len(chain.logs()), 2)
    yield exactly("ranks after an edit of the script", output.summary["ranks"], CPUS)
    differing = differences(output.folder, trial.run(CASE, SCHEME, ranks=1).folder)
    yield at_most("differences from an undisturbed run", len(differing), 0)


def check_only(chain: Chain) -> Results:
    output = chain.folder / "my run"
    chain.write_script()
    chain.cluster.call(chain.program, PARAMS / f"{CASE}.yaml", "--output", output, ONE_STEP,
                       *options_for({}))
    chain.submit({}, "--check")
    chain.wait_for_end()
    yield exactly("jobs with --check after a stop by wall time", len(chain.logs()), 1)


def interrupted(chain: Chain, partition: str, cause: str) -> Results:
    """The second job is then cancelled by hand, which must end the chain."""
    chain.write_script(partition)
    job = chain.submit(ENDLESS)
    chain.wait_for_steps(1)
    if cause == "preemption":
        chain.preempt()
    else:
        chain.cluster.call("scontrol", "update", f"JobId={job}", "EndTime=now+2")
    chain.wait_for_steps(2)
    yield at_least(f"jobs that resume after {cause} in the partition '{partition}'", chain.resumed_jobs(), 1)
    chain.cluster.call("scancel", *chain.cluster.jobs())
    chain.wait_for_end()
    yield exactly("jobs once the second is cancelled", len(chain.logs()), 2)


def requeued(chain: Chain) -> Results:
    chain.write_script("requeue")
    job = chain.submit(ENDLESS)
    chain.wait_for_steps(1)
    chain.preempt()
    wait_until(lambda: "panta.sbatch:" in chain.logs()[0], "the preemption")
    queue = chain.cluster.call("squeue", "--noheader", "--name=panta", "--format=%i").split()
    yield at_most("jobs beside one that Slurm has queued again", len(set(queue) ^ {job}), 0)


def chains(trial: Trial) -> Results:
    with private_cluster(trial.folder) as cluster:

        def new_chain() -> Chain:
            return Chain(cluster, trial.program.path.absolute(), trial.new_folder().absolute())

        yield from out_of_time(trial, new_chain())
        yield from check_only(new_chain())
        for partition in ("cancel", "grace", "requeue_grace"):
            yield from interrupted(new_chain(), partition, "preemption")
        yield from interrupted(new_chain(), "cancel", "the time limit")
        yield from requeued(new_chain())
