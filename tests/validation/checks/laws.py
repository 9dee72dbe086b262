"""Hardening, spall, non-Newtonian flow and the JWL equation of state."""

import math

import numpy as np

from validation.check import Results, Trial
from validation.checks.solids import front
from validation.checks.surfaces import edge
from validation.exact.any_eos import GeneralRiemannSolution, jwl
from validation.exact.riemann import Gas
from validation.figures import Curve, Picture
from validation.output import Output
from validation.results import at_least, at_most, within
from validation.scheme import Scheme, Settings
from validation.tables import reference

COPPER_DENSITY, COPPER_SOUND_SPEED, COPPER_SPALL_STRENGTH = 8930, 3940, 1.3e9
FLYER_THICKNESS = 0.002
# Acoustics gives 2σ/ρc at the plane of the spall. The release and the shock that ends it form a sawtooth,
# which decays as 1/√distance however weak it is. It has come two flyers' thicknesses to the plane, and three
# to the free face. The tests confirm this with validation/exact/spall.py.
PULL_BACK = 2 * COPPER_SPALL_STRENGTH / (COPPER_DENSITY * COPPER_SOUND_SPEED) * math.sqrt(2 / 3)
# Johnson and Cook (1983) and Johnson and Holmquist (1988), by way of B. Banerjee's compilation
# HighRateExptData. For each speed: the material, and the final length and diameter of the foot in mm.
ANVIL_SHOTS = {
    130: ("copper", 19.558, 9.906), 146: ("copper", 18.694, 10.668), 190: ("copper", 16.205, 13.564),
    208: ("steel_4340", 22.479, 11.1),
}
# By the balance of energy: the speed of the inner face that stops at a radius, in mm.
VERNEY_SPEEDS = {
    ("cylindrical", 50): 417.0786, ("cylindrical", 40): 490.2991, ("cylindrical", 30): 556.4658,
    ("spherical", 50): 545.1447, ("spherical", 40): 619.7871, ("spherical", 30): 675.0365,
}


def strip(scheme: Scheme, length: float) -> Settings:
    """Makes a 1D case periodic in y, if the scheme has two dimensions."""
    if len(scheme.cells) == 1:
        return {}
    domain = {"lower": [0, 0], "upper": [length, length * scheme.cells[1] / scheme.cells[0]]}
    return {"domain": domain, "boundaries.y_lower": "periodic", "boundaries.y_upper": "periodic"}


def simple_shear(trial: Trial, scheme: Scheme, strain: float = 0.5) -> Results:
    """Johnson and Cook's law for copper, integrated with ρ c dT = σ dε."""
    rate, width = 1e5, 1e-4
    settings = strip(scheme, width) | {"time.end": strain / rate}
    settings |= {"output.probes.middle": [0.45 * width] * len(scheme.cells)}
    probe = trial.run("laws/simple_shear", scheme, settings).probe("middle")
    strains = np.linspace(0, probe["plastic_strain"][-1], 2001)
    stresses, heating, rate_factor = [], 0.0, 1 + 0.025 * math.log(rate / math.sqrt(3))
    for value in strains:
        softening = 1 - (heating / (1356 - 298)) ** 1.09
        stresses.append((90e6 + 292e6 * value**0.31) * rate_factor * softening)
        heating += stresses[-1] * strains[1] / (COPPER_DENSITY * 383)
    trial.show(Curve("plastic strain", "von Mises stress", (probe["plastic_strain"], probe["von_mises"]),
                     (strains, np.array(stresses))))
    yield within("plastic strain", strains[-1], strain / math.sqrt(3) - stresses[-1] / (3 * 47.7e9), 0.005)
    yield within("stress", probe["von_mises"][-1], stresses[-1], 0.005)
    yield within("heating", probe["temperature"][-1] - 298, heating, 0.005)


def length_and_foot(output: Output) -> tuple[float, float]:
    """In mm; of the foot, the radius."""
    return 1e3 * edge(output, "axis", "x"), 1e3 * edge(output, "wall", "y")


def copper_bar(trial: Trial, scheme: Scheme, tolerances: tuple[float, float] = (0.01, 0.03)) -> Results:
    output = trial.run("laws/copper_bar", scheme)
    trial.show(Picture(output, "plastic_strain"), Picture(output, "von_mises", 2))
    length, foot = length_and_foot(output)
    yield within("length", length, 21.42, tolerances[0])
    yield within("radius of the foot", foot, 7.22, tolerances[1])


