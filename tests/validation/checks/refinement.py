"""Adaptive meshes."""

from dataclasses import replace
from typing import Any

import numpy as np

from validation.check import Results, Trial
from validation.checks.invariants import drifts
from validation.checks.shock_tubes import toro_problem
from validation.checks.surfaces import edge
from validation.figures import Convergence, Curve, Picture
from validation.output import Output
from validation.results import at_least, at_most, design_order, positive, within
from validation.scheme import Scheme, Settings
from validation.tables import reference


def finest_level(output: Output, index: int = -1) -> int:
    return int(output.snapshots()[index].field("level").max())


def uniform_state(trial: Trial, scheme: Scheme, factor: int) -> Results:
    """A refined zone wanders through a uniform flow."""
    state: dict[str, Any] = {"density": 1.3, "pressure": 0.7, "velocity": [0.3, -0.2, 0.1]}
    settings: Settings = {"initial": [state], "time.end": 0.1}
    zone = "(x - 0.3 - 4*t)^2 + (y - 0.5)^2 < 0.02"
    output = trial.run("periodic_blast", scheme.refined(2, factor, where=zone), settings)
    trial.show(Picture(output, "level"), Picture(output, "pressure"))
    last = output.snapshots()[-1]
    yield at_most("largest change", max(np.abs(last.field(k) - v).max() for k, v in state.items()), 1e-12)
    yield at_least("meshes of different size", len(set(output.history()["cells"])), 2)


def conservation(trial: Trial, scheme: Scheme, factor: int, ranks: int, limit: float) -> Results:
    output = trial.run("periodic_blast", scheme.refined(2, factor), {"output.every": 0.01}, ranks=ranks)
    trial.show(*(Picture(output, field, 4) for field in ("density", "level", "troubled", "rank")))
    yield from drifts(output, limit)
    yield at_least("meshes of different size", len(set(output.history()["cells"])), 3)
    yield positive("mean fraction of troubled cells", output.summary["troubled_fraction"])


def vortex_order(trial: Trial, schemes: tuple[Scheme, Scheme], factor: int, end: float = 1) -> Results:
    """The vortex leaves a fixed refined box through its corner."""
    settings: Settings = {"constants.mu": 1e-9, "time.end": end, "scheme.limiter": False}
    zone = "x > 2.5 && x < 5 && y > 2.5 && y < 5"
    refined = [scheme.refined(1, factor, where=zone, refine_above=1) for scheme in schemes]
    outputs = [trial.run("vortex", scheme, settings) for scheme in refined]
    errors = [output.error("density", "L1") for output in outputs]
    cells = schemes[0].cells[0], schemes[1].cells[0]
    trial.show(Convergence("L1 density error", cells, errors, schemes[0].degree + 1))
    trial.show(Picture(outputs[0], "level"))
    yield design_order("L1 order", errors, cells, schemes[0].degree)


def dam_break(trial: Trial, adaptive: Scheme, uniform: Scheme, tolerance: float) -> Results:
    outputs = [trial.run("dam_break", scheme, {"time.end": 0.4}) for scheme in (adaptive, uniform)]
    trial.show(Picture(outputs[0], "level"), *(Picture(output, "pressure") for output in outputs))
    front, expected = (edge(output, "floor", "x") for output in outputs)
    yield within("front, against the uniform grid's", front, expected, tolerance)
    yield at_least("finest level", finest_level(outputs[0]), 1)


def explosion_error(trial: Trial, output: Output) -> float:
    table = reference("explosion_radial")
    errors = []
    for ray in ("axis", "diagonal"):
        line = output.line(ray)
        radius = np.hypot(line["x"], line["y"])
        errors.append(np.abs(line["density"] - np.interp(radius, table["radius"], table["density"])).mean())
    trial.show(Curve("radius", "density", (radius, line["density"]), (table["radius"], table["density"])))
    return float(np.mean(errors))


def explosion(trial: Trial, adaptive: Scheme, uniform: Scheme, time_limit: float | None) -> Results:
    """Without a time limit nothing is timed."""
    refined, fine = (trial.run("explosion_adaptive", scheme) for scheme in (adaptive, uniform.refined(0)))
    trial.show(Picture(refined, "level"), Picture(refined, "troubled"))
    errors = [explosion_error(trial, output) for output in (refined, fine)]
    yield at_most("error / the uniform grid's", errors[0] / errors[1], 1.2)
    if time_limit is None:
        return
    seconds, uniform_seconds = refined.summary["seconds"], fine.summary["seconds"]["total"]
    yield at_most("time / the uniform grid's", seconds["total"] / uniform_seconds, time_limit)
    yield at_most("share of regridding and balancing", seconds["regrid"] / seconds["total"], 0.15)


def balance(trial: Trial, scheme: Scheme, ranks: int, end: float) -> Results:
    output = trial.run("explosion_adaptive", scheme, {"time.end": end}, ranks=ranks)
    trial.show(Picture(output, "level"), Picture(output, "rank"))
    yield at_most("work of the busiest rank / the mean", output.summary["imbalance"], 1.15)


def shock_tube_3d(trial: Trial, scheme: Scheme) -> Results:
    """Against the exact solution, beside the uniform mesh of the finer level's cells."""
    uniform = replace(scheme, cells=tuple(2 * count for count in scheme.cells)).refined(0)
    outputs = [trial.run("sod_3d", each) for each in (scheme, uniform)]
    lines = [output.line("axis") for output in outputs]
    y = lines[0]["y"]
    exact = toro_problem(1)[0].sample((y - 0.5) / outputs[0].summary["time"])["density"]
    trial.show(Curve("y", "density", (y, lines[0]["density"]), (y, exact)))
    errors = [np.abs(line["density"] - exact).mean() for line in lines]
    yield at_most("mean density error / the uniform grid's", errors[0] / errors[1], 1.2)
    transverse = max(outputs[0].error(f"velocity_{axis}", "Linf") for axis in "xz")
    yield at_most("largest transverse velocity", transverse, 1e-10)
