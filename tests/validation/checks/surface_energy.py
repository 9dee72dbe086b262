"""A free surface makes no energy, damps little, and acts on nothing that it does not touch."""

import math

import numpy as np

from validation.check import Results, Trial
from validation.checks.surfaces import fit_oscillation
from validation.figures import Curve, Picture
from validation.output import Output, Snapshot, volumes
from validation.results import Result, at_least, at_most, within
from validation.scheme import Scheme, Settings
from validation.tables import Array

CANTILEVER_PERIOD = 11.75e-3  # beam theory with shear
RAYLEIGH_SPEED = 0.9194  # in shear speeds, for Poisson's ratio ¼
GRAVITY = 9.81
# The energy of a tap is all kinetic. The margin is for the quadrature of that.
MOST_KINETIC_ENERGY = 1.001


def kinetic_share(trial: Trial, output: Output) -> Array:
    history = output.history()
    share = history["kinetic_energy"] / history["kinetic_energy"][0]
    trial.show(Curve("time", "kinetic energy over the first", (history["time"], share)))
    return np.asarray(share)


def no_growth(trial: Trial, output: Output) -> Result:
    share = kinetic_share(trial, output)
    return at_most("most kinetic energy over the first", share.max(), MOST_KINETIC_ENERGY)


def gains_no_energy(trial: Trial, case: str, scheme: Scheme) -> Results:
    output = trial.run(case, scheme)
    trial.show(Picture(output, "alpha"), Picture(output, "velocity"))
    yield no_growth(trial, output)


def cantilever(trial: Trial, scheme: Scheme, tolerance: float) -> Results:
    output = trial.run("cantilever", scheme)
    probe = output.probe("p")
    trial.show(Curve("time", "velocity of the tip", (probe["time"], probe["velocity_y"])))
    period, kept = fit_oscillation(probe["time"], probe["velocity_y"], CANTILEVER_PERIOD)
    yield within("period", period, CANTILEVER_PERIOD, tolerance)
    yield at_least("amplitude kept per period", kept, 0.96)
    yield no_growth(trial, output)


def slosh(trial: Trial, scheme: Scheme, level: float = 0.5) -> Results:
    exact = 2 * math.pi / math.sqrt(GRAVITY * math.pi * math.tanh(math.pi * level))
    output = trial.run("slosh", scheme, {"constants.h": level})
    probe = output.probe("p")
    trial.show(Curve("time", "velocity", (probe["time"], probe["velocity_x"])), Picture(output, "velocity"))
    period, kept = fit_oscillation(probe["time"], probe["velocity_x"], exact)
    yield within("period", period, exact, 0.01)
    yield within("amplitude kept per period", kept, 1, 0.01)


def turning_disc(trial: Trial, scheme: Scheme) -> Results:
    share = kinetic_share(trial, trial.run("steel_disc", scheme))
    yield at_least("kinetic energy kept", share[-1], 0.99)
    yield at_most("most kinetic energy over the first", share.max(), MOST_KINETIC_ENERGY)


def as_strip(scheme: Scheme, length: float) -> Settings:
    """A case of one dimension on a mesh of two."""
    if len(scheme.cells) == 1:
        return {}
    height = length * scheme.cells[1] / scheme.cells[0]
    return {
        "domain": {"lower": [0, 0], "upper": [length, height]}, "output.probes": None,
        "boundaries.y_lower": "wall", "boundaries.y_upper": "wall",
    }


def slab_gap(trial: Trial, scheme: Scheme) -> Results:
    """An impact would give the stress ρ c v."""
    stress = trial.run("slab_gap", scheme, as_strip(scheme, 10)).snapshots()[-1].field("pressure")
    yield at_most("largest pressure over an impact's", np.abs(stress).max() / (2.785 * 0.533 * 0.002), 1e-6)


def wall_gap(trial: Trial, scheme: Scheme, tolerance: float = 0.03, free_until: float = 9.9) -> Results:
    history = trial.run("wall_gap", scheme, as_strip(scheme, 1.5)).history()
    time, share = history["time"], history["momentum_x"] / history["momentum_x"][0]
    trial.show(Curve("time", "momentum over the first", (time, share)))
    change = np.abs(share[time < free_until] - 1).max()
    yield at_most(f"change of the momentum until t = {free_until}", change, 1e-9)
    yield within("momentum at t = 12 over the first", share[-1], -1, tolerance)


def delay_between(time: Array, first: Array, second: Array) -> float:
    """At which two signals agree best."""
    fine = np.linspace(0, time[-1], 5001)
    agreement = np.correlate(np.interp(fine, time, second), np.interp(fine, time, first), "full")
    return float(fine[np.argmax(agreement[len(fine) - 1:])])


def lamb(trial: Trial, scheme: Scheme, degrees: float, tolerance: float) -> Results:
    angle = math.radians(degrees)
    output = trial.run("lamb", scheme, {"constants.angle": angle})
    probes = [output.probe(name) for name in ("near", "far")]
    time = probes[0]["time"]
    near, far = (at["velocity_y"] * math.cos(angle) - at["velocity_x"] * math.sin(angle) for at in probes)
    trial.show(Curve("time", "normal velocity", (time, near), (time, far)), Picture(output, "velocity"))
    yield within("speed of the Rayleigh wave", 2 / delay_between(time, near, far), RAYLEIGH_SPEED, tolerance)


def lamb_crossings(trial: Trial, scheme: Scheme, degrees: float, crossings: int) -> Results:
    end = crossings * 9 / RAYLEIGH_SPEED
    output = trial.run("lamb", scheme, {"constants.angle": math.radians(degrees), "time.end": end})
    yield no_growth(trial, output)
    *_, before, last = np.array_split(output.history()["kinetic_energy"], 4)
    yield at_most("mean kinetic energy of the last quarter over the third", last.mean() / before.mean(), 1)


def mechanical_energy(snapshot: Snapshot) -> float:
    """Kinetic, potential, and that of compression, in the tank."""
    lower, upper = snapshot.boxes()
    body = (snapshot.field("alpha") - 0.01) / 0.98 * volumes(snapshot)
    specific = 0.5 * np.sum(snapshot.field("velocity") ** 2, axis=1) + GRAVITY * (lower + upper)[:, 1] / 2
    compression = snapshot.field("pressure") ** 2 / (2 * 1000 * 25**2)
    return float(np.sum(body * (snapshot.field("density") * specific + compression)))


def tank(trial: Trial, scheme: Scheme) -> Results:
    output = trial.run("tank", scheme)
    energy = np.array([mechanical_energy(snapshot) for snapshot in output.snapshots()])
    trial.show(Curve("time", "mechanical energy", (np.linspace(0, 6, len(energy)), energy / energy[0])))
    trial.show(*(Picture(output, "alpha", index) for index in (10, 15, 20, 30, 60)))
    rise = energy / np.minimum.accumulate(energy) - 1
    yield at_most("largest rise of the mechanical energy", rise.max(), 0.01)
