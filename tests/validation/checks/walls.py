"""Fluids at obstacles that lie across the grid."""

import math

import numpy as np

from validation.check import Results, Trial
from validation.checks.solids import front
from validation.checks.surface_energy import GRAVITY, MOST_KINETIC_ENERGY, kinetic_share
from validation.exact import scattering
from validation.figures import Convergence, Curve, Picture
from validation.output import Output, Snapshot, volumes
from validation.results import Result, at_least, at_most, convergence_order, within
from validation.scheme import Scheme, Settings
from validation.tables import Array

ROUND_OFF = 1e-10
# The angle in degrees, and the shift in cells. Half a cell puts the thinnest wall between two faces.
THIN_WALLS = (0, 0), (0, 0.5), (10, 0.2), (30, 0), (45, 0.3)


def in_material(snapshot: Snapshot, field: str) -> Array:
    return snapshot.field(field)[snapshot.field("material") == 0]


def rays(angles: Array, radii: Array) -> Settings:
    """Lines through evenly spaced radii."""
    def point(radius: float, angle: float) -> list[float]:
        return [radius * math.cos(angle), radius * math.sin(angle)]

    return {"output.lines": {
        f"ray{index}": {"from": point(radii[0], angle), "to": point(radii[-1], angle), "points": len(radii)}
        for index, angle in enumerate(angles)
    }}


def on_rays(output: Output, field: str) -> Array:
    """With a row for each angle."""
    return np.array([output.line(f"ray{index}")[field] for index in range(len(output.line_names()))])


def mean_force(output: Output, obstacle: str, start: float, end: float) -> Array:
    history = output.history()
    steps = history["dt"] * (history["time"] > start) * (history["time"] <= end)
    return np.array([np.average(history[f"force_{axis}_{obstacle}"], weights=steps) for axis in "xy"])


def order(trial: Trial, where: str, errors: list[float], pair: tuple[Scheme, Scheme], least: float) -> Result:
    cells = pair[0].cells[0], pair[1].cells[0]
    trial.show(Convergence(f"L1 error {where}", cells, errors, 2))
    return convergence_order(f"order {where}", errors, cells, least)


def slip_channel(trial: Trial, scheme: Scheme, tolerance: float) -> Results:
    output = trial.run("walls/slip_channel", scheme)
    trial.show(Picture(output, "velocity"))
    momentum = output.history()["momentum_x"]
    yield within("momentum kept", momentum[-1] / momentum[0], 1, tolerance)


def round_vessel(trial: Trial, scheme: Scheme, least_kept: float) -> Results:
    output = trial.run("walls/round_vessel", scheme)
    trial.show(Picture(output, "velocity"))
    share = kinetic_share(trial, output)
    yield at_least("kinetic energy kept", share[-1], least_kept)
    yield at_most("most kinetic energy over the first", share.max(), MOST_KINETIC_ENERGY)


def cylinder_drag(trial: Trial, scheme: Scheme, limit: float) -> Results:
    output = trial.run("walls/cylinder_drag", scheme)
    history, end = output.history(), output.summary["time"]
    trial.show(Curve("time", "drag coefficient", (history["time"], history["force_x_body"] / 0.5)))
    trial.show(Picture(output, "velocity"))
    yield at_most("drag coefficient", abs(mean_force(output, "body", end - 1, end)[0]) / 0.5, limit)


def aerofoil(trial: Trial, scheme: Scheme, tolerance: float, most_drag: float, end: float = 16) -> Results:
    """The coefficients are means over an eighth of the run."""
    output = trial.run("walls/naca0012", scheme, {"time.end": end})
    history = output.history()
    trial.show(Curve("time", "force_y", (history["time"], history["force_y_foil"])))
    trial.show(Picture(output, "pressure"))
    cos, sin = math.cos(math.radians(4)), math.sin(math.radians(4))
    (_, earlier_lift), (drag, lift) = (
        np.array([[cos, sin], [-sin, cos]]) @ mean_force(output, "foil", time - end / 8, time) / 0.5
        for time in (7 / 8 * end, end)
    )
    yield within("lift coefficient", lift, 0.56, tolerance)
    yield within("the same over that an eighth of the run before", lift / earlier_lift, 1, 0.02)
    yield at_most("drag coefficient", abs(drag), most_drag)


