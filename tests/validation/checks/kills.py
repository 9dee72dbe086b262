"""A run that is killed at random moments, and resumed on other rank counts, ends as an undisturbed one."""

import json
import random
import signal
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from panta_plot.folder import Folder
from validation import processes
from validation.bits import differences
from validation.check import Results, Trial
from validation.output import Output
from validation.program import Program, RunFailed, failed
from validation.results import at_least, at_most
from validation.scheme import Scheme, Settings

OUTPUTS = 24
KILLS_PER_RUN = 5
RANK_COUNTS = (1, 2, 3, 4)
PATIENCE = 300  # seconds; only a hang takes this long
Moment = Callable[[], bool]


def frequent_writes(end: float, point: tuple[float, ...]) -> Settings:
    """With a single checkpoint kept, and at other times than the outputs."""
    return {
        "time.end": end,
        "output.every": end / OUTPUTS,
        "output.probes": {"point": point},
        "output.lines": {"ray": {"from": [0.9 * x for x in point], "to": point}},
        "checkpoint": {"every": 1.4 * end / OUTPUTS, "keep": 1},
    }


def after(first: Moment, second: Moment) -> Moment:
    """`second` is not asked until `first` has come."""
    waiting = [first, second]

    def has_come() -> bool:
        if waiting and waiting[0]():
            del waiting[0]
        return not waiting

    return has_come


def delay(seconds: float) -> Moment:
    """Counts from when it is first asked."""
    asked: dict[str, float] = {}
    return lambda: time.monotonic() >= asked.setdefault("first", time.monotonic()) + seconds


@dataclass
class Victim:
    """The run in one folder, through all its jobs."""

    program: Program
    case: str
    settings: Settings
    folder: Path
    chance: random.Random
    rank_counts: tuple[int, ...] = RANK_COUNTS

    def half_written(self, part: str = "*") -> set[tuple[Path, int]]:
        """Each file with its inode's time, since a later job may use the name again."""
        try:
            return {(path, path.stat().st_ctime_ns) for path in self.folder.glob(f"{part}/*.partial")}
        except FileNotFoundError:
            return set()

    def moment(self, kind: int, seconds: float) -> Moment:
        """In turn: within a checkpoint, a snapshot or the steps after some later output; or in the launch."""
        if kind % 4 == 3:
            return delay(self.chance.uniform(0, 0.5))
        written = len(Folder(self.folder).snapshot_files())
        output = self.folder / f"snapshots/snapshot_{written + self.chance.randrange(7):04}.hdf"
        if kind % 4 == 2:
            return after(output.exists, delay(self.chance.uniform(0, 2 * seconds / OUTPUTS)))
        return after(output.exists, lambda: bool(self.half_written(("checkpoints", "snapshots")[kind % 4])))

    def job(self, moment: Moment) -> bool:
        """Resumes the run on a random number of ranks. Returns whether it was killed before it could end."""
        program = replace(self.program, ranks=self.chance.choice(self.rank_counts))
        deadline = time.monotonic() + PATIENCE
        with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
            run = program.start(self.case, self.settings, self.folder, "auto", processes.scratch_in(scratch))
            try:
                while run.poll() is None and not moment():
                    if time.monotonic() > deadline:
                        raise RunFailed(f"the job in {self.folder} hangs")
                    time.sleep(2e-4)
            finally:
                processes.kill(run)
                status = run.wait()
        if status not in (0, -signal.SIGKILL):
            raise failed(status, self.folder)
        return status != 0


def gaps_and_repeats(output: Output) -> int:
    """Counts the records that do not have each step, or each output, once and in order."""
    history = output.history()
    series = json.loads((output.folder / "snapshots/snapshots.hdf.series").read_text())["files"]
    listed = [(entry["name"], entry["time"]) for entry in series]
    return [
        np.array_equal(history["step"], np.arange(output.summary["steps"] + 1)),
        np.array_equal(output.probe("point")["time"], history["time"]),
        listed == [(snapshot.path.name, snapshot.time) for snapshot in output.snapshots()],
        list(output.snapshot_files()) == list(output.line_files("ray")) == list(range(OUTPUTS + 1)),
    ].count(False)


def same_bits(
    trial: Trial, case: str, scheme: Scheme, end: float, kills: int = 50,
    point: tuple[float, ...] = (0.5, 0.5), rank_counts: tuple[int, ...] = RANK_COUNTS,
) -> Results:
    """`end` should allow more steps than OUTPUTS. `point`, and a short line to it, are sampled."""
    settings = scheme.settings | frequent_writes(end, point)
    undisturbed = trial.run(case, scheme, settings, ranks=rank_counts[0])
    chance = random.Random(0)
    killed = in_writes = runs = flaws = 0
    differing: list[str] = []
    while killed < kills:
        victim = Victim(trial.program, case, settings, trial.new_folder(), chance, rank_counts)
        for attempt in range(min(KILLS_PER_RUN, kills - killed)):
            earlier = victim.half_written()
            if not victim.job(victim.moment(runs + attempt, undisturbed.summary["seconds"]["total"])):
                break
            killed += 1
            in_writes += bool(victim.half_written() - earlier)
        victim.job(lambda: False)
        runs += 1
        differing += [f"{victim.folder}: {name}" for name in differences(victim.folder, undisturbed.folder)]
        flaws += gaps_and_repeats(Output(victim.folder))
    outcome = at_most(f"differences after {killed} kills in {runs} runs", len(differing), 0)
    yield replace(outcome, detail="\n".join(differing[:10]))
    yield at_most("records with a gap or a repeat", flaws, 0)
    yield at_least("kills that left a file half written", in_writes, kills // 10)
