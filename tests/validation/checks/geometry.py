"""Axisymmetric, cylindrical and spherical flows, and obstacles."""

import math

import numpy as np

from validation.check import Results, Trial
from validation.checks.solids import front
from validation.figures import Curve, Picture
from validation.output import Output
from validation.results import at_least, at_most, design_order, within
from validation.scheme import Scheme, Settings
from validation.tables import Array

CONSERVATION = 1e-12
RAYS = "axis", "diagonal", "equator"


def revolved(scheme: Scheme, radius: float) -> Settings:
    """A ball: spherical in 1D, and half of it about an axis in 2D."""
    dimension = len(scheme.cells)
    geometry = "spherical" if dimension == 1 else "axisymmetric"
    return {"domain": {"lower": [0] * dimension, "upper": [radius] * dimension, "geometry": geometry}}


def conserves(output: Output, *totals: str) -> Results:
    history = output.history()
    for name in totals:
        kept = history[name] - history[f"void_{name}"]
        yield at_most(f"change of {name}", np.abs(kept / kept[0] - 1).max(), CONSERVATION)


def spherical_wave(trial: Trial, schemes: tuple[Scheme, Scheme]) -> Results:
    """The largest error lies on the axis, so its order is that there."""
    outputs = [trial.run("geometry/spherical_wave", scheme, revolved(scheme, 1.2)) for scheme in schemes]
    cells = schemes[0].cells[0], schemes[1].cells[0]
    for norm in ("L2", "Linf"):
        errors = [output.error("pressure", norm) for output in outputs]
        yield design_order(f"order in {norm}", errors, cells, schemes[0].degree)
    yield from conserves(outputs[1], "mass", "energy")
    volume = math.pi * 1.2**3 * (4 / 3 if len(schemes[0].cells) == 1 else 1)
    yield within("volume", outputs[1].history()["mass"][0], volume, 1e-8)


def rest(trial: Trial, scheme: Scheme) -> Results:
    settings = revolved(scheme, 1.2) | {"constants.amplitude": 0, "time.end": 2}
    velocity = trial.run("geometry/spherical_wave", scheme, settings).snapshots()[-1].field("velocity")
    yield at_most("largest Mach number", np.abs(velocity).max(), 1e-13)


def round_shock(trial: Trial, case: str, scheme: Scheme) -> Results:
    """The shock is where the density is half way up its jump."""
    size, radius, level = {"noh": (0.4, 0.2, 40), "sedov": (1.2, 1, 0)}[case]
    settings = revolved(scheme, size)
    if len(scheme.cells) == 1:
        settings |= {"output.lines": {"axis": {"from": [0], "to": [size], "points": 2001}}}
        if case == "noh":
            inflow = {"type": "state", "density": "(1 + t / x)^2", "pressure": 1e-6, "velocity": [-1]}
            settings |= {"boundaries": {"all": inflow}, "initial.0.velocity": [-1]}
    output = trial.run(f"geometry/{case}", scheme, settings)
    radii = []
    for ray in RAYS[: 1 if len(scheme.cells) == 1 else 3]:
        line = output.line(ray)
        r, density = np.hypot(line["x"], line["y"]), line["density"]
        trial.show(Curve("radius", "density", (r, density)))
        radii.append(front(r, density, level or (1 + density.max()) / 2))
        yield within(f"radius along the {ray}", radii[-1], radius, 0.02)
    if len(radii) > 1:
        trial.show(Picture(output, "density"))
        yield at_most("deviation from a sphere", max(radii) / min(radii) - 1, 0.02)
    if case == "sedov":
        yield from conserves(output, "mass", "energy")


def crossings(time: Array, signal: Array) -> Array:
    """The times at which the signal changes its sign."""
    i = np.flatnonzero(signal[1:] * signal[:-1] < 0)
    return np.asarray(time[i] + (time[i + 1] - time[i]) * signal[i] / (signal[i] - signal[i + 1]))


