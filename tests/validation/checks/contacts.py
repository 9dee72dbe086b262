"""Bodies that rebound, slide, grip and float."""

import math

import numpy as np

from validation.check import Results, Trial
from validation.checks.materials import conserves
from validation.checks.surface_energy import GRAVITY
from validation.checks.surfaces import fit_oscillation
from validation.figures import Curve, Picture
from validation.output import Output, volumes
from validation.results import at_least, at_most, within
from validation.scheme import Scheme, Settings
from validation.tables import Array

STEEL_WAVE_SPEED = math.sqrt(4600**2 + 4 / 3 * 3140**2)
SLOPE = math.pi / 6
# A sudden weight makes an elastic block rock, and slip whenever it is light.
GRADUAL_WEIGHT: Settings = {
    "gravity": None, "definitions.weight": "1000 * g * sin(pi/2 * min(1, t / 0.1))^2",
    "sources": [{"force": ["weight * sin(slope - tilt)", "-weight * cos(slope - tilt)"]}],
}


def velocity_of(output: Output, body: str, axis: str) -> Array:
    history = output.history()
    return history[f"momentum_{axis}_{body}"] / history[f"mass_{body}"]


def rebound(trial: Trial, scheme: Scheme) -> Results:
    """The wall's force is constant, so the momentum turns at a steady rate."""
    history = trial.run("materials/rebound", scheme).history()
    share = history["momentum_x"] / -history["momentum_x"][0]
    trial.show(Curve("time", "momentum over the first", (history["time"], share)))
    touching = history["time"][np.abs(share) < 0.9]
    yield within("time of contact", np.ptp(touching) / 0.9, 2 / STEEL_WAVE_SPEED, 0.02)
    yield at_least("speed after the rebound", share[-1], 0.97)
    yield at_most("the same", share[-1], 1)


def two_discs(trial: Trial, scheme: Scheme) -> Results:
    output = trial.run("materials/two_discs", scheme)
    velocity, bodies = velocity_of(output, "left", "x"), output.summary["bodies"]
    trial.show(
        Curve("time", "velocity", (output.history()["time"], velocity)), Picture(output, "von_mises", 3)
    )
    yield at_least("speed after the rebound", -velocity[-1] / velocity[0], 0.9)
    yield at_least("gap", bodies["right"]["lower"][0] - bodies["left"]["upper"][0], 0.005)
    yield from conserves(output, ("energy", "momentum_x"))


def block_motion(trial: Trial, scheme: Scheme, friction: float, ground: str) -> Array:
    """The mean speed down the slope and its rate, once the block has stopped ringing.
    It lies `along` or `across` the grid, or on a `wall`."""
    tilt = SLOPE if ground == "across" else 0
    settings: Settings = {"constants.mu": friction, "constants.tilt": tilt}
    if friction > math.tan(SLOPE):
        settings |= GRADUAL_WEIGHT
    if ground == "across":
        settings["domain"] = {"lower": [-0.2, -0.18], "upper": [0.24, 0.18]}
    if ground == "wall":
        settings |= {
            "domain": {"lower": [-0.2, 0], "upper": [0.24, 0.16]}, "initial.1": None,
            "materials.ground": None,
            "contact": None, "boundaries.y_lower": {"type": "rigid", "friction": "mu"},
        }
    output = trial.run("materials/sliding_block", scheme, settings)
    time = output.history()["time"]
    along, up = (velocity_of(output, "block", axis) for axis in "xy")
    speed = along * math.cos(tilt) - up * math.sin(tilt)
    trial.show(
        Curve("time", "speed", (time, speed)), Picture(output, "material"), Picture(output, "stress_yy")
    )
    late = time > 0.2
    return np.array([speed[late].mean(), np.polyfit(time[late], speed[late], 1)[0]])


def sliding_block(trial: Trial, scheme: Scheme, ground: str, tolerance: float) -> Results:
    exact = GRAVITY * (math.sin(SLOPE) - 0.3 * math.cos(SLOPE))
    speed, acceleration = block_motion(trial, scheme, 0.3, ground)
    yield within("acceleration with friction 0.3", acceleration, exact, tolerance)
    creep, _ = block_motion(trial, scheme, 0.7, ground)
    yield at_most("speed with 0.7, over that", abs(creep / speed), 0.002)


