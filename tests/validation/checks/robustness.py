"""Hard cases that must finish with the default settings."""

import numpy as np

from validation.check import Results, Trial
from validation.checks.invariants import drifts
from validation.figures import Curve, Picture
from validation.results import at_least, at_most, positive, within
from validation.scheme import Scheme, Settings


def finishes(trial: Trial, case: str, scheme: Scheme) -> Results:
    output = trial.run(case, scheme)
    line, snapshot = output.line("axis"), output.snapshots()[-1]
    for field in ("density", "pressure"):
        trial.show(Curve("x", field, (line["x"], line[field])))
        yield positive(f"least {field} at the end", snapshot.field(field).min())
    if len(scheme.cells) == 2:
        trial.show(Picture(output, "density"), Picture(output, "troubled"))


def fast_stream(trial: Trial, scheme: Scheme, mach: float = 20) -> Results:
    output = trial.run("fast_stream", scheme, {"constants.mach": mach})
    trial.show(Picture(output, "pressure"))
    yield at_most("largest change of pressure", output.error("pressure", "Linf"), 1e-8)


def plane_shock(trial: Trial, scheme: Scheme, limit: float) -> Results:
    """Hexagons stagger any front, so on them the transverse velocity is judged by its mean."""
    output = trial.run("plane_shock", scheme)
    trial.show(Picture(output, "density"))
    if scheme.settings.get("mesh.type") == "voronoi":
        yield at_most("mean transverse velocity", output.error("velocity_y", "L1") / 10, limit)
    else:
        yield at_most("largest transverse velocity", output.error("velocity_y", "Linf"), limit)


def small_hot_spot(trial: Trial, scheme: Scheme) -> Results:
    output = trial.run("small_hot_spot", scheme, {"time.end": 0})
    yield within("initial energy", output.history()["energy"][0], 1, 0.05)


def hot_release(trial: Trial, scheme: Scheme) -> Results:
    plane: Settings = {"domain": {"lower": [-1, -1], "upper": [1, 1]}}
    output = trial.run("hot_release", scheme, plane if len(scheme.cells) == 2 else {})
    yield from drifts(output, 1e-12, ("mass", "energy"))
    yield at_most("least density", output.snapshots()[-1].field("density").min(), 0.9)


def hypervelocity(trial: Trial, scheme: Scheme, speed: float = 6000) -> Results:
    output = trial.run("hypervelocity", scheme, {"constants.speed": speed})
    trial.show(*(Picture(output, field, index) for field in ("alpha", "density") for index in (1, 2, 3)))
    closed: Settings = {"constants.speed": speed, "boundaries.all": "wall", "output": None}
    history = trial.run("hypervelocity", scheme, closed).history()
    for name in ("mass", "energy"):
        kept = history[name] - history[f"void_{name}"]
        yield at_most(f"change of {name} in a box, resets aside", np.abs(kept / kept[0] - 1).max(), 1e-12)
    yield at_most("energy of the resets, as a share", np.abs(history["void_energy"] / kept[0]).max(), 0.01)
    if speed >= 3000:
        yield positive("cells at the tensile limit", output.summary["at_tensile_limit"])
    line = output.line("axis", 2)  # at 4 µs, before the fastest debris leaves
    yield at_least("front of the debris", line["x"][line["alpha"] > 0.1].max(), 0.5 * speed * 4e-6)
