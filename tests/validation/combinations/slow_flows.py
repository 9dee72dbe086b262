"""The experiments with surface tension, and with implicit acoustics."""

import math
from dataclasses import replace
from random import Random

import numpy as np

from validation.combinations.experiments import (
    ENERGY_MARGIN, Experiment, Faults, direction, draw_point, draw_sides, lasting, times,
)
from validation.combinations.options import (
    draw_eos, draw_options, finest_steps, log_uniform, step_cost, uniform,
)
from validation.combinations.problem import (
    NAMES, Body, Keys, Material, Obstacle, Problem, Side, Source, State,
)
from validation.combinations.surfaces import distance, draw_body
from validation.output import Output

AMBIENT = 0.01
MOST_STEP_COST = 0.002  # seconds
MOST_ASPECT = 3  # of a cell
FALL_MARGIN = 1.1  # a sheet of a cell or two is stirred by the errors of its own weight
MOST_CELLS = 2500  # of an implicit run, if it were refined everywhere
STEPS = 25  # of an implicit run


def draw_fluid(random: Random, speed: float, ambient: float, is_liquid: bool) -> Body:
    """Its shear waves are a few times as fast as the flow."""
    eos = draw_eos(random)
    while is_liquid and eos["eos"] == "ideal_gas":
        eos = draw_eos(random)
    density = eos["gamma"] * ambient if eos["eos"] == "ideal_gas" else random.choice(
        [1, log_uniform(random, 0.2, 10)])
    viscous: Keys = {"shear_speed": 3 * speed, "viscosity": log_uniform(random, 1e-4, 0.05) * speed}
    shear: Keys = random.choice([Keys(), viscous])
    return Body(replace(Material(**eos, **shear), pressure=ambient / density), density)


def finest_cells(problem: Problem) -> int:
    return int(math.prod(problem.mesh.cells) * finest_steps(problem)**problem.mesh.dimension)


def with_fluids(random: Random, problem: Problem, speed: float, count: int,
                is_implicit: bool) -> tuple[Problem, str]:
    """With a count of 0, one liquid and the void. Also gives the ambient pressure."""
    while ((problem.mesh.is_voronoi and (is_implicit or problem.scheme["method"] != "fv"))
           or min(problem.mesh.cells) < 4 or problem.mesh.dimension == 1
           or max(problem.mesh.spacing) > MOST_ASPECT * min(problem.mesh.spacing)
           or (is_implicit and (finest_cells(problem) > MOST_CELLS or problem.scheme["method"] != "fv"))
           or (not is_implicit and step_cost(problem) > MOST_STEP_COST)):
        problem = draw_options(random)
    ambient = AMBIENT if count > 0 else 0
    bodies = tuple(draw_fluid(random, speed, ambient, count != 1 and k == 0) for k in range(max(count, 1)))
    problem = replace(problem, bodies=bodies, material=bodies[0].material,
                      surface=None if count else {"floor": 1e-2})
    if problem.mesh.dimension == 2 and random.random() < 0.25 and not problem.mesh.is_voronoi:
        problem = replace(problem, geometry="axisymmetric", units=replace(problem.units, origin=0))
    if is_implicit:
        refinement = problem.mesh.refinement and problem.mesh.refinement | {"local_time_stepping": False}
        problem = replace(problem, mesh=replace(problem.mesh, refinement=refinement),
                          scheme=problem.scheme | {"degree": 2}, is_implicit=True)
    return problem, str(ambient)


def with_walls(random: Random, problem: Problem, types: list[str]) -> Problem:
    sides = draw_sides(random, problem, types, State())
    if problem.geometry != "planar":
        sides[2:] = Side("wall"), Side("wall")
    return replace(problem, sides=tuple(sides))


def with_obstacle(random: Random, problem: Problem) -> Problem:
    """A ball or a slope, in a third of the cases."""
    ball = f"{distance(problem, draw_point(random, 0.2, 0.8))} < {uniform(random, 0.1, 0.25)}"
    slope = f"X < {uniform(random, 0.05, 0.2)} + {uniform(random, 0.05, 0.4)} * Y/{problem.mesh.size[1]}"
    obstacle = Obstacle(random.choice([ball, slope]), random.choice(["wall", "no_slip"]))
    return replace(problem, obstacles=(
        obstacle, )) if random.random() < 1 / 3 and not problem.mesh.is_voronoi else problem


def lasting_slowly(problem: Problem, speed: float) -> Problem:
    if not problem.is_implicit:
        return lasting(problem, 1 + 4 * speed, 4 if problem.mesh.refinement else 20, 300, cost=8)
    end = STEPS * min(problem.mesh.spacing) / (6 * speed * finest_steps(problem))
    return replace(problem, end=float(f"{end:.3g}"), most_steps=30 * STEPS)


