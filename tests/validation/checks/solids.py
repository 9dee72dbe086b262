"""Strong waves in elastic and plastic solids."""

import math
from collections.abc import Callable

import numpy as np

from validation.check import Results, Trial
from validation.figures import Curve, Picture
from validation.output import Output
from validation.results import at_most, within
from validation.scheme import Scheme
from validation.tables import Array, Table, reference

# Copper struck at 20 m/s, from the jump conditions of ideal plasticity: each wave's speed relative to the
# undisturbed metal, and the compressive stress behind it.
PISTON_SPEED = 20
PRECURSOR_SPEED, PRECURSOR_STRESS = 4722, 199.0e6
PRECURSOR_TOLERANCE = 0.05  # the power law flows only near its yield stress
PLASTIC_SPEED, PLASTIC_STRESS = 3977, 741.6e6


def radial_errors(
    trial: Trial, output: Output, table: Table, column: str, sample: Callable[[Table], Array], limit: float
) -> Results:
    """Compares both rays from the centre with a column of a radial reference."""
    label = column.replace("_", " ")
    expected = table["radius"], table[column]
    for ray in ("axis", "diagonal"):
        line = output.line(ray)
        radius, values = np.hypot(line["x"], line["y"]), sample(line)
        error = values - np.interp(radius, *expected)
        trial.show(Curve(f"radius along the {ray}", label, (radius, values), expected))
        yield at_most(f"mean {label} error, {ray}", np.mean(np.abs(error)), limit)


def explosion(trial: Trial, scheme: Scheme, limit: float) -> Results:
    output = trial.run("explosion", scheme)
    trial.show(Picture(output, "density"), Picture(output, "troubled"))
    table = reference("explosion_radial")
    yield from radial_errors(trial, output, table, "density", lambda line: line["density"], limit)


def tangential_velocity(ray: Table) -> Array:
    angle = math.atan2(ray["y"][-1], ray["x"][-1])
    return ray["velocity_y"] * math.cos(angle) - ray["velocity_x"] * math.sin(angle)


def rotor(trial: Trial, scheme: Scheme, limit: float) -> Results:
    output = trial.run("rotor", scheme)
    trial.show(Picture(output, "velocity"), Picture(output, "troubled"))
    table = reference("rotor_radial")
    yield from radial_errors(trial, output, table, "tangential_velocity", tangential_velocity, limit)


def front(x: Array, values: Array, level: float) -> float:
    """Where the values fall through the level for the last time; NaN if they do not."""
    falls = np.flatnonzero((values[:-1] >= level) & (values[1:] < level))
    if falls.size == 0:
        return math.nan
    i = falls[-1]
    return float(np.interp(level, values[[i + 1, i]], x[[i + 1, i]]))


def plastic_piston(trial: Trial, scheme: Scheme, speed_limit: float, stress_limit: float) -> Results:
    output = trial.run("plastic_piston", scheme)
    line, time = output.line("axis"), output.summary["time"]
    x, stress = line["x"], -line["stress_xx"]
    precursor, plastic = ((speed - PISTON_SPEED) * time for speed in (PRECURSOR_SPEED, PLASTIC_SPEED))
    exact = np.select([x < plastic, x < precursor], [PLASTIC_STRESS, PRECURSOR_STRESS], 0)
    trial.show(Curve("x", "-stress_xx", (x, stress), (x, exact)))

    for name, level, speed in (
        ("speed of the precursor", PRECURSOR_STRESS / 2, PRECURSOR_SPEED),
        ("speed of the plastic wave", (PRECURSOR_STRESS + PLASTIC_STRESS) / 2, PLASTIC_SPEED),
    ):
        yield within(name, front(x, stress, level) / time + PISTON_SPEED, speed, speed_limit)
    plateau = stress[(0.2 * plastic < x) & (x < 0.8 * plastic)]
    yield within("stress behind the plastic wave", plateau.mean(), PLASTIC_STRESS, stress_limit)
    between = stress[np.abs(x - (plastic + precursor) / 2) < 0.15 * (precursor - plastic)]
    yield within("stress behind the precursor", between.mean(), PRECURSOR_STRESS, PRECURSOR_TOLERANCE)