def quarter_bar(along: int, across: int) -> Settings:
    return {
        "domain": {"lower": [0, 0, 0], "upper": [0.0336, 0.008, 0.008]},
        "mesh.cells": [along, across, across],
        "initial.0.where": "x < 0.0324 && y^2 + z^2 < 0.0032^2",
        "boundaries.y_lower": "wall",
        "boundaries.z_lower": "wall",
        "output.lines": {
            "axis": {"from": [0, 0, 0], "to": [0.0336, 0, 0], "points": 1681},
            "wall": {"from": [0, 0, 0], "to": [0, 0.008, 0], "points": 801},
        },
    }


def copper_bar_in_3d(trial: Trial, scheme: Scheme) -> Results:
    """A quarter of the bar, on cells of the same size."""
    revolved = length_and_foot(trial.run("laws/copper_bar", scheme))
    whole = length_and_foot(trial.run("laws/copper_bar", scheme, quarter_bar(*scheme.cells)))
    yield within("length, against the axisymmetric one", whole[0], revolved[0], 0.02)
    yield within("radius of the foot, against the axisymmetric one", whole[1], revolved[1], 0.02)


def taylor_anvil(trial: Trial, speed: int, scheme: Scheme) -> Results:
    material, measured_length, measured_foot = ANVIL_SHOTS[speed]
    output = trial.run("laws/taylor_anvil", scheme, {"material": material, "constants.speed": speed})
    trial.show(*(Picture(output, field) for field in ("plastic_strain", "temperature", "damage")))
    length, foot = length_and_foot(output)
    yield within("length", length, measured_length, 0.05)
    yield within("diameter of the foot", 2 * foot, measured_foot, 0.05)


def verney(trial: Trial, shape: str, radius: int, scheme: Scheme) -> Results:
    settings: Settings = {
        "domain.geometry": shape, "constants.hoops": 2 if shape == "spherical" else 1,
        "constants.speed": VERNEY_SPEEDS[shape, radius],
    }
    line = trial.run("laws/verney", scheme, settings).line("radius")
    trial.show(Curve("radius", "plastic strain", (line["x"], line["plastic_strain"])))
    yield within("inner radius", -1e3 * front(-line["x"][::-1], line["alpha"][::-1], 0.5), radius, 1 / radius)


def spall(trial: Trial, scheme: Scheme, tolerances: tuple[float, float] = (0.05, 0.05)) -> Results:
    """The copper has no strength, so acoustics gives the plane."""
    output = trial.run("laws/spall", scheme)
    line, face = output.line("axis"), output.tracer("face")
    x, alpha, velocity = line["x"], line["alpha"], face["velocity_x"]
    trial.show(
        Curve("x", "alpha", (x, alpha)), Curve("x", "velocity", (x, line["velocity_x"])),
        Curve("time", "velocity of the free face", (face["time"], velocity)),
    )
    front_face = front(x, alpha, 0.5)
    inside = (x < front_face) & (x > 0)
    # A hairline crack within the scab flies with it, so the speed tells where it ends. The pulse of the
    # pull-back rings in it.
    back_face = front(x[inside], velocity.max() - line["velocity_x"][inside], PULL_BACK)
    yield within("thickness of the scab", front_face - back_face, FLYER_THICKNESS, tolerances[0])
    # The pulse lasts for one round trip in the flyer; the news of the spall ends the release that follows.
    arrival = face["time"][np.argmax(velocity > velocity.max() / 2)]
    trips = (face["time"] - arrival) * COPPER_SOUND_SPEED / (2 * FLYER_THICKNESS)
    plateau, dip = velocity[(trips > 0.2) & (trips < 0.8)], velocity[(trips > 0.8) & (trips < 1.5)]
    yield within("pull-back", np.median(plateau) - dip.min(), PULL_BACK, tolerances[1])
    yield at_least("width of the gap", np.sum(1 - alpha[inside & (x > 0.001)]) * (x[1] - x[0]), 1e-4)
    scab, rest = (line["velocity_x"][(alpha > 0.9) & side].mean() for side in (x > back_face, x < back_face))
    yield at_least("speed of the scab, less that of the rest", scab - rest, 100)


