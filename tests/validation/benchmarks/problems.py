"""The cost of a step in impacts and shocks, where surfaces and troubled cells take much of it."""

from collections.abc import Iterator
from dataclasses import dataclass

from validation.results import at_most
from validation.scheme import Scheme, dg, fv
from validation.timing import QUIET, Bench, Summary, judged, mesh_name, nanoseconds, percent, share, table


@dataclass(frozen=True)
class Problem:
    name: str
    case: str
    scheme: Scheme
    target: float  # in units of the baseline's time, B


PROBLEMS = [
    Problem("Two gases, FV 2", "materials/two_gases", fv(2, 300, 60), 2),
    Problem("Taylor bar, FV 2", "taylor_bar", fv(2, 128, 64), 1.2),
    Problem("3D cylinder impact, FV 2", "cylinder_impact", fv(2, 40, 20, 20), 2),
    Problem("3D cylinder impact, DG 3", "cylinder_impact", dg(3, 10, 5, 5), 2),
    Problem("3D explosion, DG 3", "explosion_3d", dg(3, 12, 12, 12), 1.5),
]


def best_run(bench: Bench, problem: Problem) -> Summary:
    runs = []
    for _ in range(bench.repeats):
        bench.time_unit()
        runs.append(bench.run(problem.case, QUIET | problem.scheme.settings))
    return min(runs, key=nanoseconds)


def row(problem: Problem, summary: Summary, unit: float | None) -> dict[str, str]:
    return {
        "Problem": problem.name,
        "Mesh": mesh_name(problem.scheme.cells),
        "Seconds": f"{summary['seconds']['total']:.0f}",
        "ns": f"{nanoseconds(summary):.0f}",
        "In B": judged(at_most("", nanoseconds(summary) / unit, problem.target)) if unit else "",
        "Band and limiter": percent(share(summary, "limiter")),
    }


def run(bench: Bench) -> Iterator[str]:
    summaries = [best_run(bench, problem) for problem in PROBLEMS]
    yield table("Impacts and shocks", (row(*each, bench.unit) for each in zip(PROBLEMS, summaries)))
