"""The experiments with several materials, on Voronoi meshes."""

from dataclasses import replace
from random import Random

from validation.combinations.bodies import MOST_STEP_COST, draw_experiment_with_bodies
from validation.combinations.experiments import Experiment
from validation.combinations.options import draw_options, step_cost
from validation.combinations.problem import Problem


def draw_experiment_with_polygons(random: Random, problem: Problem) -> Experiment:
    while not problem.mesh.is_voronoi or step_cost(problem) > MOST_STEP_COST:
        problem = draw_options(random)
    return draw_experiment_with_bodies(random, replace(problem, allows_polygons=True))