def regions(problem: Problem, state: State, where: str) -> tuple[State, ...]:
    """The first body lies in a shape, and any second one around it."""
    around = tuple(replace(state, body=k) for k in range(1, len(problem.bodies)))
    return *around, replace(state, where=where if around or problem.surface else None)


def has_no_more_than_its_surface(problem: Problem, output: Output) -> Faults:
    history, units, sizes = output.history(), problem.units, problem.mesh.size
    walls = 4 * math.prod(sizes) * sum(
        1 / size for size in sizes) * (1 if problem.geometry == "planar" else 2 * math.pi * sizes[1])
    dimension = problem.mesh.dimension + (problem.geometry != "planar")
    wetting = problem.surface_tension * walls * units.pressure * units.length**dimension * bool(
        problem.contact_angle)
    most = abs(history["surface_energy"][0]) + wetting
    if not (energy := history["kinetic_energy"].max()) <= most + 1e-20 * history["mass"][0] * units.speed**2:
        yield f"the kinetic energy has reached {energy / most:.3g} times that of the surface"


def drawn_together(random: Random, problem: Problem) -> Experiment:
    """Any shape, from rest."""
    is_implicit = random.random() < 0.5
    speed = log_uniform(random, 1e-4 if is_implicit else 3e-3, 0.02)
    problem, ambient = with_fluids(random, problem, speed, random.choice([0, 2]), is_implicit)
    problem = with_obstacle(random, with_walls(random, problem, ["periodic", "wall", "wall", "no_slip"]))
    density = max(body.density for body in problem.bodies)
    problem = replace(
        problem, initial=regions(problem, State(pressure=ambient), draw_body(random, problem)),
        surface_tension=min(density, 1) * speed**2 * min(problem.mesh.spacing),
        contact_angle=random.choice([None, uniform(random, 30, 150)]),
        softens_with_heat=random.random() < 0.25,
    )
    return Experiment("drawn together", lasting_slowly(problem, speed), has_no_more_than_its_surface, speed)


def only_slows_down(problem: Problem, output: Output) -> Faults:
    history = output.history()
    energy, round_off = history["kinetic_energy"], 1e-20 * history["mass"][0] * problem.units.speed**2
    if not energy.max() <= ENERGY_MARGIN * energy[0] + round_off:
        yield f"the kinetic energy has grown {energy.max() / energy[0]:.4g} times"


def stirred(random: Random, problem: Problem) -> Experiment:
    speed = log_uniform(random, 1e-4, 0.01)
    problem, ambient = with_fluids(random, problem, speed, random.choice([0, 1, 2]), is_implicit=True)
    problem = with_obstacle(random, with_walls(random, problem, ["periodic", "wall", "no_slip"]))
    phase = " + ".join(f"{k} * {name}/{size}"
                       for k, name, size in zip(draw_point(random, -6, 6), "XYZ", problem.mesh.size))
    way = direction(random, problem)
    velocity = times(way if problem.geometry == "planar" else (*way[:2], 0), f"{speed} * sin(1 + {phase})")
    initial = regions(problem, State(pressure=ambient, velocity=velocity), draw_body(random, problem))
    return Experiment("stirred", lasting_slowly(replace(problem, initial=initial), speed), only_slows_down,
                      speed)


def falls_freely_at_most(problem: Problem, output: Output) -> Faults:
    history, units = output.history(), problem.units
    speed = np.sqrt(2 * history["kinetic_energy"] / history["mass"][0]) / units.speed
    limit = FALL_MARGIN * abs(problem.gravity[0]) * history["time"] / units.time
    if not np.all(speed <= limit):
        yield f"the mean speed has reached {(speed[1:] / limit[1:]).max():.4g} times that of a free fall"


def collapse(random: Random, problem: Problem) -> Experiment:
    speed = log_uniform(random, 1e-4, 0.01)
    problem, ambient = with_fluids(random, problem, speed, random.choice([0, 2, 2, 3]), is_implicit=True)
    problem = with_obstacle(random, with_walls(random, problem, ["periodic", "wall", "wall", "no_slip"]))
    *others, first = regions(problem, State(pressure=ambient), draw_body(random, problem))
    others[1:] = [replace(state, where=draw_body(random, problem)) for state in others[1:]]
    problem = replace(problem, initial=(*others, first), gravity=(-4 * speed**2, 0, 0))
    return Experiment("collapse", lasting_slowly(problem, speed), falls_freely_at_most, speed)


