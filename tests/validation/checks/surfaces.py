"""Bodies with a free surface."""

import math

import numpy as np

from validation.check import Results, Trial
from validation.checks.solids import front
from validation.figures import Curve, Picture
from validation.output import Output, Snapshot, volumes
from validation.results import Result, at_least, at_most, positive, within
from validation.scheme import Scheme, Settings
from validation.tables import Array, reference

PLATE_PERIOD = 25.27  # linear plane-strain elasticity
PLATE_AMPLITUDE = 0.004336850425 * 0.2359739922
TAYLOR_LENGTH = 456  # Busto et al. 2020
# A second-order solver of the same equations, with either treatment of the surface: the middle of its range.
DAM_FRONTS = {4: 3.29, 5: 3.78}  # by tenths of a second
DAM_HEIGHT = 0.92
COLUMN_WIDTH = 0.05715
MOST_VOID_ENERGY = 1e-3


def edge(output: Output, line: str, axis: str, index: int = -1) -> float:
    """Where α falls through ½ for the last time along a line."""
    samples = output.line(line, index)
    return front(samples[axis], samples["alpha"], 0.5)


def body_volume(snapshot: Snapshot, floor: float) -> float:
    return float(np.sum((snapshot.field("alpha") - floor) / (1 - 2 * floor) * volumes(snapshot)))


def body_is_kept(output: Output, floor: float, swelling: float = 0.01) -> Results:
    """α is a variable of its own, so the volume can drift where the mass does not. `swelling` must allow for
    the body's real compression. The resets' energy is measured against the most kinetic energy."""
    history = output.history()
    mass = history["body_mass"]
    yield at_most("relative change of the body's mass", np.abs(mass / mass[0] - 1).max(), 1e-3)
    first, *_, last = (body_volume(snapshot, floor) for snapshot in output.snapshots())
    yield at_most("relative change of the body's volume", abs(last / first - 1), swelling)
    resets = np.abs(history["void_energy"]).max() / history["kinetic_energy"].max()
    yield at_most("energy of the resets, as a share", resets, MOST_VOID_ENERGY)


