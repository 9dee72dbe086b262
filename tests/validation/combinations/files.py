"""The experiments with a shape from an STL file, a table and a tracer."""

from dataclasses import replace
from functools import partial
from itertools import product
from pathlib import Path
from random import Random

import numpy as np

from validation.combinations import loads
from validation.combinations.experiments import (
    Experiment, Faults, direction, draw_point, draw_sides, gains_no_energy, times,
)
from validation.combinations.options import uniform
from validation.combinations.problem import AXES, Keys, Problem, Side, State, Vector
from validation.output import Output

TRACER_ERROR = 1e-6  # in lengths


def with_part(random: Random, problem: Problem) -> Problem:
    """The last region becomes a skew octahedron, with a tracer at its centre."""
    problem = loads.at_rest(random, problem)
    centre = draw_point(random, 0.45, 0.55)

    def corner(axis: int, sign: int) -> Vector:
        skew = draw_point(random, -0.05, 0.05)
        return tuple(
            c + (sign * uniform(random, 0.3, 0.44) if i == axis else skew[i]) for i, c in enumerate(centre)
        )

    corners = [[corner(axis, sign) for sign in (-1, 1)] for axis in range(3)]
    *others, last = problem.initial
    if problem.surface is None and not others:
        others = [last]
    return replace(
        problem, initial=(*others, replace(last, where="part")), part=tuple(product(*corners)),
        tracer=centre[: problem.mesh.dimension],
    )


def follows_stream(stream: Vector, problem: Problem, output: Output) -> Faults:
    path, units = output.tracer("t"), problem.units
    for axis, speed, size in zip(AXES, stream, problem.mesh.size):
        lead = (path[axis][-1] - path[axis][0]) / units.length - speed * path["time"][-1] / units.time
        if not (error := abs(lead - size * np.round(lead / size))) <= TRACER_ERROR:
            yield f"the tracer is {error:.3g} away from its material along {axis}"


def flying_part(random: Random, problem: Problem) -> Experiment:
    """Through a periodic box, with all around it."""
    problem, mach = with_part(random, problem), random.choice([0.01, 0.3, 1])
    way = direction(random, problem)
    initial = tuple(replace(state, velocity=times(way, mach)) for state in problem.initial)
    problem = replace(problem, initial=initial, sides=(Side("periodic"),) * (2 * problem.mesh.dimension))
    judge = partial(follows_stream, tuple(mach * part for part in way))
    return Experiment("flying part", loads.lasting_for(problem, mach, 100), judge, 1e-3)


def write_profile(rows: tuple[tuple[float, float], ...], path: Path) -> Keys:
    """Returns the entry of `tables`. The count of the rows decides how the columns are chosen, if at all."""
    header, form, columns = [
        ("", "{x!r},{y!r}", None),
        ("note,value,place\n", "row {k},{y!r},{x!r}", ["place", "value"]),
        ("", "{y!r} 7 {x!r}", [3, 1]),
        (",place,value\n", "{k},{x!r},{y!r}", None),
    ][len(rows) % 4]
    path.write_text(header + "".join(form.format(k=k, x=x, y=y) + "\n" for k, (x, y) in enumerate(rows)))
    return {"file": path.name, **({"columns": columns} if columns else {})}


def tapped_part(random: Random, problem: Problem) -> Experiment:
    """The tap's profile along x is a table, whose rows are in no order."""
    problem, amplitude = with_part(random, problem), random.choice([1e-6, 1e-3])
    places = random.sample([0.1, 0.3, 0.5, 0.7, 0.9], random.randint(2, 5))
    profile = tuple((place, uniform(random, 0.5, 1)) for place in places)
    velocity = times(direction(random, problem), f"{amplitude} * profile(X)")
    initial = tuple(replace(state, velocity=velocity) for state in problem.initial)
    sides = tuple(draw_sides(random, problem, ["periodic", "wall", "no_slip"], State()))
    problem = loads.lasting_for(replace(problem, initial=initial, sides=sides, profile=profile), 0, 300)
    return Experiment("tapped part", problem, gains_no_energy, amplitude)


def draw_experiment_with_files(random: Random, problem: Problem) -> Experiment:
    return random.choice([flying_part, tapped_part])(random, problem)