def stays_level(problem: Problem, output: Output) -> Faults:
    """Planes are exact but beside an obstacle."""
    history = output.history()
    speed = np.sqrt(2 * history["kinetic_energy"] / history["mass"]).max() / problem.units.speed
    if not speed <= (limit := (0.02 if problem.obstacles else 1e-3) * math.sqrt(abs(problem.gravity[0]))):
        yield f"layers at rest have reached a mean speed of {speed:.3g}, above {limit:.3g}"


def layers(random: Random, problem: Problem) -> Experiment:
    speed = log_uniform(random, 1e-4, 3e-3)
    problem, ambient = with_fluids(random, problem, speed, random.choice([0, 2]), is_implicit=True)
    problem = with_obstacle(random, with_walls(random, problem, ["wall", "no_slip"]))
    level = random.choice(
        [uniform(random, 0.4, 0.8),
         round(0.6 * problem.mesh.cells[0]) / problem.mesh.cells[0]])
    problem = replace(problem, bodies=tuple(sorted(problem.bodies, key=lambda body: -body.density)))
    initial = regions(problem, State(pressure=ambient), f"X < {level}")
    problem = replace(problem, initial=initial, gravity=(-speed**2, 0, 0))
    return Experiment("slow layers", lasting_slowly(problem, speed), stays_level, speed)


def takes_in_stream(problem: Problem, output: Output) -> Faults:
    """It is fed for less time than it needs to reach the outlet."""
    history, units = output.history(), problem.units
    sizes, speed = problem.mesh.size, float(problem.sides[0].state.velocity[0])
    area = math.prod(sizes[1:]) * units.length**problem.mesh.dimension
    area *= 1 if problem.geometry == "planar" else math.pi * sizes[1] * units.length
    expected = problem.bodies[0].density * units.density * area * speed * problem.end
    if not abs((mass := history[f"mass_{NAMES[0]}"][-1]) / expected - 1) <= 1e-3:
        yield f"the inlet has delivered {mass / expected:.6g} times its mass"


def displaced(random: Random, problem: Problem) -> Experiment:
    """One fluid drives another out."""
    speed = log_uniform(random, 1e-4, 1e-3)
    problem, ambient = with_fluids(random, problem, speed, 2, is_implicit=True)
    problem = with_walls(random, problem, ["periodic", "wall", "no_slip"])
    stream = State(pressure=ambient, velocity=(str(speed), "0", "0"))
    sides = Side("inlet", stream), Side("outlet", stream), *problem.sides[2:]
    problem = lasting_slowly(replace(problem, initial=(replace(stream, body=1),), sides=sides), speed)
    return Experiment("displaced", replace(problem, end=min(problem.end, 0.3 / speed)), takes_in_stream,
                      speed)


def takes_in_heat(problem: Problem, output: Output) -> Faults:
    """The work of the force is far less."""
    history, units = output.history(), problem.units
    volume = sum(history[f"mass_{name}"][0] / (body.density * units.density)
                 for name, body in zip(NAMES, problem.bodies)) if len(problem.bodies) > 1 else (
                     history["mass"][0] / (problem.bodies[0].density * units.density))
    expected = float(problem.sources[0].heat) * units.pressure * volume * problem.end
    gain = history["energy"][-1] - history["void_energy"][-1] - history["energy"][0]
    if not abs(gain - expected) <= 0.02 * expected:
        yield f"the source has delivered {gain / expected:.6g} times its heat"


def warmed(random: Random, problem: Problem) -> Experiment:
    """A source heats and stirs fluids that conduct."""
    speed = log_uniform(random, 1e-4, 1e-3)
    problem, ambient = with_fluids(random, problem, speed, random.choice([0, 1, 2, 2, 3]), is_implicit=True)
    problem = with_obstacle(random, with_walls(random, problem, ["periodic", "wall", "no_slip"]))
    bodies = tuple(
        replace(body, material=replace(body.material, heat_speed=2 * speed * min(body.density, 1),
                                       thermal_time=log_uniform(random, 1e-3, 0.1) / speed))
        if random.random() < 0.8 else body for body in problem.bodies)
    *others, first = regions(problem, State(pressure=ambient), draw_body(random, problem))
    others[1:] = [replace(state, where=draw_body(random, problem)) for state in others[1:]]
    force = min(body.density for body in bodies) * speed**2
    stirring = f"{force} * sin(2 * pi * Y/{problem.mesh.size[1]})", "0", "0"
    problem = replace(problem, bodies=bodies, material=bodies[0].material, initial=(*others, first),
                      sources=(Source(None, stirring, str(0.1 * AMBIENT * speed)),))
    return Experiment("warmed", lasting_slowly(problem, speed), takes_in_heat, speed)


def draw_slow_experiment(random: Random, problem: Problem) -> Experiment:
    experiment = random.choice(4 * [drawn_together] + 2 * [stirred, collapse, warmed] + [layers, displaced])
    return experiment(random, problem)
