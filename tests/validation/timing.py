"""How the benchmark runs and times a workload, and prints what it finds."""

import json
import re
import subprocess
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from validation.program import Program, RunFailed
from validation.results import Result
from validation.scheme import Scheme, Settings

Summary = dict[str, Any]

QUIET: Settings = {"output.snapshots": False, "output.lines": {}, "exact": {}}
# The vortex as a column, in a box.
COLUMN: Settings = {"domain.lower": [0, 0, 0], "domain.upper": [10, 10, 10]}


@dataclass
class Bench:
    program: Path
    folder: Path
    repeats: int = 3
    baseline: str | None = None
    other: Path | None = None  # a second program to time
    baseline_times: list[float] = field(default_factory=list)

    def run(self, case: str, settings: Settings, ranks: int = 1, program: Path | None = None) -> Summary:
        return Program(program or self.program, ranks).run(case, settings, self.folder / "run").summary

    def time_unit(self) -> None:
        if self.baseline is not None:
            self.baseline_times.append(time_baseline(self.baseline))

    @property
    def unit(self) -> float | None:
        """B, in nanoseconds: the baseline's best time so far."""
        return min(self.baseline_times, default=None)

    def peak(self) -> dict[str, float]:
        """What panta-peak measures."""
        path = self.program.absolute().with_name("panta-peak")
        if not path.exists():
            raise RunFailed(f"there is no {path}; build the target panta-peak")
        return dict(json.loads(subprocess.run([path], stdout=subprocess.PIPE, check=True).stdout))


def for_steps(scheme: Scheme, steps: int) -> Settings:
    return QUIET | scheme.settings | {"time.end": 1000, "time.max_steps": steps}


def nanoseconds(summary: Summary) -> float:
    """The core time for one step of one degree of freedom."""
    return float(1e9 * summary["seconds"]["stepping"] * summary["ranks"] / summary["job"]["dof_updates"])


def share(summary: Summary, *phases: str, of: str = "stepping") -> float:
    return float(sum(summary["seconds"].get(phase, 0) for phase in phases) / summary["seconds"][of])


def time_baseline(command: str) -> float:
    """The nanoseconds that a shell command reports as `ns_per_dof_step <number>`."""
    process = subprocess.run(command, shell=True, stdout=subprocess.PIPE, text=True)
    if process.returncode != 0:
        raise RunFailed(f"the baseline '{command}' ended with exit status {process.returncode}")
    found = re.search(r"ns_per_dof_step\s+(\d+\.?\d*(?:[eE][-+]?\d+)?)", process.stdout)
    if found is None or float(found[1]) == 0:
        raise RunFailed(f"the baseline '{command}' did not print 'ns_per_dof_step' and a positive number")
    return float(found[1])


def mesh_name(cells: Sequence[int]) -> str:
    return " × ".join(map(str, cells))


def percent(value: float) -> str:
    return f"{value:.0%}" if value >= 0.005 else ""


def judged(result: Result) -> str:
    return f"{result.value:.3g}{result.quantity} (target {result.target}: {result.verdict})"


def table(title: str, rows: Iterable[dict[str, str]]) -> str:
    """Markdown, without the columns that are empty throughout."""
    filled = list(rows)
    header = [name for name in filled[0] if any(row[name] for row in filled)]
    lines = [header, ["---"] * len(header), *([row[name] for name in header] for row in filled)]
    return f"### {title}\n\n" + "".join(f"| {' | '.join(line)} |\n" for line in lines)
