"""The command line of scripts/benchmark."""

import argparse
import contextlib
import shutil
import sys
import tempfile
from pathlib import Path

from validation.arguments import positive_count, program_path
from validation.benchmarks import accuracy, answers, cases, problems, scale, sharing, speed
from validation.program import RunFailed
from validation.timing import Bench

PARTS = {
    "speed": speed.run,
    "accuracy": accuracy.run,
    "cases": cases.run,
    "problems": problems.run,
    "answers": answers.run,
    "sharing": sharing.run,
    "large": scale.large,
    "explosion": scale.explosion,
    "ranks": scale.many_ranks,
}
DEFAULT_PARTS = ["speed", "accuracy", "cases"]


def make_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="scripts/benchmark",
        description="Measures time and memory, and prints Markdown tables. Timings vary, so a missed target "
        "is marked but does not change the exit status.",
    )
    add = parser.add_argument
    add("parts", nargs="*", metavar="PART",
        help="speed (for one degree of freedom), accuracy (time to a given error) and cases (whole runs) are "
        "the default. The others are problems (impacts and shocks), answers (their time to a given "
        "accuracy), sharing (on two ranks, and among bodies), large (20 million nodes: 6 GB of memory, 5 GB "
        "in TMPDIR), explosion (the paper's mesh) and ranks (messages and memory on 2 to 32)")
    add("--panta", default="build/panta", metavar="PATH", help="the program (default: build/panta)")
    add("--other", metavar="PATH", help="another build, to time on the workloads that have a target")
    add("--repeats", type=positive_count, default=3, metavar="N", help="rounds of speed (default: 3)")
    add("--baseline", metavar="COMMAND",
        help="a shell command that prints 'ns_per_dof_step <number>'. It takes turns with Panta, and its "
        "best time is the unit B in which the targets are stated")
    return parser


def main(command_line: list[str] | None = None) -> int:
    parser = make_parser()
    options = parser.parse_intermixed_args(command_line)
    if unknown := [name for name in options.parts if name not in PARTS]:
        parser.error(f"no part is called '{unknown[0]}'; choose from {', '.join(PARTS)}")
    try:
        program, other = program_path(options.panta), program_path(options.other) if options.other else None
    except argparse.ArgumentTypeError as error:
        parser.error(str(error))
    folder = Path(tempfile.mkdtemp(prefix="panta-benchmark-"))
    bench = Bench(program, folder, options.repeats, options.baseline, other)
    with contextlib.ExitStack() as cleanup:
        cleanup.callback(shutil.rmtree, folder)
        try:
            for name in options.parts or DEFAULT_PARTS:
                for table in PARTS[name](bench):
                    print(table, flush=True)
        except RunFailed as error:
            cleanup.pop_all()  # the message may point to a log in the folder
            print(f"scripts/benchmark: {error}", file=sys.stderr)
            return 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
