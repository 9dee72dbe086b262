"""Time and memory for one degree of freedom: a node for DG, a cell for finite volumes."""

import math
import sys
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field, replace

from validation.benchmarks.flops import PREDICTOR_FLOPS
from validation.results import at_least, at_most
from validation.scheme import Scheme, dg, fv
from validation.timing import (
    COLUMN, Bench, Summary, for_steps, judged, mesh_name, nanoseconds, percent, share, table,
)


@dataclass(frozen=True)
class Workload:
    name: str
    scheme: Scheme
    steps: int
    target: float | None = None  # in units of the baseline's time, B
    case: str = "vortex"
    ranks: int = 1

    def run(self, bench: Bench) -> Summary:
        return bench.run(self.case, for_steps(self.scheme, self.steps), self.ranks)


VORTEX_VARIABLES = 11
BOX = {"where": "x > 3 && x < 7 && y > 3 && y < 7", "refine_above": 1}
SLAB = COLUMN | {"domain.upper": [10, 10, 1.25]}
VORTEX = Workload("2D vortex, DG 3", dg(3, 32, 32), 100, target=0.55)
UNLIMITED = replace(VORTEX, name="no limiter", scheme=VORTEX.scheme.with_({"scheme.limiter": False}))
TWO_RANKS = replace(VORTEX, name="two ranks", ranks=2)
TENFOLD = Workload("2D vortex, DG 3, ten times the cells", dg(3, 102, 102), 10)
VORONOI = Workload("Voronoi vortex, FV 2", fv(2, 64, 64).moving(), 30, target=26)
VORONOI_TENFOLD = Workload("Voronoi vortex, FV 2, ten times the cells", fv(2, 202, 202).moving(), 30)

# The rows of the table. The meshes resolve the vortex, so that next to no cell is troubled.
# Moving and refined meshes take their memory in the first steps, so they take more of them.
WORKLOADS = [
    VORTEX,
    TENFOLD,
    Workload("2D elastic solid, DG 3", dg(3, 32, 32), 200, target=0.5, case="elastic_wave_2d"),
    Workload("3D vortex, DG 3", dg(3, 24, 24, 3).with_(SLAB), 12, target=2),
    Workload("2D vortex, FV 2", fv(2, 128, 128), 20, target=3.3),
    Workload("2D vortex, DG 1", dg(1, 128, 128), 20),
    Workload("2D vortex, DG 2", dg(2, 80, 80), 20),
    Workload("2D vortex, DG 4", dg(4, 48, 48), 10),
    Workload("2D vortex, DG 5", dg(5, 40, 40), 8),
    Workload("2D vortex, DG 6", dg(6, 36, 36), 5),
    Workload("2D vortex, DG 7", dg(7, 32, 32), 4),
    Workload("3D vortex, DG 1", dg(1, 96, 96, 2).with_(COLUMN), 6),
    Workload("3D vortex, DG 2", dg(2, 40, 40, 2).with_(COLUMN), 6),
    Workload("3D vortex, DG 4", dg(4, 16, 16, 2).with_(COLUMN), 5),
    Workload("3D vortex, DG 5", dg(5, 12, 12, 2).with_(COLUMN), 4),
    Workload("3D vortex, DG 6", dg(6, 8, 8, 2).with_(COLUMN), 4),
    Workload("3D vortex, DG 7", dg(7, 8, 8, 2).with_(COLUMN), 3),
    Workload("2D vortex, FV 1", fv(1, 128, 128), 20),
    Workload("2D vortex, FV 3", fv(3, 96, 96), 8),
    Workload("2D vortex, FV 4", fv(4, 96, 96), 6),
    Workload("3D vortex, FV 2", fv(2, 48, 48, 4).with_(COLUMN), 4),
    Workload("2D vortex, DG 3, refined twice", dg(3, 24, 24).refined(2, 2, **BOX), 30),
    Workload("2D vortex, FV 2, refined twice", fv(2, 64, 64).refined(2, 2, **BOX), 20),
    VORONOI,
    VORONOI_TENFOLD,
    Workload("Voronoi vortex, FV 1", fv(1, 64, 64).moving(), 30),
    Workload("Voronoi vortex, FV 3", fv(3, 64, 64).moving(), 30),
    Workload("Voronoi vortex, DG 1", dg(1, 64, 64).moving(), 20),
    Workload("Voronoi vortex, DG 2", dg(2, 48, 48).moving(), 20),
    Workload("Voronoi vortex, DG 3", dg(3, 40, 40).moving(), 15),
]


@dataclass
class Timings:
    """The best of all rounds."""

    runs: dict[str, Summary] = field(default_factory=dict)
    other: dict[str, Summary] = field(default_factory=dict)  # of the other build
    side_by_side: float = math.inf  # ns of the vortex while a second run of it goes on
    peak: dict[str, float] = field(default_factory=dict)


def keep_fastest(runs: dict[str, Summary], workload: Workload, bench: Bench) -> None:
    summary = workload.run(bench)
    runs[workload.name] = min(summary, runs.get(workload.name, summary), key=nanoseconds)