def channel(trial: Trial, row: int, scheme: Scheme, tolerance: float) -> Results:
    """From rest, for as long as the slowest mode needs."""
    flow = {name: float(column[row]) for name, column in reference("channel_flow").items()}
    width, fastest = flow["half_width"], flow["u_max"]
    wall_stress = flow["force_per_volume"] * width
    constants = {
        "k": flow["K"], "n": flow["n"], "sigma_y": flow["yield_stress"], "force": flow["force_per_volume"],
        "half_width": width, "sound": 30 * math.sqrt(wall_stress),
    }
    end = 10 * width * fastest / (flow["n"] * (wall_stress - flow["yield_stress"]))
    line = trial.run("laws/channel", scheme, {"constants": constants, "time.end": end}).line("across")
    plug = flow["plug_half_width"]
    exact = fastest * (1 - (np.maximum(np.abs(line["x"]) - plug, 0) / (width - plug)) ** (1 + 1 / flow["n"]))
    trial.show(Curve("x", "velocity", (line["x"], line["velocity_y"]), (line["x"], exact)))
    yield at_most("largest error, over u_max", np.abs(line["velocity_y"] - exact).max() / fastest, tolerance)
    mean = np.mean(line["velocity_y"][1:] + line["velocity_y"][:-1]) / 2
    yield within("mean velocity", mean, flow["u_mean"], tolerance)


def cavity(trial: Trial, index: float, scheme: Scheme, limit: float) -> Results:
    output = trial.run("laws/cavity", scheme, {"constants.n": index})
    trial.show(Picture(output, "velocity"))
    for name, axis, field, part in (
        ("vertical", "y", "velocity_x", "u"), ("horizontal", "x", "velocity_y", "v"),
    ):
        line, table = output.line(name), reference(f"cavity_power_law_{part}")
        position, expected = (table[column][table["n"] == index] for column in ("position", "value"))
        error = np.interp(position, line[axis], line[field]) - expected
        trial.show(Curve(axis, field, (line[axis], line[field]), (position, expected)))
        yield at_most(f"largest {field} error, {name} centre line", np.max(np.abs(error)), limit)


def jwl_tube(trial: Trial, scheme: Scheme, limit: float = 0.02) -> Results:
    settings = strip(scheme, 1)
    if settings:
        settings |= {"output.lines.axis.from": [0, 0.003], "output.lines.axis.to": [1, 0.003]}
    output = trial.run("laws/jwl_tube", scheme, settings)
    energy = jwl(1840, 854.5e9, 20.5e9, 4.6, 1.35, 0.25)
    solution = GeneralRiemannSolution(Gas(1700, 0, 1e12), Gas(1000, 0, 5e10), energy)
    line = output.line("axis")
    speeds = (line["x"] - 0.5) / output.summary["time"]
    for name, exact in solution.sample(speeds).items():
        trial.show(Curve("x", name, (line["x"], line[name]), (line["x"], exact)))
        yield at_most(f"L1 error of {name}", np.abs(line[name] - exact).sum() / np.abs(exact).sum(), limit)
    behind = (speeds > solution.contact) & (speeds < solution.right_edge)
    yield within("density behind the shock", np.median(line["density"][behind]), solution.star_right.density,
                 limit)


def hypervelocity(trial: Trial, scheme: Scheme, speed: float) -> Results:
    """A sphere on a plate, in a closed can so that the totals must stay."""
    settings: Settings = {
        "constants.speed": speed, "domain.geometry": "axisymmetric", "boundaries": {"all": "wall"},
    }
    output = trial.run("hypervelocity", scheme, settings)
    trial.show(*(Picture(output, "density", index) for index in (1, 2, 3)))
    history = output.history()
    mass = history["mass"] - history["void_mass"]
    yield at_most("change of mass, resets aside", np.abs(mass / mass[0] - 1).max(), 1e-10)
    yield at_most("mass of the resets, as a share", np.abs(history["void_mass"] / mass[0]).max(), 1e-10)
    energy = history["energy"][0]
    yield at_most("energy of the resets, as a share", np.abs(history["void_energy"] / energy).max(), 0.01)
