"""Toro's five Riemann problems."""

import numpy as np

from validation.check import Results, Trial
from validation.exact.riemann import Gas, RiemannSolution
from validation.figures import Curve
from validation.results import at_most, positive
from validation.scheme import Scheme
from validation.tables import Array, Table, reference_row

NEAR_VACUUM = 2  # the test that is judged by positivity alone


def toro_problem(test: int) -> tuple[RiemannSolution, float]:
    """The exact solution and the end time."""
    row = reference_row("toro_star_states", test=test)
    left, right = (Gas(row[f"rho{side}"], row[f"u{side}"], row[f"p{side}"]) for side in "LR")
    return RiemannSolution(left, right), row["t"]


def star_error(line: Table, speeds: Array, solution: RiemannSolution) -> float:
    """The largest relative error of density, velocity and pressure, each averaged over the middle third of
    either star region."""
    exact = solution.sample(speeds)
    errors = []
    for edge in (solution.left_edge, solution.right_edge):
        middle = np.abs(speeds - (edge + solution.contact) / 2) <= abs(edge - solution.contact) / 6
        errors += [np.mean(np.abs(line[field][middle] / exact[field][middle] - 1)) for field in exact]
    return float(np.max(errors))


def toro(trial: Trial, test: int, scheme: Scheme, limit: float) -> Results:
    solution, end = toro_problem(test)
    line = trial.run(f"toro_{test}", scheme).line("axis")
    x = line["x"]
    speeds = (x - 0.5) / end
    for field, exact in solution.sample(speeds).items():
        trial.show(Curve("x", field, (x, line[field]), (x, exact)))
    if test == NEAR_VACUUM:
        yield positive("least density", line["density"].min())
        yield positive("least pressure", line["pressure"].min())
    else:
        yield at_most("largest relative error of the star states", star_error(line, speeds, solution), limit)
