"""The experiments with sources, and with sides that are loaded, heated or absorbing."""

from dataclasses import replace
from functools import partial
from random import Random

import numpy as np

from validation.combinations import bodies, surfaces
from validation.combinations.experiments import (
    Experiment, Faults, atmosphere, direction, draw_gravity, draw_point, draw_sides, gains_no_energy, lasting,
    times, window,
)
from validation.combinations.options import log_uniform, uniform
from validation.combinations.problem import AXES, Problem, Side, Source, State
from validation.output import Output

LOADED = ["absorbing", "absorbing", "traction", "traction", "wall", "no_slip", "periodic"]
# Of a point source's load. A polygon's rule for it changes with the cell's method and shape.
DELIVERY, VORONOI_DELIVERY = 2e-3, 0.05


def at_rest(random: Random, problem: Problem) -> Problem:
    """Filled, a body in the void, or several bodies."""
    kind = random.choice(["filled", "filled", "surface", "bodies"])
    if kind == "filled":
        return replace(problem, initial=(State("1", str(problem.material.pressure)),))
    if kind == "surface":
        problem = surfaces.with_surface(random, problem)
        body = State(where=surfaces.draw_body(random, problem))
        if problem.mesh.is_voronoi and not conducts(problem) and random.random() < 0.6:
            pressure = random.choice([1e-3, 0.05])  # the family `geometry` presses Cartesian bodies
            problem, body = replace(
                problem, surface={"pressure": pressure}
            ), replace(body, pressure=str(pressure))
        return replace(problem, initial=(body,))
    problem, ambient = bodies.with_bodies(random, problem)
    problem = bodies.without_heat(problem)
    return replace(problem, initial=bodies.draw_regions(random, problem, State(pressure=str(ambient))))


def lasting_for(problem: Problem, speed: float, most_steps: int) -> Problem:
    if problem.bodies:
        return bodies.lasting_with_bodies(problem, speed, most_steps)
    if problem.surface is not None:
        return surfaces.lasting_with_surface(problem, problem.material.signal_speed + speed, most_steps)
    return lasting(problem, problem.material.signal_speed + speed, 10, most_steps, 2)


def conducts(problem: Problem) -> bool:
    return problem.material.heat_speed > 0 and not problem.bodies