def slide_in_fluid(trial: Trial, scheme: Scheme, fluid: str, end: float) -> Results:
    """The block's acceleration at the start. In water it is twice as dense, and with its image in the slope
    it is a square, whose added mass is 1.189 times its own volume (Riabouchinsky)."""
    changes: Settings = {"time.end": end}
    exact = GRAVITY * math.sin(SLOPE)
    if fluid == "water":
        changes |= {
            "constants.fluid_density": 500, "constants.p0": 2e4, "materials.fluid.eos.type": "stiffened_gas",
            "materials.fluid.eos.stiffness": "500 * 40^2 / 1.4",
        }
        exact *= (1 - 0.5) / (1 + 0.5 * 1.189)
    output = trial.run("materials/slide_in_air", scheme, changes)
    time, speed = output.history()["time"], np.hypot(*(velocity_of(output, "block", axis) for axis in "xy"))
    trial.show(Curve("time", "speed", (time, speed), (time, exact * time)), Picture(output, "velocity"))
    yield within("acceleration", np.polyfit(time, speed, 1)[0], exact, 0.05)


def glancing_impulses(trial: Trial, scheme: Scheme, degrees: float, way: int) -> tuple[float, float]:
    """The tangential impulse over the normal one, and the speed of the rebound."""
    angle = math.radians(degrees)
    output = trial.run("materials/glancing_discs", scheme, {"constants.th": angle, "constants.vt": 10 * way})
    x, y = (velocity_of(output, "ball", axis) for axis in "xy")
    along, normal = x * math.cos(angle) - y * math.sin(angle), x * math.sin(angle) + y * math.cos(angle)
    return way * (along[0] - along[-1]) / (normal[-1] - normal[0]), normal[-1]


def slanted_friction(trial: Trial, scheme: Scheme, turns: tuple[tuple[float, int], ...]) -> Results:
    """The normal turns during the contact, which takes 6% from the ratio of the impulses."""
    friction, speed = glancing_impulses(trial, scheme, 0, 1)
    yield within("friction along the grid", friction, 0.1, 0.1)
    for degrees, way in turns:
        found = glancing_impulses(trial, scheme, degrees, way)
        yield within(f"friction at {degrees} degrees, way {way}", found[0], friction, 0.05)
        yield within(f"rebound at {degrees} degrees, way {way}", found[1], speed, 0.05)


def hertz_impact(trial: Trial, scheme: Scheme, shift: float) -> Array:
    """The restitution, the time of contact and the greatest force. Hertz's force exceeds a twentieth of the
    greatest for 91% of the time."""
    history = trial.run("materials/hertz_balls", scheme, {"constants.x0": shift}).history()
    momentum, time = history["momentum_x_ball"], history["time"]
    force = np.diff(momentum) / np.diff(time)
    trial.show(Curve("time", "force", (time[1:], force)))
    return np.array(
        [-momentum[-1] / momentum[0], np.ptp(time[1:][force > force.max() / 20]) / 0.908, force.max()]
    )


def hertz_shifted(trial: Trial, scheme: Scheme) -> Results:
    first, second = (hertz_impact(trial, scheme, shift) for shift in (0, 2.5e-4))
    for name, ratio in zip(("restitution", "time", "force"), second / first):
        yield within(f"{name}, over that half a cell beside", ratio, 1, 0.05)


def hertz(trial: Trial, scheme: Scheme) -> Results:
    restitution, time, force = hertz_impact(trial, scheme, 2.5e-4)
    yield at_least("restitution", restitution, 0.97)
    yield within("time of contact", time, 52.8e-6, 0.03)
    yield within("greatest force", force, 2285, 0.03)


def debris(trial: Trial, scheme: Scheme, least_temperature: float) -> Results:
    """The tracers fly with the cloud until it meets the wall."""
    output = trial.run("materials/debris_cloud", scheme)
    trial.show(Picture(output, "temperature", 10))
    coldest = min(each.field("temperature")[each.field("material") >= 0].min() for each in output.snapshots())
    yield at_least("least temperature", coldest, least_temperature)
    for name in ("bumper", "rear"):
        tracer = output.tracer(name)
        in_flight = (tracer["time"] > 1.5e-6) & (tracer["time"] < 2.5e-6)
        yield within(f"least speed of the tracer {name}", tracer["velocity_x"][in_flight].min(), 5750, 0.2)


