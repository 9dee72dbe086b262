"""Moving Voronoi meshes."""

import math

import numpy as np

from validation.check import Results, Trial
from validation.checks.invariants import drifts
from validation.checks.surfaces import body_is_kept, edge
from validation.figures import Convergence, Curve, Picture
from validation.output import areas_and_perimeters
from validation.results import at_least, at_most, design_order, positive, within
from validation.scheme import Scheme, Settings

EULER: Settings = {"material.shear_speed": 0, "material.viscosity": None, "material.heat": None}
# The exact solution is inviscid, so the viscosity is far below the errors.
STIFF: Settings = {"constants.mu": 1e-9}


def uniform_state(trial: Trial, scheme: Scheme, end: float, least_flips: int, limit: float) -> Results:
    output = trial.run("swirl", scheme, {"time.end": end})
    trial.show(Picture(output, "id"))
    yield at_least("topology changes", output.summary["topology_changes"], least_flips)
    changes = [norms["Linf"] for norms in output.summary["errors"].values()]
    yield at_most("largest change", np.max(changes), limit)
    yield from drifts(output, limit)
    last = output.snapshots()[-1]
    yield at_most("area that the polygons miss", abs(areas_and_perimeters(last)[0].sum() - 1), limit)
    ids = np.arange(output.summary["cells"])
    yield at_most("ids out of place", np.count_nonzero(last.labels("id") != ids), 0)


def vortex_order(trial: Trial, schemes: tuple[Scheme, Scheme], material: Settings, end: float = 1) -> Results:
    settings: Settings = material | {"time.end": end, "output.snapshots": False}
    outputs = [trial.run("vortex", scheme.moving(), settings) for scheme in schemes]
    errors = [output.error("density", "L2") for output in outputs]
    coarse, fine = (round(math.sqrt(output.summary["cells"])) for output in outputs)
    trial.show(Convergence("L2 density error", (coarse, fine), errors, schemes[0].degree + 1))
    yield design_order("L2 order", errors, (coarse, fine), schemes[0].degree)
    yield positive("topology changes on the coarser mesh", outputs[0].summary["topology_changes"])


def long_vortex(trial: Trial, scheme: Scheme, end: float, limit: float) -> Results:
    """Roundness is 4π area / perimeter²: 0.91 for a regular hexagon, 0.6 for an equilateral triangle."""
    output = trial.run("vortex", scheme.moving(), {"time.end": end, "output.every": end / 10})
    history = output.history()
    trial.show(Picture(output, "density"), Curve("time", "dt", (history["time"][1:], history["dt"][1:])))
    # The last two steps before an output are shortened, by half at most.
    yield at_least("shortest step / the first", history["dt"][1:].min() / history["dt"][1], 0.2)
    yield at_least("mean step / the first", history["dt"][1:].mean() / history["dt"][1], 0.5)
    shapes = [areas_and_perimeters(snapshot) for snapshot in output.snapshots()]
    yield at_least("smallest cell / the mean", min(area.min() / area.mean() for area, _ in shapes), 0.25)
    yield at_least("least roundness", min(np.min(4 * np.pi * area / rim**2) for area, rim in shapes), 0.5)
    yield at_most(f"L2 density error at t = {end:g}", output.error("density", "L2"), limit)
    yield from drifts(output, 1e-12)


def carried_contact(trial: Trial, scheme: Scheme, end: float = 1) -> Results:
    output = trial.run("carried_contact", scheme, {"time.end": end})
    trial.show(Picture(output, "density"))
    last = output.snapshots()[-1]
    centres = np.array([polygon.mean(axis=0) for polygon in last.polygons()])
    offsets = np.mod(centres - [end, end / 2], 1) - 0.5
    distances = (np.linalg.norm(offsets, axis=1) - 0.25) * math.sqrt(len(centres))
    is_wrong = np.abs(last.field("density") - np.where(distances < 0, 4, 1)) > 1e-6
    yield at_most("farthest disturbed cell from the contact, in cells", np.abs(distances[is_wrong]).max(), 1)
    yield at_most("largest change of pressure", output.error("pressure", "Linf"), 1e-11)


def taylor_bar(trial: Trial, scheme: Scheme, tolerance: float) -> Results:
    moving, fixed = trial.run("taylor_bar", scheme.moving()), trial.run("taylor_bar", scheme)
    trial.show(Picture(moving, "alpha"), Picture(moving, "von_mises"))
    lengths = edge(moving, "axis", "x"), edge(fixed, "axis", "x")
    yield within("final length, against the Cartesian", *lengths, tolerance)
    yield from body_is_kept(moving, 1e-2)
