"""Flows of real fluids, with steps that sound does not limit."""

import math

import numpy as np
from scipy import optimize

from validation.check import Results, Trial
from validation.checks.drops import on_grid, shares
from validation.checks.materials import conserves
from validation.figures import Curve, Picture
from validation.output import Snapshot
from validation.results import at_least, at_most, within
from validation.scheme import Scheme, Settings, fv
from validation.tables import reference

NUSSELT = {1e3: 1.118, 1e5: 4.519}


def implicit(*cells: int) -> Scheme:
    return fv(2, *cells).with_({"time.acoustics": "implicit"})


def gresho(trial: Trial, scheme: Scheme, machs: tuple[float, ...], least_kept: float) -> Results:
    steps = []
    for mach in machs:
        output = trial.run("slow/gresho", scheme, {"constants.mach": mach})
        energy = output.history()["kinetic_energy"]
        steps.append(output.summary["steps"])
        yield at_least(f"kinetic energy kept at Mach {mach:g}", energy[-1] / energy[0], least_kept)
        yield at_most(f"most kinetic energy at Mach {mach:g}", energy.max() / energy[0], 1.001)
    trial.show(Picture(output, "velocity"), Picture(output, "pressure"))
    yield at_most("most steps over the fewest", max(steps) / min(steps), 1.05)


def slosh(trial: Trial, scheme: Scheme, limit: float, most_steps: int) -> Results:
    output = trial.run("slow/slosh", scheme)
    history, exact = output.history(), reference("slosh")
    momentum = history["momentum_x_water"] / 997
    trial.show(Curve("time", "momentum", (history["time"], momentum), (exact["time"], exact["momentum"])))
    errors = momentum - np.interp(history["time"], exact["time"], exact["momentum"])
    yield at_most("largest error, over the largest momentum",
                  abs(errors).max() / abs(exact["momentum"]).max(), limit)
    yield at_most("steps", output.summary["steps"], most_steps)


def order_across_levels(trial: Trial, cells: int, least: float) -> Results:
    """The vortices drift through a refined disc."""
    errors = [trial.run("slow/drifting_vortices", implicit(n, n)).summary["errors"]["velocity_x"]["L2"]
              for n in (cells, 2 * cells)]
    yield at_least("order", math.log2(errors[0] / errors[1]), least)


def front_of(snapshot: Snapshot) -> float:
    """The length of floor that the water covers."""
    return float(on_grid(snapshot, shares(snapshot, "water"))[:, 0].mean() * 3.24)


def dam_break(trial: Trial, scheme: Scheme, most_steps: int, tolerance: float) -> Results:
    """Explicit steps need softened fluids. Theirs have a sound speed of 60 m/s."""
    output = trial.run("slow/dam_in_air", scheme)
    history = output.history()
    trial.show(Picture(output, "alpha_water", 4), Picture(output, "alpha_water"))
    yield at_most("steps", output.summary["steps"], most_steps)
    yield from conserves(output, ())
    budget = history["energy"] - history["supplied_energy"] - history["void_energy"]
    yield at_most("error of the energy's budget", np.ptp(budget) / history["energy"][0], 1e-12)
    soft: Settings = {
        "time.acoustics": "explicit", "time.end": 0.4, "constants.p0": 3000, "initial.0.density": 1.1845,
        "materials.water": {
            "density": 997, "eos": {"type": "stiffened_gas", "gamma": 7, "stiffness": 997 * 3600 / 7}
        },
    }
    explicit = trial.run("slow/dam_in_air", scheme, soft)
    yield within("front at 0.4 s", front_of(output.snapshots()[4]), front_of(explicit.snapshots()[4]),
                 tolerance)


def convection(trial: Trial, scheme: Scheme, rayleigh: float, tolerance: float) -> Results:
    output = trial.run("slow/heated_cavity", scheme, {"constants.Ra": rayleigh})
    trial.show(Picture(output, "temperature"), Picture(output, "velocity"))
    wall = output.line("warm_wall")
    nusselt = np.trapz(wall["heat_flux_x"], wall["y"]) / (3 * 1.85e-5 * 1004.7 / 0.71)
    yield within("Nusselt number", nusselt, NUSSELT[rayleigh], tolerance)


def ringing_bubble(trial: Trial, scheme: Scheme, tolerance: float) -> Results:
    centre = trial.run("slow/ringing_bubble", scheme).probe("centre")
    time, swing = centre["time"], (centre["pressure"] - 101325) / 1000
    trial.show(Curve("time", "pressure", (time, swing)))
    exact = math.sqrt(3 * 1.4 * 101325 / (997 * 1e-6 * (1 - 1 / 20)))
    (ratio, kept), _ = optimize.curve_fit(
        lambda phase, ratio, kept: kept**(phase / (2 * math.pi)) * np.cos(ratio * phase), exact * time, swing,
        (1, 1))
    yield within("frequency", ratio * exact, exact, tolerance)
    yield within("amplitude after a period, over that before", kept, 1, tolerance)