def flag_in_flow(trial: Trial, scheme: Scheme) -> Results:
    """Over the last whole swing."""
    output = trial.run("materials/flag_in_flow", scheme)
    tip = output.tracer("A")
    time, height = tip["time"], tip["y"] - 0.2
    trial.show(Curve("time", "height of the tip", (time, height)), Picture(output, "vorticity"))
    first, last = np.nonzero((height[:-1] < 0) & (height[1:] >= 0))[0][-2:]
    yield within("amplitude", np.ptp(height[first:last]) / 2, 0.0816, 0.1)
    yield within("frequency", 1 / (time[last] - time[first]), 1.93, 0.05)


def disc_in_water(trial: Trial, scheme: Scheme, least_kept: float) -> Results:
    output = trial.run("materials/disc_in_water", scheme)
    energy = output.history()["kinetic_energy_steel"]
    trial.show(Picture(output, "velocity"), Picture(output, "pressure"))
    yield at_least("speed kept", math.sqrt(energy[-1] / energy[0]), least_kept)
    yield from conserves(output)


def lake_under_air(trial: Trial, scheme: Scheme) -> Results:
    output = trial.run("materials/lake_under_air", scheme)
    trial.show(Picture(output, "velocity"))
    speed = max(np.linalg.norm(snapshot.field("velocity"), axis=1).max() for snapshot in output.snapshots())
    yield at_most("largest speed / sqrt(gH)", speed / math.sqrt(GRAVITY * 0.513), 1e-3)


def slosh_under_air(trial: Trial, scheme: Scheme, level: float) -> Results:
    output = trial.run("materials/lake_under_air", scheme, {"constants.a": 0.001, "constants.h": level})
    probe, exact = output.probe("p"), output.summary["time"] / 4
    trial.show(Curve("time", "velocity", (probe["time"], probe["velocity_x"])), Picture(output, "velocity"))
    period, kept = fit_oscillation(probe["time"], probe["velocity_x"], exact)
    yield within("period", period, exact, 0.01)
    yield within("amplitude kept per period", kept, 0.98, 0.025)


def floating_block(trial: Trial, scheme: Scheme) -> Results:
    """What the block sinks raises the water beside it."""
    height, draught, beside = 0.16, 0.06, 0.2 / 0.3
    output = trial.run("materials/floating_block", scheme)
    history = output.history()
    sunk = -np.cumsum(velocity_of(output, "block", "y") * history["dt"])
    under = (draught + sunk * (1 + beside)) / height
    trial.show(Curve("time", "share under water", (history["time"], under)), Picture(output, "material"))
    trial.show(Picture(output, "velocity"))
    yield within("mean share under water", np.average(under, weights=np.hanning(len(under))), 0.5, 0.03)
    yield from conserves(output, ())


def rayleigh_taylor(trial: Trial, scheme: Scheme) -> Results:
    """Shorter waves grow faster from the mesh's errors, so the velocity is projected on the wanted one."""
    output = trial.run("materials/rayleigh_taylor", scheme)
    snapshots, amplitudes = output.snapshots(), []
    for snapshot in snapshots:
        x, y, _ = np.mean(snapshot.boxes(), axis=0).T
        mode = np.cos(2 * np.pi * x) * np.exp(-2 * np.pi * abs(y))
        amplitudes.append(snapshot.field("velocity")[:, 1] @ (mode * volumes(snapshot)))
    times, growth = np.array([snapshot.time for snapshot in snapshots]), np.log(amplitudes)
    trial.show(Curve("time", "logarithm of the speed", (times, growth)), Picture(output, "velocity"))
    yield within("growth rate", np.polyfit(times, growth, 1)[0], math.sqrt(math.pi), 0.05)


def disc_in_air(trial: Trial, scheme: Scheme, least_kept: float = 0.85) -> Results:
    """It meets the plate after 83 µs."""
    output = trial.run("materials/disc_in_air", scheme)
    history = output.history()
    speed = history["momentum_y_disc"] / history["momentum_y_disc"][0]
    trial.show(Picture(output, "material"), Curve("time", "speed", (history["time"], speed)))
    yield at_most("speed lost before the contact", 1 - speed[history["time"] < 7.5e-5].min(), 0.01)
    yield at_least("speed of the rebound", -speed[-1], least_kept)
    yield from conserves(output)