def time_side_by_side(bench: Bench) -> float:
    """Two runs that do not communicate show how much the cores take from each other."""
    with ThreadPoolExecutor() as pool:
        runs = pool.map(VORTEX.run, (replace(bench, folder=bench.folder / name) for name in "ab"))
        return max(map(nanoseconds, runs))


def measure(bench: Bench) -> Timings:
    """Taking turns exposes all to the same noise. The unit, and what has a target, get five in a round."""
    found = Timings()
    with_target = [workload for workload in WORKLOADS if workload.target is not None]
    for repeat in range(bench.repeats):
        print(f"Round {repeat + 1} of {bench.repeats}", file=sys.stderr)
        found.peak = {key: max(value, found.peak.get(key, 0)) for key, value in bench.peak().items()}
        for turn in 4 * [[TENFOLD, *with_target]] + [WORKLOADS]:
            bench.time_unit()
            found.side_by_side = min(found.side_by_side, time_side_by_side(bench))
            for workload in (TWO_RANKS, UNLIMITED, *turn):
                keep_fastest(found.runs, workload, bench)
        if bench.other is not None:
            for workload in with_target:
                keep_fastest(found.other, workload, replace(bench, program=bench.other))
    return found


def predictor_rate(workload: Workload, summary: Summary) -> float:
    """In flop/s; 0 where the operations have not been counted."""
    scheme, dimension = workload.scheme, len(workload.scheme.cells)
    if workload.case != "vortex" or any(key.startswith("mesh.") for key in scheme.more):
        return 0
    flops = PREDICTOR_FLOPS[scheme.method, dimension][scheme.degree - 1]
    return float(summary["dof_updates"] * flops / summary["seconds"]["predictor"])


def time_row(workload: Workload, found: Timings, unit: float | None, idle_memory: int) -> dict[str, str]:
    summary, other = found.runs[workload.name], found.other.get(workload.name)
    time, target, in_units = nanoseconds(summary), workload.target, ""
    if unit is not None:
        in_units = judged(at_most("", time / unit, target)) if target else f"{time / unit:.2f}"
    return {
        "Work": workload.name,
        "Mesh": mesh_name(workload.scheme.cells),
        "ns": f"{time:.0f}",
        "In B": in_units,
        "Other build, ns": f"{nanoseconds(other):.0f}" if other else "",
        "Bytes": f"{(summary['job']['peak_memory'] - idle_memory) / summary['dof']:.0f}",
        "WENO": percent(share(summary, "reconstruction")),
        "Predictor": percent(share(summary, "predictor")),
        "Corrector": percent(share(summary, "corrector")),
        "Limiter": percent(share(summary, "limiter")),
        "Rest": percent(1 - share(summary, "reconstruction", "predictor", "corrector", "limiter")),
        "Predictor / peak": percent(predictor_rate(workload, summary) / found.peak["flops_per_second"]),
    }


def ratios(found: Timings, idle_memory: int) -> dict[str, str]:
    one, unlimited, two, tenfold = (found.runs[each.name] for each in (VORTEX, UNLIMITED, TWO_RANKS, TENFOLD))
    time = nanoseconds(one)
    memory = (tenfold["job"]["peak_memory"] - idle_memory) / (8 * VORTEX_VARIABLES * tenfold["dof"])
    moving_growth = nanoseconds(found.runs[VORONOI_TENFOLD.name]) / nanoseconds(found.runs[VORONOI.name])
    rate = predictor_rate(VORTEX, one) / found.peak["flops_per_second"]
    return {
        "The limiter's check adds": judged(at_most("%", 100 * (time / nanoseconds(unlimited) - 1), 20)),
        "Two ranks against one": judged(at_least(" ×", 2 * time / nanoseconds(two), 1.8)),
        "Their share of communication and waiting": f"{share(two, 'communication'):.0%}",
        "Two separate runs at once against one": f"{2 * time / found.side_by_side:.3g} ×",
        "Time for a node, with ten times the cells": judged(at_most(" ×", nanoseconds(tenfold) / time, 1.25)),
        "The same for FV 2 on a Voronoi mesh": judged(at_most(" ×", moving_growth, 1.25)),
        "Memory against the state, on 102 × 102": judged(at_most(" ×", memory, 4)),
        "Predictor against the peak": judged(at_least("%", 100 * rate, 50)),
    }


def run(bench: Bench) -> Iterator[str]:
    found = measure(bench)
    idle_memory = bench.run("vortex", for_steps(dg(1, 4, 4), 1))["job"]["peak_memory"]
    yield table("One core", [{
        "Baseline, B": f"{bench.unit:.0f} ns" if bench.unit else "",
        "Doubles in a pack": f"{found.peak['lanes']:.0f}",
        "Multiply-add peak": f"{found.peak['flops_per_second'] / 1e9:.1f} Gflop/s",
        "Memory bandwidth": f"{found.peak['bytes_per_second'] / 1e9:.1f} GB/s",
        "Memory of an empty run": f"{idle_memory / 1e6:.0f} MB",
    }])
    rows = (time_row(workload, found, bench.unit, idle_memory) for workload in WORKLOADS)
    yield table("For one degree of freedom", rows)
    compared = ratios(found, idle_memory)
    yield table(VORTEX.name, ({"Ratio": name, "Measured": value} for name, value in compared.items()))
