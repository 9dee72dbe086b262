"""What it costs to share a problem: between two ranks, and among several bodies."""

from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

from validation.results import at_least, at_most
from validation.scheme import Settings, dg, fv
from validation.timing import QUIET, Bench, Summary, for_steps, judged, percent, share, table

PROBLEMS: list[tuple[str, str, Settings]] = [
    ("Taylor bar, FV 2", "taylor_bar", {"time.end": 1000}),
    ("Adaptive dam break, DG 3", "paper/dam_break_adaptive", {"time.end": 0.004}),
    ("3D cylinder impact, DG 3", "cylinder_impact", dg(3, 10, 5, 5).settings | {"time.max_steps": 60}),
]
AIR = {"density": 1.2, "eos": {"type": "ideal_gas", "gamma": 1.4}}


def seconds(summary: Summary) -> float:
    return float(summary["seconds"]["stepping"])


def ranks_row(bench: Bench, name: str, case: str, settings: Settings) -> dict[str, str]:
    """Two runs that do not communicate show what two cores can give."""
    def alone(folder: str) -> float:
        return seconds(replace(bench, folder=bench.folder / folder).run(case, QUIET | settings))

    side_by_side, shared = [], []
    for _ in range(bench.repeats):
        with ThreadPoolExecutor() as pool:
            side_by_side.append(max(pool.map(alone, "ab")))
        shared.append(bench.run(case, QUIET | settings, 2))
    best = min(shared, key=seconds)
    gain = min(side_by_side) / 2 / seconds(best)
    return {
        "Problem": name,
        "Gain over that of two separate runs": judged(at_least("", gain, 0.9)),
        "Communication and waiting": percent(share(best, "communication")),
    }


def strips(bench: Bench, count: int, columns: int, rows: int) -> Summary:
    """Bodies of the same gas side by side, in a stream. Sound keeps every cell from being still."""
    names = [f"gas_{index}" for index in range(count)]
    sound = "1e5 + 10 * sin(100*x) * cos(pi*y / 0.06)"
    regions = [
        {"material": name, "where": f"x > {0.3 * index / count}", "pressure": sound, "velocity": [50, 0]}
        for index, name in enumerate(names)
    ]
    settings: Settings = {"materials": dict.fromkeys(names, AIR), "initial": regions}
    runs = (
        bench.run("materials/two_gases", for_steps(fv(2, columns, rows), 20) | settings)
        for _ in range(bench.repeats)
    )
    return min(runs, key=seconds)


def bodies_rows(bench: Bench) -> Iterator[dict[str, str]]:
    idle = strips(bench, 2, 8, 4)["job"]["peak_memory"]
    one, two, eight = (strips(bench, count, 600, 60) for count in (1, 2, 8))
    for name, more, less, most in (
        ("Two bodies over one", two, one, 1.1),
        ("Eight bodies over two", eight, two, None),
        ("Two bodies, ten times the cells", strips(bench, 2, 1900, 190), two, 10),
    ):
        time = seconds(more) / seconds(less)
        yield {
            "Ratio": name,
            "Time": judged(at_most("", time, most)) if most else f"{time:.3g}",
            "Memory": f"{(more['job']['peak_memory'] - idle) / (less['job']['peak_memory'] - idle):.3g}",
        }


def run(bench: Bench) -> Iterator[str]:
    yield table("Two ranks", (ranks_row(bench, *problem) for problem in PROBLEMS))
    yield table("Strips of gas, FV 2 on 600 × 60", bodies_rows(bench))
