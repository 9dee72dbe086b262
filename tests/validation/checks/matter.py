"""Matter that boils, mixes and crushes: Tillotson's law, tables, phase change, mixtures and pores."""

import math

import numpy as np
from scipy import optimize

from validation.check import Results, Trial
from validation.checks.laws import strip
from validation.exact.eos_tables import condensed_aluminium
from validation.figures import Curve, Picture
from validation.output import Output
from validation.results import at_least, at_most, within
from validation.scheme import Scheme, Settings
from validation.tables import Array, reference, reference_row

TILLOTSON = ["aluminium", "basalt", "granite", "iron", "ice"]
WITHOUT_STRENGTH = {"shear_speed": 0, "plasticity": None, "damage": None}


def between(output: Output, field: str, low: float, high: float, index: int = -1) -> float:
    line = output.line("axis", index)
    return float(np.median(line[field][(line["x"] > low) & (line["x"] < high)]))


def front_of(output: Output, field: str, level: float, index: int = -1) -> float:
    """The last point at which the field is above the level."""
    line = output.line("axis", index)
    return float(line["x"][line[field] > level].max())


def hugoniot(trial: Trial, scheme: Scheme, name: str, speed: int, tolerance: float = 0.01) -> Results:
    """The particle speed is half that of the impact."""
    exact = reference_row("tillotson_hugoniot", material=TILLOTSON.index(name), particle_speed=speed)
    settings: Settings = {"material": {"from": name} | WITHOUT_STRENGTH, "constants.speed": speed}
    output = trial.run("matter/plane_impact", scheme, settings)
    reach = (exact["shock_speed"] - speed) * output.snapshots()[1].time
    for field, column in (("pressure", "p"), ("density", "density")):
        yield within(f"{field} behind the shock", between(output, field, 0.4 * reach, 0.8 * reach, 1),
                     exact[column], tolerance)
    line = output.line("axis")
    trial.show(*(Curve("x", field, (line["x"], line[field])) for field in ("density", "temperature")))
    is_material = line["alpha"] > 0.5
    yield at_least("least temperature after the release", line["temperature"][is_material].min(), 100)
    if speed == 10000:
        yield at_most("greatest density of the vapour, over the shock's",
                      line["density"][is_material].max() / exact["density"], 0.2)


def table_of_formula(trial: Trial, scheme: Scheme, speed: int, tolerance: float = 0.005) -> Results:
    table = (trial.folder / "aluminium.txt").absolute()
    table.parent.mkdir(parents=True, exist_ok=True)
    table.write_text(condensed_aluminium().as_sesame())
    exact = reference_row("tillotson_hugoniot", material=0, particle_speed=speed)
    settings: Settings = {
        "material": {"density": 2700, "eos": {"type": "table", "file": str(table)}}, "constants.speed": speed,
        "time.end": 0.005 / (4000 + 1.5 * speed),
    }
    output = trial.run("matter/plane_impact", scheme, settings)
    reach = (exact["shock_speed"] - speed) * output.summary["time"]
    for field, column in (("pressure", "p"), ("density", "density")):
        yield within(f"{field} behind the shock", between(output, field, 0.4 * reach, 0.8 * reach),
                     exact[column], tolerance)


def saturation(trial: Trial, scheme: Scheme, tolerance: float = 1e-4) -> Results:
    """Half liquid and half vapour, by volume."""
    table = reference("saturation_water")
    for temperature, pressure, liquid, vapour in zip(*(table[key] for key in ("T", "p_sat", "rho_liquid",
                                                                              "rho_vapour"))):
        region = {"density": (liquid + vapour) / 2, "temperature": temperature}
        line = trial.run("matter/cavitation_tube", scheme, {"initial": [region], "time.end": 0}).line("axis")
        yield within(f"pressure at {temperature:g} K", line["pressure"][0], pressure, tolerance)
        yield within(f"vapour fraction at {temperature:g} K", line["vapour_fraction"][0], 0.5, tolerance)


def cavitation(trial: Trial, scheme: Scheme, speed: int, tolerance: float = 0.02) -> Results:
    """The wall keeps the heat of the start, so the state is read beside it."""
    exact = reference_row("cavitation_tube", u=speed)
    output = trial.run("matter/cavitation_tube", scheme, {"constants.speed": speed})
    line = output.line("axis")
    trial.show(*(Curve("x", field, (line["x"], line[field]))
                 for field in ("pressure", "density", "velocity_x")))
    reach = speed * output.summary["time"]
    for field, column in (("pressure", "p"), ("density", "density"), ("vapour_fraction", "alpha_vapour"),
                          ("temperature", "T")):
        yield within(field, between(output, field, 0.2 * reach, 0.4 * reach), exact[column], tolerance)


