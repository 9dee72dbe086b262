"""The experiments with separate pieces of one solid."""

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


def draw_experiment_with_grains(random: Random, problem: Problem) -> Experiment:
    """Balls of the last body fly about, in the void or in the first. Some overlap, and some are cut."""
    first, ambient = problem, 0.
    while not problem.bodies or not is_solid(problem.bodies[-1].material):
        problem, ambient = bodies.with_bodies(random, replace(first, allows_polygons=True), 2)
    laws: list[Keys] = [{"type": "slide"}, {"type": "friction", "coefficient": log_uniform(random, 0.05, 2)}]
    contacts = *problem.contacts, {"between": [NAMES[1]] * 2} | random.choice(laws)
    speed, rest = log_uniform(random, 0.01, 0.5), State(pressure=str(ambient))
    initial = [replace(rest, where="X < 0.15" if problem.surface else None)]
    cut = f" && abs(X + {uniform(random, -1, 1)} * (Y - 0.5) - 0.53) > {log_uniform(random, 1e-3, 0.02)}"
    for _ in range(random.choice([2, 3, 5])):
        ball = f"{distance(problem, draw_point(random, 0.25, 0.85))} < {uniform(random, 0.1, 0.2)}"
        velocity = times(direction(random, problem), speed)
        initial.append(replace(rest, where=ball + random.choice(["", cut]), velocity=velocity, body=1))
    sides = bodies.draw_walls(random, problem, ["periodic", "open", "wall", "no_slip", "rigid"])
    gravity = draw_gravity(random, problem)
    problem = replace(problem, contacts=contacts, initial=tuple(initial), sides=sides, gravity=gravity)
    return Experiment("grains", bodies.lasting_with_bodies(problem, speed, 300), makes_no_energy, 1)