def fit_oscillation(time: Array, values: Array, guess: float) -> tuple[float, float]:
    """The period of the damped cosine that fits best, and the share of amplitude that a period keeps."""
    time, values = time[:: max(1, len(time) // 500)], values[:: max(1, len(time) // 500)]

    def misfit(period: float, kept: float) -> float:
        phase, envelope = 2 * np.pi * time / period, kept ** (time / period)
        basis = np.column_stack([envelope * np.cos(phase), envelope * np.sin(phase)])
        return float(np.linalg.lstsq(basis, values, rcond=None)[1][0])

    period, kept = 1.2 * guess, 0.7
    for width in (1, 0.1, 0.01):
        grid = np.linspace(-width, width, 31)
        trials = [(period + 0.5 * guess * a, kept + 0.5 * b) for a in grid for b in grid]
        period, kept = min(trials, key=lambda pair: misfit(*pair))
    return period, kept


def plate_motion(
    trial: Trial, scheme: Scheme, angle: float = 0, scale: float = 1
) -> tuple[Output, float, float]:
    settings: Settings = {"constants.angle": angle, "constants.amplitude": scale * PLATE_AMPLITUDE}
    output = trial.run("beryllium_plate", scheme, settings)
    probe = output.probe("centre")
    velocity = probe["velocity_y"] * math.cos(angle) - probe["velocity_x"] * math.sin(angle)
    trial.show(Curve("time", "velocity of the centre", (probe["time"], velocity)))
    trial.show(Picture(output, "alpha", 1), Picture(output, "pressure", 1))
    return output, *fit_oscillation(probe["time"], velocity, PLATE_PERIOD)


def plate(
    trial: Trial, scheme: Scheme, tolerance: float, least_kept: float, angle: float = 0, scale: float = 1
) -> Results:
    output, period, kept = plate_motion(trial, scheme, math.radians(angle), scale)
    yield within("period", period, PLATE_PERIOD, tolerance)
    yield at_most("amplitude kept per period", kept, 1.01)
    yield at_least("amplitude kept per period", kept, least_kept)
    yield from body_is_kept(output, 5e-3)


def taylor_bar(trial: Trial, scheme: Scheme, tolerance: float, floor: float = 1e-2) -> Results:
    output = trial.run("taylor_bar", scheme, {"free_surface.floor": floor})
    trial.show(Picture(output, "alpha"), Picture(output, "von_mises"))
    yield within("final length", edge(output, "axis", "x"), TAYLOR_LENGTH, tolerance)
    yield at_least("half-width of the foot, from 50", edge(output, "wall", "y"), 70)
    yield from body_is_kept(output, floor)


def dam_front(output: Output, tenths: int, tolerance: float) -> Result:
    found = edge(output, "floor", "x", tenths)
    return within(f"front at t = 0.{tenths}", found, DAM_FRONTS[tenths], tolerance)


def dam_break(trial: Trial, scheme: Scheme, tolerance: float) -> Results:
    water = trial.run("dam_break", scheme)
    yield from (dam_front(water, tenths, tolerance) for tenths in DAM_FRONTS)
    yield within("height at the wall", edge(water, "wall", "y"), DAM_HEIGHT, tolerance)
    viscous = trial.run("dam_break", scheme, {"constants.nu": 0.1})
    yield positive("lag of the viscous front", edge(water, "floor", "x") - edge(viscous, "floor", "x"))
    jelly = trial.run("dam_break", scheme, {"material.viscosity": None})
    yield at_most("front of the jelly, from 2", edge(jelly, "floor", "x"), 2.5)
    yield from body_is_kept(water, 1e-2, swelling=0.05)
    yield from body_is_kept(jelly, 1e-2, swelling=0.05)
    for field in ("alpha", "pressure"):
        trial.show(*(Picture(output, field) for output in (water, viscous, jelly)))


def column_collapse(trial: Trial, scheme: Scheme, tolerance: float) -> Results:
    output = trial.run("column_collapse", scheme)
    experiment = reference("column_collapse_front")
    times = 0.2 * np.arange(18)
    fronts = np.array([edge(output, "floor", "x", index) for index in range(len(times))]) / COLUMN_WIDTH
    trial.show(Curve("T", "front", (times, fronts), (experiment["T"], experiment["Z"])))
    trial.show(Picture(output, "alpha"))
    deviations = np.interp(experiment["T"], times, fronts) / experiment["Z"] - 1
    yield at_most("largest relative deviation of the front", np.abs(deviations).max(), tolerance)


def in_body(snapshot: Snapshot, field: str) -> Array:
    return snapshot.field(field)[snapshot.field("alpha") > 0.02]


def lake_at_rest(trial: Trial, scheme: Scheme, limit: float) -> Results:
    output = trial.run("lake_at_rest", scheme)
    trial.show(Picture(output, "pressure"), Picture(output, "velocity"))
    speed = max(np.linalg.norm(in_body(each, "velocity"), axis=1).max() for each in output.snapshots())
    yield at_most("largest speed / sqrt(g H)", speed / math.sqrt(9.81 * 1.013), limit)


def mass_moments(snapshot: Snapshot) -> tuple[Array, Array, Array]:
    """The body's mass in each cell of a 2D mesh with the default floor, and the cell's x and y."""
    lower, upper = snapshot.boxes()
    share = (snapshot.field("alpha") - 0.01) / 0.98
    centre, area = (lower + upper) / 2, np.prod((upper - lower)[:, :2], axis=1)
    return share * snapshot.field("density") * area, centre[:, 0], centre[:, 1]


def stray_share(snapshot: Snapshot, radius: float) -> float:
    """The share of the mass that lies beyond a circle about the origin."""
    mass, x, y = mass_moments(snapshot)
    return float(mass[np.hypot(x, y) > radius].sum() / mass.sum())


def uniform_flight(trial: Trial, scheme: Scheme, speed: float) -> Results:
    """Once across the periodic box in y, at `speed`, and twice in x. Pressure waves travel at 1.9."""
    drift: Settings = {"constants.omega": 0, "constants.drift_x": 2 * speed, "constants.drift_y": speed}
    output = trial.run("spinning_disc", scheme, drift | {"time.end": 3 / speed})
    trial.show(Picture(output, "alpha"), Picture(output, "pressure"))
    last = output.snapshots()[-1]
    change = in_body(last, "velocity") - [2 * speed, speed, 0]
    yield at_most("largest change of velocity", np.abs(change).max(), 1e-10)
    yield at_most("largest pressure", np.abs(in_body(last, "pressure")).max(), 1e-10)
    yield at_most("share of the mass beyond 1.1 radii", stray_share(last, 1.1), 0.01)


def spinning_disc(trial: Trial, scheme: Scheme, least_kept: float) -> Results:
    output = trial.run("spinning_disc", scheme)
    trial.show(Picture(output, "alpha"), Picture(output, "velocity"))

    def angular_momentum(snapshot: Snapshot) -> float:
        (mass, x, y), velocity = mass_moments(snapshot), snapshot.field("velocity")
        return float(np.sum(mass * (x * velocity[:, 1] - y * velocity[:, 0])))

    first, last = output.snapshots()
    yield within("angular momentum kept", angular_momentum(last) / angular_momentum(first), 1, 1 - least_kept)
    lower, upper = last.boxes()
    width = (upper - lower)[:, 0]
    yield at_most("share of the mass a cell beyond 1.01 radii", stray_share(last, 1.01 + width.max()), 1e-3)
    is_cut = np.abs(last.field("alpha") - 0.5) < 0.48
    yield at_most("width of the interface, in cells", width[is_cut].sum() / (2 * np.pi), 3)


def reflection(trial: Trial, scheme: Scheme, tolerance: float, most_traction: float = 0.02) -> Results:
    output = trial.run("surface_pulse", scheme)
    amplitude = 1e-4
    stress = math.sqrt(1.5**2 + 4 / 3) * amplitude
    probe, line = output.probe("surface"), output.line("axis")
    trial.show(Curve("time", "velocity of the surface", (probe["time"], probe["velocity_x"])))
    trial.show(Curve("x", "stress_xx", (line["x"], line["stress_xx"])))
    yield within("velocity of the surface / the pulse's", probe["velocity_x"].max() / amplitude, 2, tolerance)
    yield at_most("traction there / the pulse's", np.abs(probe["stress_xx"]).max() / stress, most_traction)
    yield within("reflected tension / the pulse's", line["stress_xx"].max() / stress, 1, tolerance)


def cylinder_impact(trial: Trial, scheme: Scheme) -> Results:
    output = trial.run("cylinder_impact", scheme)
    energy = output.history()["kinetic_energy"]
    yield at_most("kinetic energy left", energy[-1] / energy[0], 0.1)
    yield at_most("final length, from 3.5", edge(output, "axis", "x"), 3.2)
    yield from body_is_kept(output, 1e-2)


def small_body_memory(trial: Trial, scheme: Scheme, limit: float) -> Results:
    """A ball of a thousandth of the box, beside the filled box. Both write a checkpoint, but no snapshot."""
    def peak(where: object, cells: tuple[int, ...]) -> float:
        settings: Settings = {
            "domain": {"lower": [-1, -1, -1], "upper": [1, 1, 1]}, "mesh.cells": cells,
            "initial": [{"where": where}], "output": {"snapshots": False}, "time.end": 1e-9,
        }
        output = trial.run("cylinder_impact", scheme, settings)
        for checkpoint in output.checkpoints():
            checkpoint.unlink()  # they are large
        return float(output.summary["job"]["peak_memory"])

    empty = peak(1, (1, 1, 1))
    small, filled = (peak(where, scheme.cells) - empty for where in ("x^2 + y^2 + z^2 < 0.124^2", 1))
    yield at_most("memory / that of the filled box", small / filled, limit)
