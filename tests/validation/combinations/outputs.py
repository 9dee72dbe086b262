"""The experiments of the other families with further outputs, and those that leave their set-up to Panta."""

import math
from dataclasses import replace
from random import Random

import numpy as np

from validation.combinations.bodies import draw_experiment_with_bodies, layers
from validation.combinations.experiments import (
    Experiment, Faults, atmosphere, blast, draw_experiment, draw_sides, lasting, makes_no_energy, tap,
)
from validation.combinations.geometry import draw_experiment_with_geometry
from validation.combinations.laws import draw_experiment_with_laws
from validation.combinations.options import log_uniform, uniform
from validation.combinations.problem import NAMES, Keys, Material, Problem, State
from validation.combinations.surfaces import draw_surface_experiment
from validation.output import Output

SAME_SUM = 1e-9
# In curved geometry the quadratures of a cell's mass differ by the order of the scheme.
SAME_SUM_OF_RINGS = 0.02


def materials_of(problem: Problem) -> list[Material]:
    return [body.material for body in problem.bodies] or [problem.material]


def draw_carried(random: Random, problem: Problem) -> Keys:
    """No more than any system has room for."""
    keys = [material.keys(problem.units) for material in materials_of(problem)]
    is_crowded = any("heat" in each for each in keys)
    has_scalars = any(each.keys() & {"plasticity", "damage", "spall_strength"} for each in keys)
    lasting_shear = [each for each in keys if not each.keys() & {"viscosity", "relaxation_time"}]
    has_solid = any(each.get("shear_speed") or "youngs_modulus" in each for each in lasting_shear)
    flows = any(each.get("plasticity", {}).get("type") in ("von_mises", "johnson_cook") for each in keys)
    choices: list[Keys] = [{"fields": []}]
    if not (is_crowded and has_scalars):
        choices.append({"fields": [], "peaks": random.sample(["pressure", "speed", "mach", "von_mises"], 2)})
    if not is_crowded:
        choices += [{"fields": ["displacement", "strain"]}] * 2 * has_solid
        choices += [{"fields": ["plastic_work"]}] * flows
    return random.choice(choices)


def draw_outputs(random: Random, problem: Problem) -> Keys:
    outputs = draw_carried(random, problem)
    gradients = ["vorticity", "schlieren"] * (problem.scheme["degree"] > 0)
    fields = ["mach", "sound_speed", "internal_energy", "principal_stress", *gradients]
    outputs["fields"] += random.sample(fields, 3)
    outputs["derived"] = {"speed": "sqrt(velocity_x^2 + velocity_y^2 + velocity_z^2)", "swept": "speed*t + x"}
    outputs["integrals"] = {
        "all_mass": "density", "all_swept": "swept",
        "outflow": {"of": "density * velocity_x * normal_x", "over": "x_upper"},
    }
    outputs["fragments"] = True
    if random.random() < 0.4:
        outputs |= {"means": ["velocity", "speed"], "means_from": 0.3 * problem.end * problem.units.time}
    if random.random() < 0.4:
        outputs["history_every"] = problem.end * problem.units.time / 7.3
    if problem.surface is None and not problem.obstacles and random.random() < 0.4:
        outputs["tracers"] = random.choice([[5], [3] * problem.mesh.dimension])
    if problem.has_resets and (problem.surface or {}).get("treatment") != "diffuse":
        names = list(NAMES[: len(problem.bodies)]) or ["material"]
        outputs["surfaces"] = [random.choice(names), *(f"o{i}" for i, _ in enumerate(problem.obstacles))]
        outputs["integrals"]["load"] = {"of": "pressure * normal_x", "over": outputs["surfaces"][-1]}
    return outputs


