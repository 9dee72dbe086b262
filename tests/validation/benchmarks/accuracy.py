"""The time to a given error: the mesh is refined until a run reaches it, and that run is timed."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from validation.program import RunFailed
from validation.results import at_most
from validation.scheme import Scheme, Settings, dg, fv
from validation.timing import Bench, Summary, judged, mesh_name, table


@dataclass(frozen=True)
class Goal:
    name: str
    case: str
    quantity: str
    error: float  # in the L2 norm
    settings: Settings = field(default_factory=dict)


@dataclass(frozen=True)
class Attempt:
    name: str
    goal: Goal
    scheme: Scheme  # on the first mesh to try
    target: float | None = None  # in millions of B


EULER: Settings = {"material": {"density": 1, "eos": {"type": "ideal_gas", "gamma": 1.4}}}
FINE = Goal("Euler vortex, 1e-5", "vortex", "density", 1e-5, EULER)
COARSE = Goal("Euler vortex, 1.3e-3", "vortex", "density", 1.3e-3, EULER)
WAVES = Goal("3D elastic waves, 3e-10", "elastic_wave_3d", "velocity_x", 3e-10)
AROUND_VORTEX = {"where": "(x - 5 - t)^2 + (y - 5 - t)^2 < 9", "refine_above": 1}

ATTEMPTS = [
    Attempt("DG 3", FINE, dg(3, 39, 39)),
    Attempt("DG 4", FINE, dg(4, 20, 20)),
    Attempt("DG 5", FINE, dg(5, 13, 13)),
    Attempt("DG 6", FINE, dg(6, 9, 9)),
    Attempt("DG 7", FINE, dg(7, 8, 8), target=0.5),
    Attempt("DG 3, refined once", FINE, dg(3, 20, 20).refined(1, 2, **AROUND_VORTEX)),
    Attempt("DG 1", COARSE, dg(1, 100, 100)),
    Attempt("DG 2", COARSE, dg(2, 20, 20)),
    Attempt("DG 3", COARSE, dg(3, 10, 10)),
    Attempt("FV 1", COARSE, fv(1, 356, 356)),
    Attempt("FV 2", COARSE, fv(2, 96, 96)),
    Attempt("FV 3", COARSE, fv(3, 48, 48)),
    Attempt("FV 4", COARSE, fv(4, 44, 44)),
    Attempt("FV 2, refined once", COARSE, fv(2, 44, 44).refined(1, 2, **AROUND_VORTEX)),
    Attempt("Voronoi, FV 2", COARSE, fv(2, 96, 96).moving(), target=20),
    Attempt("Voronoi, FV 3", COARSE, fv(3, 48, 48).moving(), target=20),
    Attempt("Voronoi, DG 2", COARSE, dg(2, 30, 30).moving(), target=20),
    Attempt("Voronoi, DG 3", COARSE, dg(3, 15, 15).moving(), target=20),
    *(Attempt(f"DG {degree}", WAVES, dg(degree, n, n, n))
      for degree, n in enumerate([13, 4, 2, 1, 1, 1, 1], start=1)),
]
MOST_MESHES = 8


def reach(bench: Bench, attempt: Attempt) -> tuple[Scheme, Summary]:
    """Each mesh is as much finer than the last as the scheme's order suggests, but at most twice."""
    goal, scheme = attempt.goal, attempt.scheme
    for _ in range(MOST_MESHES):
        summary = bench.run(goal.case, goal.settings | scheme.settings | {"output.snapshots": False})
        excess = summary["errors"][goal.quantity]["L2"] / goal.error
        if excess <= 1:
            return scheme, summary
        factor = min(2, 1.01 * excess ** (1 / (scheme.degree + 1)))
        scheme = replace(scheme, cells=tuple(math.ceil(factor * count) for count in scheme.cells))
    raise RunFailed(f"{attempt.name} did not reach the goal '{goal.name}' on {MOST_MESHES} meshes")


def row(bench: Bench, attempt: Attempt) -> dict[str, str]:
    scheme, summary = reach(bench, attempt)
    seconds, in_units = summary["seconds"]["stepping"], ""
    if bench.unit is not None:
        millions = 1e3 * seconds / bench.unit
        in_units = judged(at_most("", millions, attempt.target)) if attempt.target else f"{millions:.3g}"
    return {
        "Goal": attempt.goal.name,
        "Scheme": attempt.name,
        "Mesh": mesh_name(scheme.cells),
        "L2 error": f"{summary['errors'][attempt.goal.quantity]['L2']:.2e}",
        "Seconds": f"{seconds:.3g}",
        "In 1e6 B": in_units,
    }


def run(bench: Bench) -> Iterator[str]:
    bench.time_unit()
    yield table("Time to a given error", (row(bench, attempt) for attempt in ATTEMPTS))
