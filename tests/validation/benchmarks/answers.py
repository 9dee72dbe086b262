"""The time to an answer of a given accuracy, for problems like a user's: the first of ever finer meshes that
meets the goal is timed, from start to exit."""

import json
from collections.abc import Callable, Iterator
from dataclasses import dataclass

from validation.check import Results, Trial
from validation.checks import laws, loads, materials
from validation.program import Program
from validation.results import within
from validation.scheme import Scheme, dg, fv
from validation.timing import Bench, mesh_name, table

BAR_LENGTH = 21.42  # mm, from converged finite elements
GROWTH = 1.25
MOST_MESHES = 5


def bar_length(trial: Trial, scheme: Scheme) -> Results:
    quarter = laws.quarter_bar(*scheme.cells[:2]) if len(scheme.cells) == 3 else {}
    length, _ = laws.length_and_foot(trial.run("laws/copper_bar", scheme, quarter))
    yield within("length", length, BAR_LENGTH, 0.01)


@dataclass(frozen=True)
class Goal:
    name: str
    check: Callable[[Trial, Scheme], Results]
    schemes: tuple[Scheme, ...]  # on the first meshes to try


GOALS = [
    Goal("Axisymmetric Taylor bar, length to 1%", bar_length,
         (fv(1, 34, 8), fv(2, 34, 8), fv(3, 34, 8), dg(1, 8, 2), dg(2, 8, 2), dg(3, 4, 1))),
    Goal("The same in 3D", bar_length, (fv(1, 34, 8, 8), fv(2, 34, 8, 8), dg(1, 8, 2, 2), dg(2, 8, 2, 2))),
    Goal("Helium cylinder, five speeds to 5%",
         lambda trial, scheme: materials.helium_cylinder(trial, scheme, 0.05),
         (fv(1, 80, 20), fv(2, 80, 20), dg(1, 32, 8), dg(2, 20, 5), dg(3, 16, 4))),
    Goal("Lamb's point force, to 3%", lambda trial, scheme: loads.lamb(trial, scheme, 0.03),
         (dg(2, 42, 72), dg(3, 21, 36), dg(4, 14, 24), dg(5, 14, 24))),
]


def row(bench: Bench, goal: Goal, first: Scheme) -> dict[str, str]:
    found = {"Goal": goal.name, "Scheme": f"{first.method.upper()} {first.degree}"}
    for step in range(MOST_MESHES):
        cells = tuple(round(count * GROWTH**step) for count in first.cells)
        trial = Trial(Program(bench.program), bench.folder)
        if all(result.passed for result in goal.check(trial, Scheme(first.method, first.degree, cells))):
            summary = json.loads((bench.folder / "run_1" / "summary.json").read_text())
            mesh = mesh_name(cells) + (", the coarsest tried" if step == 0 else "")
            return found | {"Mesh": mesh, "Seconds": f"{summary['seconds']['total']:.2g}"}
    return found | {"Mesh": f"not on {mesh_name(cells)}", "Seconds": ""}


def run(bench: Bench) -> Iterator[str]:
    yield table("Time to an answer", (row(bench, goal, each) for goal in GOALS for each in goal.schemes))