def draw_quiet_sides(random: Random, problem: Problem) -> tuple[Side, ...]:
    """Each holds the state of rest."""
    def completed(index: int, side: Side) -> Side:
        if side.type == "absorbing":
            width = random.choice([0, uniform(random, 0.05, 0.45)])
            return replace(side, width=width * problem.mesh.size[index // 2])
        if side.type == "traction":
            return replace(side, state=State(pressure=problem.initial[0].pressure))
        is_heated = side.type in ("wall", "no_slip") and conducts(problem) and random.random() < 0.7
        return replace(side, temperature="1") if is_heated else side

    return tuple(completed(*each) for each in enumerate(draw_sides(random, problem, LOADED, State())))


def tap(random: Random, problem: Problem) -> Experiment:
    """A weak push, clear of the absorbing sides and layers, which would keep it up."""
    problem, amplitude = at_rest(random, problem), random.choice([1e-6, 1e-6, 1e-3])
    sides, factors = draw_quiet_sides(random, problem), [str(amplitude)]
    for axis, (name, size) in enumerate(zip("XYZ", problem.mesh.size)):
        low, high = sides[2 * axis].width, size - sides[2 * axis + 1].width
        factors.append(f"sin(pi * max(0, min(1, ({name} - {low!r}) / {high - low!r})))^4")
        if "absorbing" in (sides[2 * axis].type, sides[2 * axis + 1].type):
            factors.append(window(problem, [Side("open")] * 6, axis))
    velocity = times(direction(random, problem), " * ".join(factors))
    initial = tuple(replace(state, velocity=velocity) for state in problem.initial)
    problem = lasting_for(replace(problem, initial=initial, sides=sides), 0, 3000)
    return Experiment("tap between loaded sides", problem, gains_no_energy, amplitude)


def absorbed_atmosphere(random: Random, problem: Problem) -> Experiment:
    experiment = atmosphere(random, problem)
    sides = list(experiment.problem.sides)
    for index, side in enumerate(sides):
        if side.type != "periodic" and random.random() < 0.7:
            width = random.choice([0, uniform(random, 0.05, 0.45)]) * problem.mesh.size[index // 2]
            sides[index] = Side("absorbing", width=width)
    return replace(experiment, problem=replace(experiment.problem, sides=tuple(sides)))


def draw_course(random: Random, end: float) -> str:
    """A formula of T whose integral over the run is 1."""
    start, length = uniform(random, 0.1, 0.4) * end, log_uniform(random, 1e-3, 0.4) * end
    return random.choice([
        f"{1 / end!r}",
        f"(T > {start!r}) * {1 / (end - start)!r}",
        f"(T < {length!r}) * {1 / length!r}",
        f"(T > {start!r} && T < {start + length!r}) * {1 / length!r}",
    ])


def draw_place(random: Random, problem: Problem) -> tuple[float, ...]:
    """As shares of the domain; some lie on a side or a face."""
    shares = draw_point(random, 0, 0.99)[: problem.mesh.dimension]
    return tuple(random.choice([share, share, share, 0, 0.5, 1]) for share in shares)


def delivers(name: str, amount: float, problem: Problem, output: Output) -> Faults:
    """To a closed, filled box."""
    total, units = output.history()[name], problem.units
    mass = units.density * units.length**problem.mesh.dimension
    unit = mass * units.speed ** (2 if name == "energy" else 1)
    share = (total[-1] - total[0]) / (amount * unit)
    if not abs(share - 1) <= (VORONOI_DELIVERY if problem.mesh.is_voronoi else DELIVERY):
        yield f"the {name} has gained {share:.5g} times what the source gives"


def point_source(random: Random, problem: Problem) -> Experiment:
    """A weak force in a periodic box, or heat of any strength in a closed one."""
    is_heat, cell = random.random() < 0.5, float(np.prod(problem.mesh.spacing))
    strength = log_uniform(random, 1e-4, 3 if is_heat else 0.03)
    sides = draw_sides(random, problem, ["periodic"] + ["wall", "no_slip"] * is_heat, State())
    problem = replace(problem, initial=(State("1", str(problem.material.pressure)),), sides=tuple(sides))
    problem = lasting_for(problem, 10 * np.sqrt(strength), 200)
    load, axis = f"{strength * cell!r} * {draw_course(random, problem.end)}", random.randrange(3)
    source = Source(draw_place(random, problem), heat=load)
    if not is_heat:
        source = replace(source, heat="0", force=tuple(load if i == axis else "0" for i in range(3)))
    judge = partial(delivers, "energy" if is_heat else f"momentum_{AXES[axis]}", strength * cell)
    return Experiment("point source", replace(problem, sources=(source,)), judge, np.sqrt(strength))


def draw_source(random: Random, problem: Problem, strength: float) -> Source:
    """It gives about this speed to the lightest body."""
    density = min([body.density for body in problem.bodies] or [1])
    load = f"{strength * density!r} * {draw_course(random, problem.end)}"
    if random.random() < 0.5:
        load += f" * (0.5 + sin(1 + 2*pi*X + 2*pi*Y/{problem.mesh.size[-1]}))"
        return Source(None, times(direction(random, problem), load), f"{strength} * abs({load})")
    load += f" * {0.1 * float(np.prod(problem.mesh.spacing))!r}"
    source = Source(draw_place(random, problem), times(direction(random, problem), load))
    return replace(source, moment=random.choice(["0", f"{0.1 * min(problem.mesh.spacing)!r} * {load}"]))


def finishes(_problem: Problem, _output: Output) -> Faults:
    """The sweep checks every case's budgets."""
    yield from ()


def driven(random: Random, problem: Problem) -> Experiment:
    """By sources, by a side's load or its temperature, or by all at once."""
    problem, strength = at_rest(random, problem), log_uniform(random, 1e-4, 0.1)
    problem = lasting_for(problem, 1, 300)
    onset = random.choice(["1", f"(T > {0.3137 * problem.end:.4g})", f"min(1, T / {0.3 * problem.end:.3g})"])
    onset += random.choice(["", f" * (Y < {0.6137 * problem.mesh.size[-1]:.4g})"])
    first, *others = draw_quiet_sides(random, problem)
    if first.type == "traction":
        modulus = min([body.density * body.speed**2 for body in problem.bodies] or [1])
        shear = 0 if problem.bodies else 0.1 * strength * problem.material.shear_speed**2
        pressure = f"{first.state.pressure} + {strength * modulus!r} * {onset}"
        first = replace(first, state=State(pressure=pressure, velocity=("0", f"{shear!r} * {onset}", "0")))
    if first.temperature:
        first = replace(first, temperature=f"1 + {random.choice([-3, 10]) * strength!r} * {onset}")
    sources = tuple(draw_source(random, problem, strength) for _ in range(random.choice([0, 1, 1, 2])))
    gravity = draw_gravity(random, problem) if problem.surface is not None else (0, 0, 0)
    problem = replace(problem, sides=(first, *others), sources=sources, gravity=gravity)
    return Experiment("driven by loads", problem, finishes, 1)


def draw_experiment_with_loads(random: Random, problem: Problem) -> Experiment:
    experiment = random.choice(3 * [tap] + 2 * [point_source] + 4 * [driven] + [absorbed_atmosphere])
    return experiment(random, problem)