def supersonic_vortex(trial: Trial, pair: tuple[Scheme, Scheme], in_field: float, on_wall: float) -> Results:
    radii, angles = np.array([1, 1.384]), np.radians(np.arange(1, 90, 2))
    density = (1 + 0.2 * 2.25**2 * (1 - 1 / radii**2)) ** 2.5
    outputs = [trial.run("walls/supersonic_vortex", scheme, rays(angles, radii)) for scheme in pair]
    trial.show(Picture(outputs[1], "density"))
    yield order(trial, "in the field", [output.error("density", "L1") for output in outputs], pair, in_field)
    errors = [np.abs(on_rays(output, "density") - density).mean() for output in outputs]
    yield order(trial, "on the walls", errors, pair, on_wall)


def scattered_sound(trial: Trial, pair: tuple[Scheme, Scheme], least_order: float) -> Results:
    """From the wall to two radii."""
    radii, angles, amplitude = np.linspace(1, 2, 21), np.radians(np.arange(2.5, 180, 5)), 1e-6
    outputs = [trial.run("walls/scattered_sound", scheme, rays(angles, radii)) for scheme in pair]
    exact = scattering.pressure(radii, angles, outputs[0].summary["time"], start=-3, width=0.5)
    found = [(on_rays(output, "pressure") - 1 / 1.4) / amplitude for output in outputs]
    trial.show(Curve("angle", "pressure on the wall", (angles, found[1][:, 0]), (angles, exact[:, 0])))
    trial.show(Picture(outputs[1], "pressure"))
    yield order(trial, "of the pressure", [np.abs(each - exact).mean() for each in found], pair, least_order)


def wedge(trial: Trial, scheme: Scheme, pressure_tolerance: float, density_tolerance: float) -> Results:
    """The worst point of the wall, from a fifth of its length on. The ratios are the oblique shock's."""
    start, end = ([x, (x - 0.2) * math.tan(math.radians(15))] for x in (0.4, 1.15))
    output = trial.run("geometry/wedge", scheme, {"output.lines": {"wall": {"from": start, "to": end}}})
    line = output.line("wall")
    for field, ratio, exact, tolerance in (
        ("pressure", line["pressure"], 2.8216, pressure_tolerance),
        ("density", line["density"] / 1.4, 2.0325, density_tolerance),
    ):
        trial.show(Curve("x", f"{field} ratio", (line["x"], ratio)), Picture(output, field))
        yield within(f"{field} ratio on the wall", ratio[np.abs(ratio - exact).argmax()], exact, tolerance)


def sphere(trial: Trial, scheme: Scheme, pressure_tolerance: float, distance_tolerance: float) -> Results:
    """The shock is where the pressure is half way up its jump, from 1 to 10.33."""
    output = trial.run("walls/sphere_mach3", scheme)
    line = output.line("axis")
    trial.show(Curve("x", "pressure", (line["x"], line["pressure"])), Picture(output, "density"))
    yield within("stagnation pressure", line["pressure"][-1], 12.06, pressure_tolerance)
    shock = front(-line["x"][::-1], line["pressure"][::-1], (1 + 10.33) / 2)
    yield within("stand-off", shock - 1, 0.205, distance_tolerance)


def beach(trial: Trial, scheme: Scheme, limit: float) -> Results:
    output = trial.run("walls/beach_at_rest", scheme, {"output.every": 0.25})
    trial.show(Picture(output, "pressure"), Picture(output, "velocity"))
    speed = max(np.linalg.norm(in_material(each, "velocity"), axis=1).max() for each in output.snapshots())
    yield at_most("largest speed / sqrt(g H)", speed / math.sqrt(GRAVITY * 0.31), limit)


