"""The isentropic vortex in the stiff limit."""

from validation.check import Results, Trial
from validation.figures import Convergence, Picture
from validation.results import at_most, design_order
from validation.scheme import Settings, dg, fv
from validation.tables import reference_row


def paper_error(trial: Trial, degree: int, cells: int, factor: float, mu: float | None = None) -> Results:
    """One row of the paper's table; by default at that row's viscosity."""
    row = reference_row("vortex_table", degree=degree, cells=cells)
    output = trial.run("vortex", dg(degree, cells, cells), {"constants.mu": mu or row["viscosity"]})
    trial.show(Picture(output, "density"))
    yield at_most("L2 density error / the paper's", output.error("density", "L2") / row["L2"], factor)


def stability(trial: Trial, degree: int, cells: int, mu: float, end: float, factor: float) -> Results:
    """The error grows no faster than in proportion to time. The limiter is off, as it would hide growth."""
    row = reference_row("vortex_table", degree=degree, cells=cells)
    settings: Settings = {"constants.mu": mu, "time.end": end, "scheme.limiter": False}
    output = trial.run("vortex", dg(degree, cells, cells), settings)
    trial.show(Picture(output, "density"))
    yield at_most(f"L2 density error at t = {end:g}", output.error("density", "L2"), factor * row["L2"] * end)


def finite_volume_order(trial: Trial, degree: int, cells: tuple[int, int], end: float = 1) -> Results:
    """The exact solution is inviscid, so the viscosity is far below the errors."""
    settings: Settings = {"constants.mu": 1e-9, "time.end": end, "output.snapshots": False}
    errors = [trial.run("vortex", fv(degree, n, n), settings).error("density", "L1") for n in cells]
    trial.show(Convergence("L1 density error", cells, errors, degree + 1))
    yield design_order("L1 order", errors, cells, degree)


def untroubled(trial: Trial, degree: int, cells: int, end: float = 1) -> Results:
    output = trial.run("vortex", dg(degree, cells, cells), {"time.end": end})
    trial.show(Picture(output, "density"), Picture(output, "troubled"))
    yield at_most("mean fraction of troubled cells", output.summary["troubled_fraction"], 0)
