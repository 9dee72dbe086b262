"""The experiments with a free surface."""

import math
from dataclasses import replace
from random import Random

import numpy as np

from validation.combinations.experiments import (
    GROWN_NOISE, NOISE, Experiment, Faults, direction, draw_gravity, draw_point, draw_sides, gains_no_energy,
    keeps_pace_with_side, keeps_vortex_at_open_corner, lasting, makes_no_energy, noise, stays_at_rest, times,
    window,
)
from validation.combinations.options import draw_eos, log_uniform, uniform
from validation.combinations.problem import Problem, Side, State
from validation.output import Output

COST = 4  # of a step, against one without a surface


def lasting_with_surface(problem: Problem, speed: float, most_steps: int) -> Problem:
    """A refined mesh has its finest level all along the surface."""
    return lasting(problem, speed, 4 if problem.mesh.refinement else 20, most_steps, COST)


def with_surface(random: Random, problem: Problem) -> Problem:
    """The material must hold together at zero pressure."""
    eos = draw_eos(random)
    while eos["eos"] == "ideal_gas":
        eos = draw_eos(random)
    material = replace(problem.material, **(eos | {"pressure": 0}))
    return replace(problem, material=material, surface={"floor": random.choice([1e-2, 1e-4])})


def draw_box(random: Random, problem: Problem, on_faces: bool) -> str:
    """It reaches some of the domain's sides."""
    def bound(axis: int, low: float, high: float) -> float:
        share, cells = uniform(random, low, high), problem.mesh.cells[axis]
        return (round(share * cells) / cells if on_faces else share + 1e-4 * math.e) * problem.mesh.size[axis]

    bounds = [f"X < {bound(0, 0.6, 0.74)!r}"]
    for axis, name in enumerate("XYZ"[: problem.mesh.dimension]):
        if problem.mesh.cells[axis] > 3:
            bounds += [f"{name} > {bound(axis, 0.15, 0.35)!r}"] * (random.random() < 0.7)
            bounds += [f"{name} < {bound(axis, 0.65, 0.85)!r}"] * (random.random() < 0.7 and axis > 0)
    return " && ".join(bounds)


def distance(problem: Problem, centre: tuple[float, ...]) -> str:
    """In shares of the domain."""
    terms = (f"({name}/{size} - {c})^2" for name, size, c in zip("XYZ", problem.mesh.size, centre))
    return f"sqrt({' + '.join(terms)})"


def draw_body(random: Random, problem: Problem) -> str:
    """A box on or off the faces, a ball, a hole, a hill, or a sheet or shell that may be very thin."""
    radius, ball = uniform(random, 0.2, 0.4), distance(problem, draw_point(random, 0.4, 0.6))
    slopes = zip((1, *draw_point(random, -0.6, 0.6)), "XYZ", problem.mesh.size)
    height = " + ".join(f"{slope} * ({name}/{size} - 0.5137)" for slope, name, size in slopes)
    thickness = log_uniform(random, 0.2, 2) / problem.mesh.cells[0]
    return random.choice([
        draw_box(random, problem, on_faces=True),
        draw_box(random, problem, on_faces=True),
        draw_box(random, problem, on_faces=False),
        f"{ball} < {radius}",
        f"{ball} > {0.7 * radius}",
        f"{height} < 0",
        f"abs({height}) < {thickness / 2}",
        f"abs({ball} - {radius}) < {thickness / 2}",
    ])


def keeps_flying(problem: Problem, output: Output) -> Faults:
    first, last, units = output.snapshots()[0], output.snapshots()[-1], problem.units
    for name, unit in (("velocity", units.speed), ("pressure", units.pressure)):
        start, end = (each.field(name)[each.field("alpha") > 0.02] for each in (first, last))
        if len(start) == 0 or len(end) == 0:  # it is too thin to be seen, or has left
            continue
        if not (change := np.abs(end - start.mean(axis=0)).max() / unit) <= GROWN_NOISE:
            yield f"noise of {NOISE:g} has changed the {name} by {change:.3g}"


def flight(random: Random, problem: Problem) -> Experiment:
    """At rest, drifting, or at up to Mach 3."""
    mach = random.choice([0, 0, 1e-4, 0.01, 0.3, 1, 3])
    stream = times(direction(random, problem), mach)
    velocity = tuple(v if v == "0" else f"{v} + {NOISE} * {noise(problem, i)}" for i, v in enumerate(stream))
    body = State(f"1 + {NOISE} * {noise(problem, 4)}", "0", velocity, draw_body(random, problem))
    sides = draw_sides(random, problem, ["periodic", "open"] + ["wall", "no_slip"] * (mach == 0), State())
    problem = replace(problem, initial=(body,), sides=tuple(sides))
    problem = lasting_with_surface(problem, problem.material.signal_speed + mach, 1500)
    return Experiment("flight", problem, keeps_flying, NOISE)