def poiseuille(trial: Trial, scheme: Scheme, tolerance: float) -> Results:
    """The channel's area is 1.4."""
    output = trial.run("walls/slanted_poiseuille", scheme)
    trial.show(Picture(output, "velocity"))
    momentum = math.hypot(*output.summary["totals"]["final"]["momentum"])
    yield within("flow over the exact one", momentum / (1.4 * 2 / 3), 1, tolerance)


def thin_wall(trial: Trial, scheme: Scheme, thickness: float, limit: float) -> Results:
    for degrees, shift in THIN_WALLS:
        constants = {"w": thickness, "angle": math.radians(degrees), "shift": shift}
        output = trial.run("walls/thin_wall", scheme, {"constants": constants})
        trial.show(Picture(output, "pressure"))
        changes = [output.probe("left")["pressure"] - 2, output.probe("right")["pressure"] - 1]
        yield at_most(f"change of pressure at {degrees} degrees, shift {shift}", np.abs(changes).max(), limit)


def stream_is_kept(snapshot: Snapshot, velocity: list[float]) -> Results:
    yield at_most("change of velocity", np.abs(in_material(snapshot, "velocity") - velocity).max(), ROUND_OFF)
    yield at_most("change of pressure", np.abs(in_material(snapshot, "pressure") - 1).max(), ROUND_OFF)


def entering_obstacle(trial: Trial, scheme: Scheme) -> Results:
    """It is in the middle at t = 2, and has left by t = 5."""
    output = trial.run("walls/entering_obstacle", scheme, {"time.end": 5, "output.times": [2]})
    trial.show(Picture(output, "alpha_disc", 1))
    _, middle, last = output.snapshots()
    probe = output.probe("behind")
    yield at_most("its fraction behind it", probe["alpha_disc"][probe["time"] >= 2].max(), ROUND_OFF)
    inside, left = (each.field("alpha_disc") @ volumes(each) / (np.pi * 0.2**2) for each in (middle, last))
    yield within("its area over the disc's", inside, 1, 0.01)
    yield at_most("the same when it has left", left, ROUND_OFF)
    yield from stream_is_kept(last, [0.5, 0, 0])


def carried_square(trial: Trial, scheme: Scheme) -> Results:
    output = trial.run("walls/carried_square", scheme)
    trial.show(Picture(output, "alpha_square"))
    first, last = output.snapshots()
    change = last.field("alpha_square") - first.field("alpha_square")
    yield at_most("change of its fractions", np.abs(change).max(), 1e-6)
    yield from stream_is_kept(last, [0.5, 0.25, 0])


def taylor_couette(trial: Trial, scheme: Scheme, tolerance: float) -> Results:
    """The rim has the speed ½."""
    radii, angles = np.linspace(0.5, 1, 21), np.radians(np.arange(0, 360, 25))
    output = trial.run("walls/taylor_couette", scheme, rays(angles, radii))
    x, y, u, v = (on_rays(output, field) for field in ("x", "y", "velocity_x", "velocity_y"))
    speed, exact = (x * v - y * u) / radii, (1 / radii - radii) / 3
    trial.show(Curve("radius", "speed", (radii, speed[1]), (radii, exact)), Picture(output, "velocity"))
    yield at_most("largest error of the speed, over the rim's", np.abs(speed - exact).max() / 0.5, tolerance)


def slipping_rotor(trial: Trial, scheme: Scheme, limit: float) -> Results:
    """A round wall that turns leaves an inviscid gas at rest."""
    inviscid: Settings = {
        "material.viscosity": None, "material.shear_speed": 0, "obstacles.rotor.type": "wall",
        "obstacles.stator.type": "wall",
    }
    output = trial.run("walls/taylor_couette", scheme, inviscid)
    trial.show(Picture(output, "velocity"))
    speed = np.linalg.norm(in_material(output.snapshots()[-1], "velocity"), axis=1).max()
    yield at_most("largest speed over the rim's", speed / 0.5, limit)
