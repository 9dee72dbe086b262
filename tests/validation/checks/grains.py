"""Separate pieces of one material, and a piece that meets itself."""

import math

import numpy as np

from validation.check import Results, Trial
from validation.checks.materials import conserves
from validation.figures import Curve, Picture
from validation.output import Output
from validation.results import at_least, at_most, within
from validation.scheme import Scheme, Settings
from validation.tables import Array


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


def distance_of_tracers(output: Output) -> tuple[Array, Array]:
    upper, lower = output.tracer("upper"), output.tracer("lower")
    return upper["time"], np.hypot(upper["x"] - lower["x"], upper["y"] - lower["y"])


def opening_of_notch(depth: float) -> float:
    """At its mouth, in a strip of unit width, over σ/E′. From Tada, Paris and Irwin's handbook."""
    cosine = math.cos(math.pi * depth / 2)
    return 4 * depth * (1.46 + 3.42 * (1 - cosine)) / cosine**2


def edge_notch(trial: Trial, scheme: Scheme, volume_width: float) -> Results:
    """The tip is placed to a volume, so the opening is judged as the depth of the notch that has it."""
    time, distance = distance_of_tracers(trial.run("materials/edge_notch", scheme))
    opening = (distance[time > 20].mean() - distance[0]) / (1e-3 * (1 - 0.3**2))
    depths = np.linspace(0, 0.9, 91)
    depth = float(np.interp(opening, [opening_of_notch(each) for each in depths], depths))
    yield within("depth that the opening shows", depth, 0.3, volume_width / 0.3)


def fork(trial: Trial, scheme: Scheme, angles: tuple[float, ...]) -> Results:
    """The prongs touch at t = 0.9. Until then they lose no more than a fork that welds, a little early."""
    welded: Settings = {"contact": [{"between": ["material", "material"], "type": "bonded"}], "time.end": 0.8}
    rebounds = []
    for angle in angles:
        output = trial.run("materials/fork", scheme, {"constants.angle": angle})
        time, distance = distance_of_tracers(output)
        trial.show(Curve("time", "distance of the prongs", (time, distance)))
        rebounds.append(distance[-1] - distance.min())
        energy = np.interp(0.8, time, output.history()["kinetic_energy"])
        whole = trial.run("materials/fork", scheme, welded | {"constants.angle": angle}).history()
        yield at_least(f"energy before they touch, at {angle}", energy / whole["kinetic_energy"][-1], 0.995)
    yield at_least("least rebound", min(rebounds), 0.3)
    yield at_most("spread of the rebounds", np.ptp(rebounds) / max(rebounds), 0.1)


def crushed_tube(trial: Trial, scheme: Scheme) -> Results:
    output = trial.run("materials/crushed_tube", scheme)
    time, distance = distance_of_tracers(output)
    gap = distance - 0.08  # the tracers lie in the middle of the wall
    trial.show(Curve("time", "gap", (time, gap)), Picture(output, "pressure"))
    yield at_most("least gap", abs(gap.min()), 0.005)
    yield at_least("gap after the release, over the first", gap[time > 60].mean() / gap[0], 0.5)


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
