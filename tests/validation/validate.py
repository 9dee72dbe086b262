"""The command line of scripts/validate."""

import argparse
import sys
import time
from fnmatch import fnmatchcase
from pathlib import Path

from validation import plots
from validation.arguments import positive_count, program_path
from validation.check import Check, Trial
from validation.program import Program
from validation.report import Report
from validation.suite import SUITE
from validation.suite.seeds import COMBINATIONS, combinations


def matches(check: Check, name: str) -> bool:
    return fnmatchcase(f"{check.name}/", f"{name.rstrip('/')}/*")


def make_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="scripts/validate",
        description="Runs the validation cases and judges them. Exits with 1 if any misses its target.",
    )
    add = parser.add_argument
    add("names", nargs="*", help="checks or groups of them, such as toro, toro/3 or '*/fv2' (default: all)")
    add("--list", action="store_true", help="print the names of the checks and run nothing")
    add("--ranks", type=positive_count, default=1, metavar="N", help="MPI ranks for each run (default: 1)")
    add("--panta", default="build/panta", metavar="PATH", help="the program (default: build/panta)")
    add("--output", type=Path, default="output/validation", metavar="DIR",
        help="folder for the runs, results.md and results.json (default: %(default)s)")
    add("--plots", action="store_true", help="save a PNG for each check in DIR/plots")
    add("--seed", type=int, default=0, metavar="N", help="the first seed of the combinations (default: 0)")
    add("--cases", type=positive_count, default=COMBINATIONS, metavar="N",
        help="how many combinations to try, and half as many with a free surface (default: %(default)s)")
    return parser


def run_checks(checks: list[Check], program: Program, folder: Path, with_plots: bool) -> list[str]:
    """Returns the names of those that missed."""
    report = Report(folder)
    for check in checks:
        trial = Trial(program, folder / "runs" / check.name)
        for result in check.results(trial):
            report.add(check.name, result)
        if with_plots and trial.panels:
            plots.save(trial.panels, check.name, folder / "plots" / f"{check.name.replace('/', '_')}.png")
    return report.missed_checks()


def main(command_line: list[str] | None = None) -> int:
    parser = make_parser()
    options = parser.parse_intermixed_args(command_line)
    suite = [*SUITE, *combinations(options.seed, options.cases)]
    for name in options.names:
        if not any(matches(check, name) for check in suite):
            parser.error(f"no check is called '{name}'; --list prints their names")
    checks = [check for check in suite if any(matches(check, name) for name in options.names or ["*"])]
    if options.list:
        print("\n".join(check.name for check in checks))
        return 0
    try:
        program = Program(program_path(options.panta), options.ranks)
    except argparse.ArgumentTypeError as error:
        parser.error(str(error))

    start = time.monotonic()
    missed = run_checks(checks, program, options.output, options.plots)
    print(f"\n{len(checks) - len(missed)} of {len(checks)} checks passed in {time.monotonic() - start:.0f} s;"
          f" the table is in {options.output / 'results.md'}")
    if missed:
        print("Missed:", *missed)
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main())
