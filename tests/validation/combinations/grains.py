"""The experiments with separate pieces of one solid, and with one that meets itself."""

from collections.abc import Iterator
from dataclasses import replace
from random import Random

from validation.combinations import bodies
from validation.combinations.experiments import (
    Experiment, direction, draw_gravity, draw_point, makes_no_energy, times,
)
from validation.combinations.options import log_uniform, uniform
from validation.combinations.problem import NAMES, Keys, Material, Problem, State
from validation.combinations.surfaces import distance


def is_solid(material: Material) -> bool:
    return material.shear_speed > 0 and material.viscosity is None and material.relaxation_time is None


def draw_balls(random: Random, problem: Problem, rest: State, speed: float) -> Iterator[State]:
    """Some overlap, and some are cut."""
    cut = f" && abs(X + {uniform(random, -1, 1)} * (Y - 0.5) - 0.53) > {log_uniform(random, 1e-3, 0.02)}"
    for _ in range(random.choice([2, 3, 5])):
        ball = f"{distance(problem, draw_point(random, 0.25, 0.85))} < {uniform(random, 0.1, 0.2)}"
        velocity = times(direction(random, problem), speed)
        yield replace(rest, where=ball + random.choice(["", cut]), velocity=velocity, body=1)


def draw_fork(random: Random, problem: Problem, rest: State, speed: float) -> Iterator[State]:
    """A ball with a slot, which closes."""
    along = f"Y/{problem.mesh.size[1]}"
    across = f"(X + {uniform(random, -0.6, 0.6)} * ({along} - 0.5) - 0.57)"
    slot = f"{along} > 0.35 && abs({across}) < {log_uniform(random, 1e-3, 0.12)}"
    ball = f"{distance(problem, (0.57, 0.51, 0.51))} < 0.4"
    velocity = f"-{speed} * sign({across}) * max(0, {along} - 0.35)", "0", "0"
    yield replace(rest, where=f"{ball} && not({slot})", velocity=velocity, body=1)


def draw_experiment_with_grains(random: Random, problem: Problem) -> Experiment:
    """Pieces of the last body fly about, in the void or in the first."""
    first, ambient = problem, 0.
    while not problem.bodies or not is_solid(problem.bodies[-1].material):
        problem, ambient = bodies.with_bodies(random, replace(first, allows_polygons=True), 2)
    laws: list[Keys] = [{"type": "slide"}, {"type": "friction", "coefficient": log_uniform(random, 0.05, 2)}]
    contacts = *problem.contacts, {"between": [NAMES[1]] * 2} | random.choice(laws)
    speed, rest = log_uniform(random, 0.01, 0.5), State(pressure=str(ambient))
    initial = [replace(rest, where="X < 0.15" if problem.surface else None)]
    initial += draw_balls(random, problem, rest, speed)
    sides = bodies.draw_walls(random, problem, ["periodic", "open", "wall", "no_slip", "rigid"])
    gravity = draw_gravity(random, problem)
    is_fork = problem.mesh.dimension > 1 and random.random() < 0.3
    if is_fork:
        initial[1:] = draw_fork(random, problem, rest, speed)
    problem = replace(problem, contacts=contacts, initial=tuple(initial), sides=sides, gravity=gravity)
    problem = bodies.lasting_with_bodies(problem, speed, 300)
    return Experiment("fork" if is_fork else "grains", problem, makes_no_energy, 1)
