"""Separate pieces of one material."""

import numpy as np

from validation.check import Results, Trial
from validation.checks.materials import conserves
from validation.figures import Curve, Picture
from validation.results import at_most, within
from validation.scheme import Scheme, Settings


def two_blocks(trial: Trial, scheme: Scheme) -> Results:
    tracer = trial.run("materials/two_blocks", scheme).tracer("left")
    time, share = tracer["time"], tracer["velocity_x"] / 10
    trial.show(Curve("time", "velocity over the first", (time, share)))
    yield at_most("change of the velocity before they touch", np.abs(share[time < 4.5e-5] - 1).max(), 1e-3)
    yield within("time at which the wave arrives", time[np.argmax(share < 0.5)], 5e-5 + 0.005 / 5800, 0.02)
    steel = {"from": "steel_4340", "plasticity": None, "damage": None, "spall_strength": None}
    names: Settings = {
        "material": None, "materials": {
            "a": steel, "b": steel
        }, "initial.0.material": "a", "initial.1.material": "b",
    }
    named = trial.run("materials/two_blocks", scheme, names).tracer("left")["velocity_x"] / 10
    yield within("velocity at the end, as with two names", share[-1], named[-1], 1e-6)


def narrow_crack(trial: Trial, scheme: Scheme, slopes: tuple[float, ...]) -> Results:
    """It is a fifth of a cell wide."""
    for slope in slopes:
        output = trial.run("materials/narrow_crack", scheme, {"constants.slope": slope})
        before, beyond = (
            np.abs(output.probe(name)["stress_yy"]).max() / 1e-4 for name in ("before", "beyond")
        )
        yield within(f"stress before a cut of the slope {slope}, over the pull", before, 1, 0.1)
        yield at_most("the same beyond it", beyond, 0.01)


def poured_discs(trial: Trial, columns: int, rows: int) -> Results:
    """They have settled when little of the energy of their fall is left."""
    scheme = Scheme("fv", 2, (8 * columns + 4, 8 * rows))
    output = trial.run(
        "materials/poured_discs", scheme, {"constants.columns": columns, "constants.rows": rows}
    )
    history = output.history()
    trial.show(
        Curve("time", "kinetic energy", (history["time"], history["kinetic_energy"])),
        Picture(output, "pressure")
    )
    yield at_most(
        "kinetic energy at the end, over the most",
        history["kinetic_energy"][-1] / history["kinetic_energy"].max(), 0.02
    )
    yield at_most(
        "sum of the fractions", max(each.field("alpha_disc").max() for each in output.snapshots()), 1.001
    )
    yield from conserves(output, ())
