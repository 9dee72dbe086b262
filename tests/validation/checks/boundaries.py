"""What enters, leaves or rests at the sides of the domain."""

import numpy as np

from validation.check import Results, Trial
from validation.checks.solids import front
from validation.figures import Convergence, Curve
from validation.results import at_most, design_order, within
from validation.scheme import Scheme, Settings

SHOCKED_DENSITY = 5.997  # behind a shock of Mach 100 in air


def strong_inflow(trial: Trial, scheme: Scheme, delay: float = 0) -> Results:
    """The plateau is judged away from the gas that the forming shock has overheated, at x = 0.5."""
    line = trial.run("strong_inflow", scheme, {"constants.delay": delay}).line("axis")
    x, density = line["x"], line["density"]
    trial.show(Curve("x", "density", (x, density), (x, np.where(x < 0.6, SHOCKED_DENSITY, 1))))
    yield within("density behind the shock", density[x < 0.4].mean(), SHOCKED_DENSITY, 0.01)
    yield within("place of the shock", front(x, density, (SHOCKED_DENSITY + 1) / 2), 0.6, 0.03)


def open_pulse(trial: Trial, scheme: Scheme, limit: float) -> Results:
    history = trial.run("open_pulse", scheme).history()
    share = history["kinetic_energy"] / history["kinetic_energy"][0]
    trial.show(Curve("time", "log10 of the kinetic energy", (history["time"], np.log10(share))))
    yield at_most("kinetic energy left", share[-1], limit)


def atmosphere(trial: Trial, scheme: Scheme, limit: float) -> Results:
    plane: Settings = {
        "domain": {"lower": [0, 0], "upper": [3, 3 * scheme.cells[-1] / scheme.cells[0]]}, "gravity": [-1, 0],
    }
    output = trial.run("atmosphere", scheme, plane if len(scheme.cells) == 2 else {})
    yield at_most("largest density error", output.error("density", "Linf"), limit)


def atmosphere_order(trial: Trial, schemes: tuple[Scheme, Scheme]) -> Results:
    errors = [trial.run("atmosphere", scheme).error("density", "Linf") for scheme in schemes]
    cells = schemes[0].cells[0], schemes[1].cells[0]
    trial.show(Convergence("largest density error", cells, errors, schemes[0].degree + 1))
    yield design_order("order of the largest error", errors, cells, schemes[0].degree)
