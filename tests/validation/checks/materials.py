"""Interfaces between materials: what they carry, and the waves that cross them."""

import math

import numpy as np

from validation.check import Results, Trial
from validation.checks.solids import front
from validation.checks.surfaces import PLATE_AMPLITUDE, PLATE_PERIOD, fit_oscillation, plate_motion
from validation.figures import Curve, Picture
from validation.output import Output, Snapshot, volumes
from validation.results import at_least, at_most, within
from validation.scheme import Scheme, Settings
from validation.tables import reference_row

CONSERVATION = 1e-12
# By the jump conditions with perfect plasticity, for each speed of impact: the stress and the velocity at the
# interface, and the speeds of the shocks in the copper and the aluminium, each against the plate before it.
IMPACTS = {500: (5.710046e9, 347.4144, 4174.165, 5838.763), 2000: (2.743444e10, 1370.779, 4882.494, 7186.265)}
# The density, and the speeds of bulk and shear waves.
MEDIA = {"aluminium": (2785, 5328, 3148), "copper": (8930, 3940, 2245), "water": (1000, 1500, 0)}
PULSE_SPEED = 0.01
# Quirk and Karni's speeds, each with the microseconds over which it is fitted.
HELIUM_SPEEDS = {
    "refracted shock": (943, 10, 50), "transmitted shock": (377, 60, 240), "upstream face": (178, 10, 50),
    "downstream face": (146, 140, 240), "jet": (227, 140, 240),
}


def conserves(output: Output, totals: tuple[str, ...] = ("energy",)) -> Results:
    """Apart from the counted resets. The energy's scale is what can be exchanged, or round-off in the
    rest."""
    history = output.history()
    masses = [(history[f"mass_{name}"], history[f"void_mass_{name}"]) for name in output.summary["bodies"]]
    change = max(np.abs((mass - reset) / mass[0] - 1).max() for mass, reset in masses)
    yield at_most("change of a body's mass", change, CONSERVATION)
    yield at_most(
        "resets of a body's mass", max(np.abs(reset / mass[0]).max() for mass, reset in masses), 1e-6
    )
    energy = max(abs(history["energy"][0]), history["kinetic_energy"].max())
    for name in totals:
        kept = history[name] - history[f"void_{name}"]
        scale = energy if name == "energy" else math.sqrt(energy * history["mass"][0])
        yield at_most(f"change of {name}", np.abs(kept - kept[0]).max() / scale, CONSERVATION)


def interface_width(snapshot: Snapshot, body: str, length: float) -> float:
    """In (sub)cells: the area of those that it cuts, over its length."""
    fraction, areas = snapshot.field(f"alpha_{body}"), volumes(snapshot)
    is_cut = (fraction > 1e-3) & (fraction < 1 - 1e-3)
    return float(areas[is_cut].sum() / math.sqrt(areas[is_cut].min()) / length)


def carried(trial: Trial, case: str, body: str, scheme: Scheme) -> Results:
    output = trial.run(f"materials/{case}", scheme)
    last = output.snapshots()[-1]
    trial.show(Picture(output, f"alpha_{body}"), Picture(output, "pressure"), Picture(output, "velocity"))
    yield at_most("width of the interface", interface_width(last, body, 2 * math.pi * 0.2), 2)
    yield from conserves(output, ("energy", "momentum_x", "momentum_y"))
    corners = output.summary["bodies"][body]
    yield within("diameter", corners["upper"][0] - corners["lower"][0], 0.4, 0.02)
    if body == "water":
        yield at_most("change of the pressure", np.abs(last.field("pressure") / 1e5 - 1).max(), 1e-10)
        yield at_most(
            "change of the velocity", np.abs(last.field("velocity")[:, :2] / (200, 120) - 1).max(), 1e-10
        )


