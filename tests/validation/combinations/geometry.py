"""The other experiments, revolved about an axis or a centre, and with obstacles in them."""

from dataclasses import replace
from random import Random

import numpy as np
from numpy.typing import NDArray

from validation.combinations import bodies, experiments, surfaces
from validation.combinations.experiments import NOISE, Experiment, direction, draw_sides, noise, times
from validation.combinations.options import draw_options, step_cost, uniform
from validation.combinations.problem import Obstacle, Problem, Side, State
from validation.output import Output, Snapshot

# Nothing that these judge depends on the geometry.
UNFORCED = [
    experiments.tap, experiments.tap, experiments.blast, experiments.blast, bodies.tap, bodies.impact,
    lambda random, problem: surfaces.tapped_body(random, surfaces.with_surface(random, problem)),
    lambda random, problem: surfaces.impact(random, surfaces.with_surface(random, problem)),
]
SLOWER_AT_AXIS = 3  # the steps are shorter there


def is_supported(problem: Problem) -> bool:
    return problem.mesh.dimension < 3 and not problem.mesh.is_voronoi


def revolved(random: Random, problem: Problem) -> Problem:
    """The inner side is the axis, or lies a fraction of a cell or further from it."""
    dimension = problem.mesh.dimension
    geometry = "axisymmetric" if dimension == 2 else random.choice(["cylindrical", "spherical"])
    origin = random.choice([0, 0, 0, uniform(random, 0.1, 1) * problem.mesh.spacing[-1], 2])
    *axial, inner, outer = problem.sides
    inner, outer = (Side("wall") if side.type == "periodic" else side for side in (inner, outer))
    initial = problem.initial
    if geometry == "spherical":
        initial = tuple(replace(state, velocity=(state.velocity[0], "0", "0")) for state in initial)
    return replace(
        problem, geometry=geometry, units=replace(problem.units, origin=origin), initial=initial,
        sides=(*axial, Side("wall") if origin == 0 else inner, outer),
        gravity=(problem.gravity[0] if dimension == 2 else 0, 0, 0),
        most_steps=SLOWER_AT_AXIS * problem.most_steps,
    )


def unforced(random: Random, problem: Problem, is_curved: bool) -> Experiment:
    while True:
        experiment = random.choice(UNFORCED)(random, problem)
        drawn = experiment.problem
        if is_supported(drawn) if is_curved else suits_obstacles(drawn):
            return replace(experiment, problem=revolved(random, drawn)) if is_curved else experiment
        problem = draw_options(random)


def suits_obstacles(problem: Problem) -> bool:
    is_sharp = (problem.surface or {}).get("treatment", "sharp") == "sharp"
    return is_sharp and not problem.mesh.is_voronoi and step_cost(problem) <= bodies.MOST_STEP_COST


def draw_obstacle(random: Random, problem: Problem) -> Obstacle:
    centre = experiments.draw_point(random, 0, 1)
    ball = f"{surfaces.distance(problem, centre)} < {uniform(random, 0.1, 0.25)}"
    where = random.choice([ball, ball, f"X > 0.5 && ({surfaces.draw_body(random, problem)})"])
    return Obstacle(where, random.choice(["wall", "no_slip", "rigid"]))


def with_obstacles(problem: Problem, *obstacles: Obstacle) -> Problem:
    return replace(problem, obstacles=obstacles, scheme=problem.scheme | {"limiter": True})


def curved(random: Random, problem: Problem) -> Experiment:
    return unforced(random, problem, is_curved=True)


def obstructed(random: Random, problem: Problem) -> Experiment:
    experiment = unforced(random, problem, is_curved=random.random() < 0.3)
    if not suits_obstacles(problem := experiment.problem):
        return experiment
    obstacles = [draw_obstacle(random, problem) for _ in range(random.choice([1, 1, 2]))]
    return replace(experiment, problem=with_obstacles(problem, *obstacles))


def changes(problem: Problem, output: Output) -> dict[str, float]:
    """The largest ones of a uniform state, where there is material."""
    first, last, units = output.snapshots()[0], output.snapshots()[-1], problem.units
    found = {}
    for name, unit in (("velocity", units.speed), ("pressure", units.pressure)):
        start, end = (each.field(name)[is_material(problem, each)] for each in (first, last))
        found[name] = abs(end - start.mean(axis=0)).max() / unit if len(start) and len(end) else 0
    return found


def keeps_state(problem: Problem, output: Output) -> experiments.Faults:
    for name, change in changes(problem, output).items():
        if not change <= experiments.GROWN_NOISE:
            yield f"noise of {NOISE:g} has changed the {name} by {change:.3g}"


def stays_at_rest(problem: Problem, output: Output) -> experiments.Faults:
    """A sheet that fills no cell shows in the history only."""
    yield from keeps_state(problem, output)
    history = output.history()
    most = 0.5 * history["mass"] * (experiments.GROWN_NOISE * problem.units.speed) ** 2
    if not (history["kinetic_energy"] <= most).all():
        yield "a body at rest has begun to move"


def is_material(problem: Problem, snapshot: Snapshot) -> NDArray[np.bool_]:
    return np.asarray(snapshot.field("material") == 0 if problem.obstacles else snapshot.field("alpha") > 0.5)


def carried_along(random: Random, problem: Problem) -> Experiment:
    """An obstacle that moves with a stream does not disturb it."""
    while not suits_obstacles(problem):
        problem = draw_options(random)
    mach = random.choice([0, 0.01, 0.3, 2])
    stream = times(direction(random, problem), mach)
    velocity = tuple(v if v == "0" else f"{v} + {NOISE} * {noise(problem, i)}" for i, v in enumerate(stream))
    state = State(f"1 + {NOISE} * {noise(problem, 4)}", str(problem.material.pressure), velocity)
    sides = draw_sides(random, problem, ["periodic"] + ["wall", "no_slip"] * (mach == 0), State())
    problem = replace(problem, initial=(state,), sides=tuple(sides))
    problem = with_obstacles(problem, replace(draw_obstacle(random, problem), velocity=stream))
    problem = experiments.lasting(problem, problem.material.signal_speed + 3 * mach, 10, 1000, bodies.COST)
    return Experiment("carried obstacle", problem, keeps_state, NOISE)


def pressed(random: Random, problem: Problem) -> Experiment:
    """A body at the pressure of the void stays at rest."""
    while not (suits_obstacles(problem) and is_supported(problem)):
        problem = draw_options(random)
    pressure = problem.material.pressure + random.choice([1e-3, 0.05])
    state = State(
        f"1 + {NOISE} * {noise(problem, 4)}", str(pressure), where=surfaces.draw_body(random, problem)
    )
    sides = draw_sides(random, problem, ["periodic", "wall", "no_slip"], State())
    surface = {"pressure": pressure}
    problem = replace(problem, initial=(state,), sides=tuple(sides), surface=surface)
    problem = experiments.lasting(problem, problem.material.signal_speed, 10, 1000, bodies.COST)
    problem = revolved(random, problem) if random.random() < 0.5 else problem
    return Experiment("pressed body", problem, stays_at_rest, NOISE)


def draw_experiment_with_geometry(random: Random, problem: Problem) -> Experiment:
    return random.choice(5 * [curved] + 3 * [obstructed] + [carried_along, pressed])(random, problem)
