"""Draws cases from seeds, judges them, and prints those that fail."""

import os
import textwrap
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from random import Random

from validation.check import Results, Trial
from validation.combinations.experiments import Experiment, Faults, draw_experiment
from validation.combinations.invariants import (
    Bench, agrees_on_ranks, closes_budgets, conserves, draw_frame, has_same_bits, is_symmetric,
)
from validation.combinations.options import draw_options
from validation.combinations.problem import Problem
from validation.program import RunFailed
from validation.results import Result, at_most

Draw = Callable[[Random, Problem], Experiment]
# Starting MPI takes longer than most of these runs.
RANKS_BEFORE_AND_AFTER = [(1, 1), (1, 1), (2, 1), (1, 3), (3, 2)]


def faults_of(bench: Bench, experiment: Experiment, random: Random) -> Faults:
    output = bench.finish("case", experiment.problem)
    yield from experiment.judge(experiment.problem, output)
    if twin := experiment.twin:
        yield from twin.judge(output, bench.finish("twin", twin.problem))
    yield from conserves(experiment.problem, output)
    yield from closes_budgets(experiment.problem, output)
    if random.random() < 0.4:
        ranks = random.choice(RANKS_BEFORE_AND_AFTER)
        if experiment.problem.is_implicit and ranks != (1, 1):
            yield from agrees_on_ranks(bench, experiment, max(ranks))
        else:
            yield from has_same_bits(bench, output, ranks)
    elif frame := draw_frame(random, experiment):
        yield from is_symmetric(bench, experiment, output, frame)


def try_case(bench: Bench, seed: int, draw: Draw) -> Result | None:
    """The folder of a case that fails stays."""
    random = Random(seed)
    experiment = draw(random, draw_options(random))
    faults: list[str] = []
    bench.clear()
    try:
        faults.extend(faults_of(bench, experiment, random))
    except RunFailed as error:
        faults.append(str(error))
    if not faults:
        bench.clear()
        return None
    case = bench.folder / "case.yaml"
    detail = "\n".join([*faults, f"{case}:", textwrap.indent(case.read_text(), "    ")])
    return Result(f"faults of seed {seed}, {experiment.name}", len(faults), "<= 0", False, detail)


def sweep(trial: Trial, first_seed: int, cases: int, draw: Draw = draw_experiment) -> Results:
    """Each seed draws one case. They run side by side, one on each core."""
    seeds = range(first_seed, first_seed + cases)
    benches = [Bench(trial.program, trial.folder / f"seed_{seed}") for seed in seeds]
    failures = 0
    with ProcessPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        for failure in filter(None, pool.map(try_case, benches, seeds, [draw] * cases)):
            failures += 1
            yield failure
    yield at_most(f"cases that fail, of {cases}", failures, 0)