def has_sound_outputs(problem: Problem, output: Output) -> Faults:
    history, snapshot = output.history(), output.snapshots()[-1]
    tables = {"history": history, "line": output.line("p0"), "fragments": output.fragments()}
    tables |= {f"surface {name}": output.surface(name) for name in problem.outputs.get("surfaces", [])}
    tables["snapshot"] = {name: snapshot.field(name) for name in snapshot.arrays}
    for place, table in tables.items():
        if names := [name for name, values in table.items() if not np.isfinite(values).all()]:
            yield f"in the {place} these are not finite: {', '.join(names)}"
    mass = history["body_mass"]
    limit = mass.max() * (SAME_SUM if problem.geometry == "planar" else SAME_SUM_OF_RINGS)
    if (problem.surface or {}).get("treatment") == "diffuse":
        return  # its void is thin material, whose share of a cell's mass is a matter of definition
    if not (error := np.abs(history["all_mass"] - mass).max()) <= limit:
        yield f"the integral of the density differs from the mass by {error / mass.max():.3g}"
    if not (error := abs(tables["fragments"]["mass"].sum() - mass[-1])) <= limit:
        yield f"the fragments' masses differ from the whole by {error / mass.max():.3g}"


def with_outputs(random: Random, experiment: Experiment) -> Experiment:
    def judge(problem: Problem, output: Output) -> Faults:
        yield from experiment.judge(problem, output)
        yield from has_sound_outputs(problem, output)

    problem = replace(experiment.problem, outputs=draw_outputs(random, experiment.problem))
    if "history_every" in problem.outputs and experiment.twin:
        del problem.outputs["history_every"]  # twins compare their rows
    return replace(experiment, name=f"{experiment.name} with outputs", problem=problem, judge=judge)


def hydrostatic(random: Random, problem: Problem) -> Experiment:
    """The pressure at the top is the one that the experiment has there."""
    experiment = random.choice([atmosphere, layers])(random, problem)
    problem = experiment.problem
    top = float(problem.initial[0].pressure.split()[0]) if problem.bodies else problem.material.pressure
    initial = tuple(replace(state, pressure="hydrostatic") for state in problem.initial)
    problem = replace(problem, initial=initial, ambient_pressure=top)
    return replace(experiment, name=f"hydrostatic {experiment.name}", problem=problem)


def shock(random: Random, problem: Problem) -> Experiment:
    material = replace(problem.material, shear_speed=0, viscosity=None, relaxation_time=None, plasticity=None)
    problem, rest = replace(problem, material=material), State("1", str(material.pressure))
    mach = 1 + log_uniform(random, 0.01, 4 if material.eos == "ideal_gas" else 0.5)
    slope = uniform(random, -0.5, 0.5) if problem.mesh.dimension > 1 else 0
    behind = State(where=f"X + {slope} * Y / {problem.mesh.size[-1]} < 0.5317", shock=(mach, (1, slope, 0)))
    sides = draw_sides(random, problem, ["periodic", "open", "wall", "state"], rest)
    problem = replace(problem, initial=(rest, behind), sides=tuple(sides))
    return Experiment("shock", lasting(problem, 2 * mach, 10, 200, cost=5), makes_no_energy, 1)


def chosen_constants(random: Random, problem: Problem) -> Experiment:
    """A solid is given by E and ν, or a fluid without its speeds."""
    if random.random() < 0.5:
        material = Material(
            "mie_gruneisen", 1, 0, 1, 0.01, uniform(random, 0.15, 0.9), left_to_panta=("eos", "shear_speed")
        )
    else:
        material = replace(
            problem.material, shear_speed=math.sqrt(0.75), viscosity=log_uniform(random, 1e-7, 1e-3),
            relaxation_time=None, plasticity=None, thermal_time=log_uniform(random, 1e-6, 1e-3),
            left_to_panta=("shear_speed", "wave_speed"),
        )
    return random.choice([tap, blast])(random, replace(problem, material=material))


def draw_experiment_with_outputs(random: Random, problem: Problem) -> Experiment:
    draw = random.choice([
        draw_experiment, draw_surface_experiment, draw_experiment_with_bodies, draw_experiment_with_geometry,
        draw_experiment_with_laws, hydrostatic, shock, chosen_constants,
    ])
    return with_outputs(random, draw(random, problem))
