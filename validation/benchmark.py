"""The command line of scripts/benchmark."""

import argparse
import sys
import tempfile
from pathlib import Path

from validation.arguments import positive_count, program_path
from validation.program import RunFailed
from validation.results import Result, at_least, at_most
from validation.timing import TWO_RANKS, UNLIMITED, VORTEX, WORKLOADS, Timing, time_baseline


def make_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="scripts/benchmark",
        description="Prints the core time for one step of one degree of freedom (a node for DG, a cell for "
        "finite volumes), as the best of a few short runs. Timings vary, so a missed target is marked but "
        "does not change the exit status.",
    )
    add = parser.add_argument
    add("--panta", default="build/panta", metavar="PATH", help="the program (default: build/panta)")
    add("--repeats", type=positive_count, default=3, metavar="N", help="runs of each workload (default: 3)")
    add("--baseline", metavar="COMMAND",
        help="a shell command that prints 'ns_per_dof_step <number>'. It takes turns with Panta, and its "
        "best time is the unit B in which the targets are stated")
    return parser


def measure(program: Path, repeats: int, baseline: str | None) -> tuple[dict[str, Timing], float | None]:
    """The best time of each workload and of the baseline. Taking turns exposes all to the same noise."""
    timings: dict[str, list[Timing]] = {workload.name: [] for workload in WORKLOADS}
    baseline_times = []
    with tempfile.TemporaryDirectory(prefix="panta-benchmark-") as folder:
        for repeat in range(repeats):
            print(f"Round {repeat + 1} of {repeats}", file=sys.stderr)
            if baseline is not None:
                baseline_times.append(time_baseline(baseline))
            for workload in WORKLOADS:
                timings[workload.name].append(workload.time(program, Path(folder) / "run"))
    return {name: min(runs) for name, runs in timings.items()}, min(baseline_times, default=None)


def verdict(result: Result) -> str:
    return f"{result.value:6.2f} {result.quantity} (target {result.target}: {result.verdict})"


def print_table(best: dict[str, Timing], unit: float | None) -> None:
    if unit is not None:
        print(f"{'baseline, B':<26}{unit:8.1f} ns")
    for workload in WORKLOADS:
        timing = best[workload.name]
        row = f"{workload.name:<26}{timing.nanoseconds:8.1f} ns"
        if unit is not None:
            cost, target = timing.nanoseconds / unit, workload.target
            row += f"{cost:6.2f} B" if target is None else verdict(at_most("B", cost, target))
        shares = [f"{name} {share:.0%}" for name, share in timing.shares.items() if share >= 0.005]
        print(f"{row}\n      {', '.join(shares)}; troubled cells {timing.troubled_fraction:.1%}")

    limited, unlimited, two_ranks = (best[each.name].nanoseconds for each in (VORTEX, UNLIMITED, TWO_RANKS))
    print(f"\n{'the limiter adds':<26}", verdict(at_most("%", 100 * (limited / unlimited - 1), 20)))
    print(f"{'two ranks against one':<26}", verdict(at_least("x", 2 * limited / two_ranks, 1.8)))


def main(command_line: list[str] | None = None) -> int:
    parser = make_parser()
    options = parser.parse_args(command_line)
    try:
        print_table(*measure(program_path(options.panta), options.repeats, options.baseline))
    except argparse.ArgumentTypeError as error:
        parser.error(str(error))
    except RunFailed as error:
        print(f"scripts/benchmark: {error}", file=sys.stderr)
        return 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