def bubbly_water(trial: Trial, scheme: Scheme, air: float, tolerance: float = 0.01) -> Results:
    density = 1000 * (1 - air) + 1.2 * air
    wood = 1 / math.sqrt(density * ((1 - air) / (4.4 * (6e8 + 1e5)) + air / 1.4e5))
    probe = trial.run("matter/bubbly_water", scheme, {"constants": {"air": air, "c": wood}}).probe("crest")

    def swing(time: Array, size: float, speed: float) -> Array:
        return size * np.cos(2 * math.pi * speed * time)

    (_, speed), _ = optimize.curve_fit(swing, probe["time"], probe["velocity_x"] * wood / 0.1, (1, wood))
    yield within("speed of sound", speed, wood, tolerance)


def epoxy_tube(trial: Trial, scheme: Scheme, tolerance: float = 0.03) -> Results:
    output = trial.run("matter/epoxy_spinel", scheme)
    line = output.line("axis")
    trial.show(*(Curve("x", field, (line["x"], line[field])) for field in ("pressure", "density")))
    yield within("pressure", between(output, "pressure", 0.5, 0.85), 4.663e9, tolerance)
    yield within("velocity", between(output, "velocity_x", 0.5, 0.85), 550.38, tolerance)
    yield within("density behind the rarefaction", between(output, "density", 0.5, 0.6), 1931.4, tolerance)
    yield within("density behind the shock", between(output, "density", 0.7, 0.85), 2527.5, tolerance)
    yield within("speed of the shock", (front_of(output, "pressure", 2.3e9) - 0.6) / 80e-6, 3902.4, tolerance)


def epoxy_hugoniot(trial: Trial, scheme: Scheme, row: int, tolerance: float = 0.03) -> Results:
    exact = {name: float(column[row]) for name, column in reference("epoxy_spinel").items()}
    region = {
        "fractions": {"epoxy": 0.5954, "spinel": 0.4046}, "pressure": 1e5,
        "velocity": [-exact["particle_speed"]]
    }
    settings: Settings = {
        "initial": [region], "boundaries.x_lower": "wall",
        "time.end": 0.8 / (exact["shock_speed"] - exact["particle_speed"]),
    }
    output = trial.run("matter/epoxy_spinel", scheme, settings)
    yield within("pressure", between(output, "pressure", 0.2, 0.6), exact["p"], tolerance)
    yield within("density", between(output, "density", 0.2, 0.6), exact["density"], tolerance)


def moving_contact(trial: Trial, scheme: Scheme, limit: float) -> Results:
    output = trial.run("matter/moving_contact", scheme)
    last = output.snapshots()[-1]
    trial.show(Picture(output, "mass_fraction_water"), Picture(output, "pressure"))
    yield at_most("largest change of the pressure", np.abs(last.scalar("pressure") / 1e5 - 1).max(), limit)
    yield at_most("largest change of the velocity", np.abs(last.scalar("velocity_x") / 100 - 1).max(), limit)
    yield at_most("furthest that a mass fraction is from ½",
                  np.abs(last.scalar("mass_fraction_water") - 0.5).max(), 0.5 + 1e-9)


def porous_piston(trial: Trial, scheme: Scheme, tolerance: float = 0.02) -> Results:
    """By the jump conditions of the two waves. The frame is that of the piston."""
    output = trial.run("matter/porous_piston", scheme, strip(scheme, 0.02))
    line, time = output.line("axis"), output.summary["time"]
    trial.show(*(Curve("x", field, (line["x"], line[field])) for field in ("pressure", "distension")))
    yield within("pressure of the precursor", between(output, "pressure", 0.008, 0.013), 8e7, tolerance)
    yield within("its speed", front_of(output, "pressure", 4e7) / time + 458, 4110, tolerance)
    yield within("pressure behind the compaction", between(output, "pressure", 0.002, 0.005), 1.960042e9,
                 tolerance)
    yield within("density there", between(output, "density", 0.002, 0.005), 2747.06, tolerance)
    yield within("its speed", front_of(output, "pressure", 1e9) / time + 458, 1982.89, tolerance)