def shock_tube(trial: Trial, test: int, scheme: Scheme) -> Results:
    """The star states are the medians between the waves and the interface."""
    row = reference_row("two_fluid_star_states", test=test)
    data = ("rho_l", "p_l", "gamma_l", "stiffness_l", "rho_r", "p_r", "gamma_r", "x0", "end")
    output = trial.run("materials/water_air_tube", scheme, {f"constants.{key}": row[key] for key in data})
    line = output.line("axis")
    speed = (line["x"] - row["x0"]) / row["end"]
    trial.show(*(Curve("x", name, (line["x"], line[name])) for name in ("density", "velocity_x", "pressure")))
    left = (speed > row["tail"]) & (speed < row["u_star"])
    right = (speed > row["u_star"]) & (speed < row["shock"])
    for side, chosen in (("l", left), ("r", right)):
        yield within(f"density {side}", np.median(line["density"][chosen]), row[f"rho_star_{side}"], 0.01)
        yield within(f"velocity {side}", np.median(line["velocity_x"][chosen]), row["u_star"], 0.01)
        yield within(f"pressure {side}", np.median(line["pressure"][chosen]), row["p_star"], 0.01)
    near = np.abs(speed - row["u_star"]) < 0.5 * (row["shock"] - row["u_star"])
    yield at_most(
        "spike of the pressure at the interface", np.abs(line["pressure"][near] / row["p_star"] - 1).max(),
        0.02
    )


def plate_impact(trial: Trial, speed: int, scheme: Scheme) -> Results:
    stress, velocity, in_copper, in_aluminium = IMPACTS[speed]
    output = trial.run("materials/plate_impact", scheme, {"constants.speed": speed})
    line, time = output.line("axis"), output.summary["time"]
    trial.show(
        Curve("x", "stress", (line["x"], -line["stress_xx"])),
        Curve("x", "density", (line["x"], line["density"]))
    )
    near = np.abs(line["x"] - velocity * time) < 0.002
    yield within("stress", -line["stress_xx"][near].mean(), stress, 0.01)
    yield within("velocity", line["velocity_x"][near].mean(), velocity, 0.01)
    yield within(
        "shock in the aluminium", front(line["x"], -line["stress_xx"], stress / 2) / time, in_aluminium, 0.01
    )
    behind = front(-line["x"][::-1], -line["stress_xx"][::-1], stress / 2) / time
    yield within("shock in the copper", behind + speed, in_copper, 0.01)


def transmission(trial: Trial, first: str, second: str, contact: str, scheme: Scheme) -> Results:
    """In 2D the interface has a slope of 2 in 1."""
    settings: Settings = {"contact": [{"between": ["first", "second"], "type": contact}]}
    for index, medium in enumerate((first, second), 1):
        settings |= {
            f"constants.{name}{index}": value for name, value in zip(("rho", "c", "cs"), MEDIA[medium])
        }
    angle = math.atan(0.5) if len(scheme.cells) == 2 else 0
    nx, ny = math.cos(angle), math.sin(angle)
    if angle > 0:
        domain = {"lower": [0, 0], "upper": [1 / nx, 1 / ny]}
        settings |= {"constants.angle": angle, "domain": domain, "output.probes.beyond": [0.6 * nx, 0.6 * ny]}
    output = trial.run("materials/transmitted_pulse", scheme, settings)
    probe = output.probe("beyond")
    stress = -(nx**2 * probe["stress_xx"] + 2 * nx * ny * probe["stress_xy"] + ny**2 * probe["stress_yy"])
    z1, z2 = (rho * math.hypot(c, cs * math.sqrt(4 / 3)) for rho, c, cs in (MEDIA[first], MEDIA[second]))
    trial.show(Curve("time", "stress beyond the interface", (probe["time"], stress)))
    yield within(
        "share of the stress that passes", stress.max() / (z1 * PULSE_SPEED), 2 * z2 / (z1 + z2), 0.01
    )


def plate_in_air(trial: Trial, scheme: Scheme, scale: float) -> Results:
    _, in_void, _ = plate_motion(trial, scheme, scale=scale)
    output = trial.run("materials/plate_in_air", scheme, {"constants.amplitude": scale * PLATE_AMPLITUDE})
    probe = output.probe("centre")
    trial.show(Picture(output, "velocity", 2))
    period, kept = fit_oscillation(probe["time"], probe["velocity_y"], PLATE_PERIOD)
    yield within("period", period, in_void, 0.01)
    yield at_most("amplitude kept per period", kept, 1)


