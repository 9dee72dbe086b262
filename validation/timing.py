"""The workloads of the benchmark, and how one run of each is timed."""

import re
import subprocess
from dataclasses import dataclass, field
from pathlib import Path

from validation.program import Program, RunFailed
from validation.scheme import Scheme, Settings, dg, fv


@dataclass(frozen=True, order=True)
class Timing:
    nanoseconds: float  # core time for one step of one degree of freedom
    shares: dict[str, float] = field(compare=False)  # of the stepping time, by phase
    troubled_fraction: float = field(compare=False)


@dataclass(frozen=True)
class Workload:
    name: str
    case: str
    scheme: Scheme
    steps: int
    target: float | None = None  # in units of the baseline's time, B
    settings: Settings = field(default_factory=dict)
    ranks: int = 1

    def time(self, program: Path, folder: Path) -> Timing:
        limits: Settings = {"time.end": 1000, "time.max_steps": self.steps, "output.snapshots": False}
        settings = self.scheme.settings | self.settings | limits
        summary = Program(program, self.ranks).run(self.case, settings, folder).summary
        stepping = summary["seconds"]["stepping"]
        phases = {key: value for key, value in summary["seconds"].items() if key not in ("total", "stepping")}
        return Timing(
            1e9 * stepping * summary["ranks"] / summary["dof_updates"],
            {name: seconds / stepping for name, seconds in phases.items()},
            summary["troubled_fraction"],
        )


VORTEX = Workload("2D vortex, DG 3", "vortex", dg(3, 32, 32), 200, target=0.8)
UNLIMITED = Workload("  limiter off", "vortex", VORTEX.scheme, 200, settings={"scheme.limiter": False})
TWO_RANKS = Workload("  on two ranks", "vortex", VORTEX.scheme, 200, ranks=2)
SLAB: Settings = {"domain.lower": [0, 0, 0], "domain.upper": [10, 10, 1.25]}
WORKLOADS = [
    VORTEX,
    UNLIMITED,
    TWO_RANKS,
    Workload("2D elastic solid, DG 3", "elastic_wave_2d", dg(3, 32, 32), 200, target=0.5),
    Workload("3D full GPR, DG 3", "vortex", dg(3, 24, 24, 3), 15, target=2, settings=SLAB),
    Workload("2D vortex, FV 2", "vortex", fv(2, 128, 128), 40, target=4),
]


def time_baseline(command: str) -> float:
    """The nanoseconds that a shell command reports as `ns_per_dof_step <number>`."""
    process = subprocess.run(command, shell=True, stdout=subprocess.PIPE, text=True)
    if process.returncode != 0:
        raise RunFailed(f"the baseline '{command}' ended with exit status {process.returncode}")
    found = re.search(r"ns_per_dof_step\s+(\d+\.?\d*(?:[eE][-+]?\d+)?)", process.stdout)
    if found is None or float(found[1]) == 0:
        raise RunFailed(f"the baseline '{command}' did not print 'ns_per_dof_step' and a positive number")
    return float(found[1])
