"""What must not change: the totals in time, and the answer with the units, the ranks or a restart."""

import numpy as np

from validation.check import Results, Trial
from validation.figures import Picture
from validation.output import Output
from validation.results import at_most, positive
from validation.scheme import Scheme, Settings

SI_UNITS: Settings = {
    "constants.density_unit": 1e3,
    "constants.pressure_unit": 1e9,
    "constants.time_unit": 1e-6,
    "constants.temperature_unit": 300,
}
FIELD_UNITS = {"density": 1e3, "velocity": 1e3, "pressure": 1e9}


def limiter_at_work(output: Output, scheme: Scheme) -> Results:
    """Without troubled cells a check would say nothing about the limiter."""
    if scheme.method == "dg":
        yield positive("mean fraction of troubled cells", output.summary["troubled_fraction"])


def drifts(output: Output, limit: float, names: tuple[str, ...] = ("mass", "momentum", "energy")) -> Results:
    totals = output.summary["totals"]
    for name in names:
        initial, final = np.array(totals["initial"][name]), np.array(totals["final"][name])
        change = np.linalg.norm(final - initial) / np.linalg.norm(initial)
        yield at_most(f"relative change of {name}", change, limit)


def smooth_conservation(trial: Trial, scheme: Scheme, limit: float) -> Results:
    output = trial.run("vortex", scheme)
    trial.show(Picture(output, "density"))
    yield from drifts(output, limit)


def shock_conservation(trial: Trial, scheme: Scheme, ranks: int, limit: float) -> Results:
    output = trial.run("periodic_blast", scheme, ranks=ranks)
    trial.show(Picture(output, "density"), Picture(output, "troubled"), Picture(output, "rank"))
    yield from drifts(output, limit)
    yield from limiter_at_work(output, scheme)


def rescaling(trial: Trial, scheme: Scheme, limit: float) -> Results:
    """Compares every snapshot of a run in unit values with that of the same run in SI units."""
    unit, si = trial.run("periodic_blast", scheme), trial.run("periodic_blast", scheme, SI_UNITS)
    trial.show(*(Picture(output, field) for field in ("pressure", "troubled") for output in (unit, si)))
    pairs = list(zip(unit.snapshots(), si.snapshots(), strict=True))
    for field, scale in FIELD_UNITS.items():
        differences = [np.abs(a.field(field) - b.field(field) / scale).max() for a, b in pairs]
        yield at_most(f"largest difference in {field}, in unit values", np.max(differences), limit)
    mismatches = sum(np.count_nonzero(a.field("troubled") != b.field("troubled")) for a, b in pairs)
    yield at_most("subcells troubled in one run only", mismatches, 0)
    yield from limiter_at_work(unit, scheme)


def differing_values(first: Output, second: Output) -> float:
    """In the last snapshot and in the whole history."""
    a, b = first.snapshots()[-1], second.snapshots()[-1]
    pairs = [(a.field(name), b.field(name)) for name in (*FIELD_UNITS, "troubled", "level")]
    history = first.history()
    pairs += [(history[name][-len(column):], column) for name, column in second.history().items()]
    return sum(np.count_nonzero(x != y) if x.shape == y.shape else np.inf for x, y in pairs)


def same_bits(
    trial: Trial, scheme: Scheme, rank_counts: tuple[int, ...],
    case: str = "periodic_blast", end: float = 0.16,
) -> Results:
    """Compares a run on one rank with runs on more, and with a restart from its middle onto more."""
    settings: Settings = {"time.end": end, "checkpoint.every": end / 4, "checkpoint.keep": 3}
    serial = trial.run(case, scheme, settings, ranks=1)
    for ranks in rank_counts:
        parallel = trial.run(case, scheme, settings, ranks=ranks)
        yield at_most(f"values that differ on {ranks} ranks", differing_values(serial, parallel), 0)
    middle = serial.checkpoints()[-3]
    restarted = trial.run(case, scheme, settings, ranks=rank_counts[0], restart=middle)
    trial.show(Picture(restarted, "density"), Picture(restarted, "troubled"), Picture(restarted, "rank"))
    yield at_most("values that differ after a restart", differing_values(serial, restarted), 0)
    yield from limiter_at_work(serial, scheme)