def vibration(trial: Trial, case: str, scheme: Scheme) -> Results:
    """Of a free body, whose kinetic energy passes half its greatest four times in a period."""
    period = 2 * math.pi / {"ringing_ball": 2.563434, "swirling_rod": 5.135622}[case]
    settings = revolved(scheme, 1.23) if case == "ringing_ball" else {}
    if settings and len(scheme.cells) == 1:
        settings["initial.0.velocity"] = ["shape * x"]
    output = trial.run(f"geometry/{case}", scheme, settings)
    time, energy = output.history()["time"], output.history()["kinetic_energy"]
    halves = crossings(time, energy - energy[0] / 2)[::2]
    trial.show(Curve("time", "kinetic energy", (time, energy)))
    yield within("period", 2 * np.diff(halves).mean(), period, 0.005)
    yield at_most("greatest kinetic energy", energy.max() / energy[0], 1.001)
    yield at_least("energy kept", energy[time > time[-1] - period].max() / energy[0], 0.97)
    yield from conserves(output, "mass")


def bubble(trial: Trial, scheme: Scheme) -> Results:
    """The gas is all but uniform, and keeps its mass."""
    probe = trial.run("geometry/bubble", scheme).probe("centre")
    radius = probe["density"] ** (-1 / 3)
    trial.show(Curve("time", "radius", (probe["time"], radius)))
    yield within("least radius", radius.min(), 0.2727, 0.03)
    yield within("its time", probe["time"][radius.argmin()], 10.22e-6, 0.03)


def pressed_ball(trial: Trial, scheme: Scheme) -> Results:
    output = trial.run("geometry/pressed_ball", scheme)
    trial.show(Picture(output, "pressure"))
    for name in ("centre", "rim"):
        yield within(f"pressure at the {name}", output.probe(name)["pressure"][-1], 1e-3, 0.01)
        yield at_most(f"shear at the {name}", output.probe(name)["von_mises"][-1] / 1e-3, 0.01)


def piston(trial: Trial, scheme: Scheme) -> Results:
    """Behind it the pressure is (1 − 0.2 × 1.25)^7."""
    output = trial.run("geometry/piston", scheme)
    line, history = output.line("axis"), output.history()
    trial.show(Curve("x", "pressure", (line["x"], line["pressure"])))
    yield within("force", -history["force_x_piston"][-20:].mean(), 4.5 - 0.75**7, 0.002)
    yield within("shock", front(line["x"], line["pressure"], 2.75), 0.4013 + 2 * 0.25, 0.01)
    yield within("its face", output.summary["bodies"]["piston"]["upper"][0], 0.4013 + 1.25 * 0.25, 1e-3)
    impulse = -(history["force_x_piston"] * history["dt"]).sum()
    yield within("impulse over the gas's momentum", impulse / history["momentum_x"][-1], 1, 1e-3)
    yield from conserves(output, "mass")


def wedge(trial: Trial, scheme: Scheme) -> Results:
    output = trial.run("geometry/wedge", scheme)
    trial.show(Picture(output, "pressure"), Picture(output, "density"))
    low, high = (output.line(name) for name in ("low", "high"))
    shocks = [-front(-line["x"][::-1], line["pressure"][::-1], 1.91) for line in (low, high)]
    yield within("angle", math.degrees(math.atan2(0.25, shocks[1] - shocks[0])), 32.24, 0.5 / 32.24)
    behind = (low["x"] > shocks[0] + 0.05) & (low["x"] < 1.1)
    yield within("pressure ratio", low["pressure"][behind].mean(), 2.8216, 0.02)


def cylinder(trial: Trial, peak: float, drop: float, scheme: Scheme, tolerance: float = 0.03) -> Results:
    """The coefficients take the mean inflow, 2/3 of the peak, and the diameter 0.1."""
    mean = 2 / 3 * peak
    output = trial.run("geometry/cylinder_flow", scheme, {"constants.peak": peak, "constants.drop": drop})
    history = output.history()
    late = history["time"] > 0.65 * history["time"][-1]
    drag, lift = (history[f"force_{axis}_cylinder"] / (0.05 * mean**2) for axis in "xy")
    trial.show(Picture(output, "velocity"), Curve("time", "lift", (history["time"][late], lift[late])))
    yield within("mean flow", history["momentum_x"][late].mean() / (2.2 * 0.41), mean, 0.01)
    if peak < 1:
        yield within("drag coefficient", drag[late].mean(), 5.5795, tolerance)
        return
    # Sound rides on the lift, and would cross 0 more often than it.
    window = np.hanning(late.sum() // 25)
    time, swing = (
        np.convolve(each[late], window / window.sum(), "valid") for each in (history["time"], lift)
    )
    times = crossings(time, swing - swing.mean())[::2]
    yield within("Strouhal number", 0.1 / (mean * np.diff(times).mean()), 0.302, tolerance)
