"""Viscosity and heat conduction, which the model has only as limits of relaxation."""

import math
from collections.abc import Callable

import numpy as np

from validation.check import Results, Trial
from validation.exact.diffusion import becker_density, stokes_velocity
from validation.figures import Curve, Picture
from validation.output import Output
from validation.results import at_least, at_most, within
from validation.scheme import Scheme
from validation.tables import Array, Table, reference

GAMMA = 1.4
WAVE_NUMBER = 2 * math.pi
STIFF = 20  # a relaxation time counts as far below the time step if this many fit into it


def decay(
    trial: Trial, output: Output, signal: Callable[[Table], Array], rate: float, limit: float
) -> Results:
    """Judges the decay of a sine over the second half of a run, when the fluxes have long relaxed."""
    middle, end = output.line("axis", 1), output.line("axis", 2)
    x, interval = end["x"], output.summary["time"] / 2
    sine = np.sin(WAVE_NUMBER * x)
    before, after = (2 * np.mean((signal(line) * sine)[:-1]) for line in (middle, end))
    expected_loss = -before * math.expm1(-rate * interval) * sine
    trial.show(Curve("x", "loss over the second half", (x, signal(middle) - signal(end)), (x, expected_loss)))
    yield within("decay rate", np.log(before / after) / interval, rate, limit)


def stiffness(output: Output, relaxation_time: float) -> Results:
    mean_step = output.summary["time"] / output.summary["steps"]
    yield at_least("time step / relaxation time", mean_step / relaxation_time, STIFF)


def shear_wave(
    trial: Trial, scheme: Scheme, mu: float, rho: float, limit: float, stiff: bool = False
) -> Results:
    output = trial.run("shear_wave", scheme, {"constants.mu": mu, "constants.rho": rho})
    yield from decay(trial, output, lambda line: line["velocity_y"], mu * WAVE_NUMBER**2 / rho, limit)
    if stiff:
        yield from stiffness(output, 6 * mu)  # 6 mu / (rho0 c_s^2)


def heat_wave(trial: Trial, scheme: Scheme, kappa: float, limit: float, stiff: bool = False) -> Results:
    """Follows the entropy, which unlike the temperature is blind to stray sound waves."""

    def entropy(line: Table) -> Array:
        return np.log(line["pressure"]) - GAMMA * np.log(line["density"])

    rho, heat_capacity = 2, 2.5
    output = trial.run("heat_wave", scheme, {"constants.kappa": kappa})
    yield from decay(trial, output, entropy, kappa * WAVE_NUMBER**2 / (rho * GAMMA * heat_capacity), limit)
    if stiff:
        yield from stiffness(output, kappa / 4)  # kappa rho0 / (c_h^2 T0)


def stokes(trial: Trial, scheme: Scheme, mu: float, limit: float) -> Results:
    line = trial.run("stokes", scheme, {"constants.mu": mu}).line("axis")
    exact = 0.1 * stokes_velocity(line["x"], 1, mu)
    trial.show(Curve("x", "velocity_y", (line["x"], line["velocity_y"]), (line["x"], exact)))
    yield at_most("mean velocity error", np.mean(np.abs(line["velocity_y"] - exact)), limit)


def viscous_shock(trial: Trial, scheme: Scheme, limit: float, end: float = 0.2) -> Results:
    line = trial.run("viscous_shock", scheme, {"time.end": end}).line("axis")
    exact = becker_density(line["x"] - (0.25 + 2 * end), mach=2, viscosity=0.02)
    trial.show(Curve("x", "density", (line["x"], line["density"]), (line["x"], exact)))
    yield at_most("largest relative density error", np.max(np.abs(line["density"] / exact - 1)), limit)


def cavity(trial: Trial, scheme: Scheme, limit: float, end: float = 10) -> Results:
    output = trial.run("cavity", scheme, {"time.end": end})
    trial.show(Picture(output, "velocity"))
    for name, axis, field, table in (
        ("vertical", "y", "velocity_x", "cavity_re100_u"),
        ("horizontal", "x", "velocity_y", "cavity_re100_v"),
    ):
        line = output.line(name)
        position, expected = reference(table).values()
        error = np.interp(position, line[axis], line[field]) - expected
        trial.show(Curve(axis, field, (line[axis], line[field]), (position, expected)))
        yield at_most(f"largest {field} error, {name} centre line", np.max(np.abs(error)), limit)


def taylor_green(
    trial: Trial, scheme: Scheme, least_kept: float, mach: float = 0.01, end: float = 5
) -> Results:
    """The exact decay is exp(−4νt). The share kept is scaled to t = 5, where that is 0.819."""
    output = trial.run("taylor_green", scheme, {"constants.mach": mach, "time.end": end})
    trial.show(Picture(output, "velocity"))
    energy = output.history()["kinetic_energy"]
    kept = (energy[-1] / energy[0]) ** (5 / end)
    yield at_least("kinetic energy kept", kept, least_kept)
    yield at_most("kinetic energy kept", kept, 0.83)
