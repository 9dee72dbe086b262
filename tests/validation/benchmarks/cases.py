"""Where the time goes in cases that users run, from start to exit and with all their output."""

from collections.abc import Iterator

from validation.results import at_least
from validation.scheme import Settings
from validation.timing import Bench, judged, nanoseconds, percent, share, table

# The dam break is cut short at its first output, of four.
CASES: list[tuple[str, str, Settings]] = [
    ("Rotor, DG 3, 128 × 128", "rotor", {}),
    ("Taylor bar, FV 2, 128 × 64", "taylor_bar", {}),
    ("Adaptive dam break, DG 3, to t = 0.1", "paper/dam_break_adaptive", {"time.end": 0.1}),
]


def row(bench: Bench, name: str, case: str, settings: Settings) -> dict[str, str]:
    summary = bench.run(case, settings)

    def of_total(*phases: str) -> float:
        return share(summary, *phases, of="total")

    return {
        "Case": name,
        "Seconds": f"{summary['seconds']['total']:.1f}",
        "ns": f"{nanoseconds(summary):.0f}",
        "Troubled": f"{summary['troubled_fraction']:.1%}",
        "High order": percent(of_total("reconstruction", "predictor", "corrector")),
        "Limiter": percent(of_total("limiter")),
        "Levels": percent(of_total("levels")),
        "Regrid": percent(of_total("regrid")),
        "Output": percent(of_total("output", "checkpoint")),
        "Set-up": percent(1 - of_total("stepping", "output", "checkpoint")),
        "Numerics": judged(at_least(
            "%", 100 * of_total("reconstruction", "predictor", "corrector", "limiter", "levels"), 85)),
    }


def run(bench: Bench) -> Iterator[str]:
    yield table("Whole runs", (row(bench, *case) for case in CASES))
