"""Solids fail where they should, and nowhere else."""

import numpy as np

from validation.check import Results, Trial
from validation.checks.laws import strip
from validation.checks.surfaces import in_body
from validation.figures import Curve, Picture
from validation.results import at_least, at_most, within
from validation.scheme import Scheme, Settings

# Its spall strength is a 150th of the shock's pressure.
ROCK = {
    "density": 2860, "eos": {"type": "mie_gruneisen", "sound_speed": 3500, "gamma": 1, "slope": 1.4},
    "shear_speed": 2900, "plasticity": {"type": "von_mises", "yield_stress": 1e9}, "spall_strength": 2e7,
}


def compression(trial: Trial, scheme: Scheme, material: str) -> Results:
    """Johnson and Cook's damage grows a little in the foot of a shock, where the pressure is still low."""
    rock: Settings = {"material": ROCK, "constants.speed": 300, "time.end": 3e-6}
    output = trial.run("laws/struck_wall", scheme, strip(scheme, 0.02) | (rock if material == "rock" else {}))
    last = output.snapshots()[-1]
    yield at_most("damage", last.scalar("damage").max(), 0 if material == "rock" else 0.01)
    yield at_least("least pressure", last.scalar("pressure").min(), -2e6 if material == "rock" else -1e8)


def refined_spall(trial: Trial, scheme: Scheme) -> Results:
    """The copper has its strength, and a coarse base level hides the peak of tension."""
    settings: Settings = {"material": {"from": "copper", "damage": None}, "constants.speed": 200}
    line = trial.run("laws/spall", scheme, settings | {"time.end": 4e-6}).line("axis")
    x, is_void = line["x"], line["alpha"] < 0.5
    trial.show(Curve("x", "alpha", (x, line["alpha"])))
    face = x[~is_void].max()
    yield within("thickness of the scab", face - x[is_void & (x < face)].max(), 0.002, 0.15)


def lasting_load(trial: Trial, scheme: Scheme, end: float) -> Results:
    """In linear elasticity each force makes the shear strain f/(2πμ), and turns the solid by half of that."""
    output = trial.run("pressed_block", scheme, {"time.end": end})
    trial.show(Picture(output, "von_mises"))
    strain = 0.3 / (2 * np.pi * 0.64)
    last = output.snapshots()[-1]
    turn = np.abs(last.scalar("distortion_xy") - last.scalar("distortion_yx")).max() / 2
    yield at_most("largest rotation, over the linear one", turn / strain, 1.2)
    stress = 2 * np.sqrt(3) * 0.64 * strain
    yield within("largest von Mises stress", last.scalar("von_mises").max(), stress, 0.1)


def sagging_beam(trial: Trial, scheme: Scheme) -> Results:
    output = trial.run("sagging_beam", scheme)
    tip = output.tracer("tip")
    trial.show(Picture(output, "von_mises"), Curve("time", "y of the tip", (tip["time"], tip["y"])))
    yield within("lowest place of the tip", tip["y"].min(), -0.019, 0.15)
    stress = max(in_body(snapshot, "von_mises").max() for snapshot in output.snapshots())
    yield at_most("largest von Mises stress", stress, 1e5)