def helium_cylinder(trial: Trial, scheme: Scheme, tolerance: float) -> Results:
    output = trial.run("materials/helium_cylinder", scheme)
    trial.show(*(Picture(output, "density", index) for index in (5, 14, 24)))

    def position(feature: str, microseconds: int) -> float:
        line = output.line("axis", microseconds // 10)
        if feature.endswith("shock"):
            return front(line["x"], line["pressure"], 1.1 * 101325)
        if feature == "downstream face":
            return front(line["x"], line["alpha_helium"], 0.5)
        return -front(-line["x"][::-1], line["alpha_helium"][::-1], 0.5)

    for feature, (speed, first, last) in HELIUM_SPEEDS.items():
        times = range(first, last + 1, 10)
        fitted = np.polyfit(times, [position(feature, time) for time in times], 1)[0] * 1e6
        yield within(f"speed of the {feature}", fitted, speed, tolerance)


def finishes(trial: Trial, case: str, scheme: Scheme, totals: tuple[str, ...]) -> Results:
    output = trial.run(f"materials/{case}", scheme)
    count = len(output.snapshots())
    trial.show(
        *(Picture(output, "material", index) for index in (count // 2, count - 1)),
        Picture(output, "pressure")
    )
    yield from conserves(output, totals)


def like_one_body(trial: Trial, scheme: Scheme, limit: float) -> Results:
    """A pulse crosses a slanted bond between two bodies of one material."""
    same: Settings = {"contact": [{"between": ["first", "second"], "type": "bonded"}], "constants.angle": 0.3}
    for index in (1, 2):
        same |= {
            f"constants.{name}{index}": value for name, value in zip(("rho", "c", "cs"), MEDIA["copper"])
        }
    same |= {"domain": {"lower": [0, 0], "upper": [1, 1]}, "output.probes.beyond": [0.6, 0.2]}
    alone = same | {"materials.second": None, "contact": None, "initial.0.material": "first"}
    two, one = (
        trial.run("materials/transmitted_pulse", scheme, keys).probe("beyond") for keys in (same, alone)
    )
    stress = np.interp(one["time"], two["time"], two["stress_xx"])
    trial.show(Curve("time", "stress", (one["time"], stress), (one["time"], one["stress_xx"])))
    yield at_most("difference of the stress", np.abs(stress - one["stress_xx"]).max() / np.ptp(stress), limit)


def joined_beam(trial: Trial, scheme: Scheme, least_kept: float, settings: Settings) -> Results:
    """Against the same beam in one piece. The joint is five volumes wide."""
    whole: Settings = {"materials.right": None, "contact": None, "initial.1.material": "left"}
    motions = []
    for keys in (settings, settings | whole):
        output = trial.run("materials/joined_beam", scheme, keys)
        probe = output.probe("middle")
        trial.show(Curve("time", "velocity", (probe["time"], probe["velocity_y"])))
        trial.show(Picture(output, "von_mises", 1))
        motions.append(fit_oscillation(probe["time"], probe["velocity_y"], 6))
    (period, kept), (whole_period, _) = motions
    yield within("period over that of one piece", period / whole_period, 1, 0.02)
    yield at_least("amplitude kept per period", kept, least_kept)
    yield at_most("amplitude kept per period", kept, 1.005)


def conduction(trial: Trial, scheme: Scheme, tolerance: float) -> Results:
    """Two half-spaces meet at the mean of their temperatures, weighted by the effusivities sqrt(κ ρ c)."""
    output = trial.run("materials/touching_slabs", scheme)
    line = output.line("axis")
    trial.show(Curve("x", "temperature", (line["x"], line["temperature"])))
    effusivities, temperatures = np.sqrt([0.01 * 1, 0.02 * 8]), (1.2, 1.025)
    exact = np.average(temperatures, weights=effusivities)
    yield within("warming of the contact", np.interp(0.01, line["x"], line["temperature"]) - 1.025,
                 (exact - 1.025) * math.erfc(
                     0.01 / math.sqrt(4 * 0.02 / 8 * output.summary["time"])
                 ), tolerance)
    yield from conserves(output)