def tapped_body(random: Random, problem: Problem) -> Experiment:
    """It rings, turns, and may drift slowly."""
    amplitude = random.choice([1e-6, 1e-6, 1e-3])
    sides = draw_sides(random, problem, ["periodic", "open", "wall", "no_slip", "no_slip"], State())
    if keeps_vortex_at_open_corner(problem, sides):
        sides[:2] = Side("wall"), Side("wall")
    windows = [window(problem, sides, axis) for axis, _ in enumerate(problem.mesh.cells)
               if "open" in (sides[2 * axis].type, sides[2 * axis + 1].type)]
    waves = zip(draw_point(random, -6, 6), "XYZ", problem.mesh.size)
    phase = " + ".join(f"{k} * {name}/{size}" for k, name, size in waves)
    drift = random.choice([0, 0, 10])
    shape = " * ".join([str(amplitude), *windows, f"({drift} + sin(1 + {phase}))"])
    body = State(velocity=times(direction(random, problem), shape), where=draw_body(random, problem))
    problem = replace(problem, initial=(body,), sides=tuple(sides))
    problem = lasting_with_surface(problem, problem.material.signal_speed, 3000)
    return Experiment("tapped body", problem, gains_no_energy, amplitude)


def impact(random: Random, problem: Problem) -> Experiment:
    """A ball strikes another body, or the sides."""
    speed = log_uniform(random, 0.02, 1.5)
    ball = f"{distance(problem, draw_point(random, 0.3, 0.8))} < {uniform(random, 0.1, 0.25)}"
    target = State(where=draw_body(random, problem))
    initial = target, State(velocity=times(direction(random, problem), speed), where=ball)
    sides = draw_sides(random, problem, ["periodic", "open", "wall", "wall", "no_slip"], State())
    problem = replace(problem, initial=initial, sides=tuple(sides), gravity=draw_gravity(random, problem))
    problem = lasting_with_surface(problem, problem.material.signal_speed + speed, 300)
    return Experiment("impact", problem, makes_no_energy, 1)


def lake(random: Random, problem: Problem) -> Experiment:
    """With its level on or off the faces."""
    g, cells = log_uniform(random, 1e-3, 0.05), problem.mesh.cells[0]
    level = random.choice([uniform(random, 0.4, 0.8), round(0.6 * cells) / cells])
    material = replace(problem.material, heat_speed=0, thermal_time=None)
    water = State(f"1 + {g} * ({level} - X)", f"{g} * ({level} - X)", where=f"X < {level}")
    sides = draw_sides(random, problem, ["periodic", "wall", "no_slip"], State())
    sides[:2] = Side("wall"), Side(random.choice(["wall", "open"]))
    problem = replace(problem, material=material, initial=(water,), sides=tuple(sides), gravity=(-g, 0, 0))
    return Experiment("lake", lasting_with_surface(problem, material.signal_speed, 1500), stays_at_rest, g)


def jet(random: Random, problem: Problem) -> Experiment:
    """It enters through a part of a side, and may meet a body."""
    speed = log_uniform(random, 0.05, 1.5)
    nozzle = f"abs(Y/{problem.mesh.size[1]} - 0.47) < 0.2" if problem.mesh.dimension > 1 else "1"
    inflow = State(velocity=(str(speed), "0", "0"), alpha=nozzle)
    sides = draw_sides(random, problem, ["periodic", "open", "wall", "no_slip"], State())
    sides[:2] = Side("state", inflow), Side("open")
    initial = (State(where=f"X > {uniform(random, 0.1, 0.5)} && {draw_body(random, problem)}"),)
    problem = replace(problem, initial=initial, sides=tuple(sides))
    problem = lasting_with_surface(problem, problem.material.signal_speed + speed, 300)
    return Experiment("jet", problem, keeps_pace_with_side, 1)


def draw_surface_experiment(random: Random, problem: Problem) -> Experiment:
    experiment = random.choice(2 * [flight] + 3 * [tapped_body] + 2 * [impact] + [lake, jet])
    return experiment(random, with_surface(random, problem))
