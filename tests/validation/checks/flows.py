"""Inlets and outlets, and slow flow."""

import numpy as np

from validation.check import Results, Trial
from validation.figures import Curve, Picture
from validation.output import Output
from validation.results import at_most, within
from validation.scheme import Scheme, Settings

GAMMA = 1.4
GAS_CONSTANT = 8314.46 / 28.965  # of the library's air
CHOKED_FLOW = 0.5 * np.sqrt(GAMMA) * (2 / (GAMMA + 1)) ** 3  # through the nozzle's throat
# de Vahl Davis, Int. J. Numer. Methods Fluids 3, 1983, at Ra = 1000
CONVECTION_SPEED, CONVECTION_NUSSELT = 3.649, 1.118


def plane(scheme: Scheme) -> Settings:
    """A duct in as many dimensions as the scheme has."""
    if len(scheme.cells) == 1:
        return {}
    return {
        "domain": {"lower": [0, 0], "upper": [1, scheme.cells[1] / scheme.cells[0]]},
        "boundaries.all": "wall",
        "output.lines.axis": {"from": [0, 0.1], "to": [1, 0.1], "points": 21},
    }


def compare(output: Output, expected: dict[str, float], tolerance: float) -> Results:
    line = output.line("axis")
    for name, value in expected.items():
        yield within(name, line[name][np.abs(line[name] - value).argmax()], value, tolerance)


def duct(trial: Trial, scheme: Scheme, inlet: str, tolerance: float) -> Results:
    """Each kind of inlet gives the same steady flow: that from the reservoir to the outlet's pressure."""
    temperature = 400 / 1.3 ** (1 - 1 / GAMMA)
    speed = np.sqrt(2 * GAMMA / (GAMMA - 1) * GAS_CONSTANT * (400 - temperature))
    density = 1e5 / (GAS_CONSTANT * temperature)
    keys = {
        "reservoir": {"total_pressure": 1.3e5, "total_temperature": 400},
        "velocity": {"velocity": [speed, 0], "temperature": temperature},
        "mass_flux": {"mass_flux": density * speed, "temperature": temperature},
        "density": {"mass_flux": density * speed, "density": density},
    }[inlet]
    side = {"type": "inlet", **keys}
    output = trial.run("flows/duct", scheme, plane(scheme) | {"boundaries.x_lower": side})
    yield from compare(output, {"pressure": 1e5, "velocity_x": speed, "temperature": temperature}, tolerance)


def backflow(trial: Trial, scheme: Scheme, tolerance: float) -> Results:
    """The reservoir is below the outlet's pressure, so the air comes in there, from rest."""
    inlet = {"type": "inlet", "total_pressure": 0.9e5, "total_temperature": 400}
    output = trial.run("flows/duct", scheme, plane(scheme) | {"boundaries.x_lower": inlet, "time.end": 0.5})
    line = output.line("axis")
    mach = np.sqrt(2 / (GAMMA - 1) * (0.9 ** (1 / GAMMA - 1) - 1))
    yield from compare(output, {"pressure": 0.9e5}, tolerance)
    found = -line["velocity_x"] / np.sqrt(GAMMA * line["pressure"] / line["density"])
    yield within("Mach number", found.mean(), mach, tolerance)


def piston(trial: Trial, scheme: Scheme, tolerance: float) -> Results:
    """An inlet that sets in at once drives the shock of a piston, and delivers its mass from the start."""
    speed, sound = 300, np.sqrt(GAMMA * GAS_CONSTANT * 300)
    quarter = (GAMMA + 1) / 4 * speed / sound
    pressure = 1e5 * (1 + GAMMA * speed / sound * (quarter + np.hypot(1, quarter)))
    inlet = {"type": "inlet", "velocity": [speed, 0], "density": 1.5}
    settings = plane(scheme) | {"boundaries.x_lower": inlet, "time.end": 1.4e-3}
    output = trial.run("flows/duct", scheme, settings)
    line, mass = output.line("axis"), output.history()["mass"]
    area = 1 if len(scheme.cells) == 1 else scheme.cells[1] / scheme.cells[0]
    yield within("pressure behind the shock", line["pressure"][line["x"] < 0.6].mean(), pressure, tolerance)
    yield within("mass delivered", (mass[-1] - mass[0]) / area, 1.5 * speed * 1.4e-3, tolerance)


def channel(trial: Trial, scheme: Scheme, tolerance: float) -> Results:
    output = trial.run("flows/channel", scheme)
    axis, outlet = output.line("axis"), output.line("outlet")
    trial.show(Curve("x", "pressure", (axis["x"], axis["pressure"])))
    flow = axis["density"] * axis["velocity_x"] / axis["density"][0]
    yield within("speed at the inlet", axis["velocity_x"][0], 1, tolerance)
    yield within("mass flux on the centre line", flow[np.abs(flow - 1).argmax()], 1, 2 * tolerance)
    drop, back_pressure = 8 * 0.05 * np.trapz(axis["velocity_x"], axis["x"]), 100 / 1.4
    yield within("drop in pressure", axis["pressure"][0] - back_pressure, drop, 3 * tolerance)
    error = abs(outlet["pressure"].mean() - back_pressure)
    yield at_most("outlet's error of pressure, over the drop", error / drop, tolerance)


def nozzle(trial: Trial, scheme: Scheme, tolerance: float) -> Results:
    output = trial.run("flows/nozzle", scheme)
    trial.show(Picture(output, "velocity_x"))
    line = output.line("inlet")
    mach_squared = line["density"] * line["velocity_x"] ** 2 / (GAMMA * line["pressure"])
    total = line["pressure"] * (1 + (GAMMA - 1) / 2 * mach_squared) ** (GAMMA / (GAMMA - 1))
    yield within("total pressure inside the inlet", total.mean(), 1, 0.005)
    yield within("mass flow", (line["density"] * line["velocity_x"]).mean(), CHOKED_FLOW, tolerance)


def leaving_sound(trial: Trial, scheme: Scheme, limit: float) -> Results:
    dimension = len(scheme.cells)
    box = {"lower": [-1] * dimension, "upper": [1] * dimension}
    energy = trial.run("flows/leaving_sound", scheme, {"domain": box}).history()["kinetic_energy"]
    yield at_most("kinetic energy left", energy[-1] / energy.max(), limit)


def leaving_vortex(trial: Trial, scheme: Scheme, swirl: float, limit: float) -> Results:
    output = trial.run("flows/leaving_vortex", scheme, {"constants.swirl": swirl})
    left = max(output.error("velocity_x", "Linf"), output.error("velocity_y", "Linf"))
    yield at_most("largest speed left, over the swirl", left / swirl, limit)


def convection(trial: Trial, scheme: Scheme, tolerance: float, end: float = 0.8) -> Results:
    output = trial.run("flows/convection", scheme, {"time.end": end})
    wall, diffusivity = output.line("warm_wall"), 1.85e-5 / 1.1845 / 0.71
    speed = np.abs(output.line("middle")["velocity_x"]).max() * wall["y"][-1] / diffusivity
    conductivity = (8 / 346) ** 2 * 1.85e-5 * 1004.7 / 0.71
    yield within("largest horizontal speed", speed, CONVECTION_SPEED, tolerance)
    nusselt = np.trapz(wall["heat_flux_x"], wall["y"]) / (10 * conductivity)
    yield within("Nusselt number", nusselt, CONVECTION_NUSSELT, tolerance)
