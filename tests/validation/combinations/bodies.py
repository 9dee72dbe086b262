"""The experiments with several materials, and with rigid walls."""

import itertools
import math
from dataclasses import replace
from random import Random

import numpy as np

from validation.combinations.experiments import (
    ENERGY_MARGIN, GROWN_NOISE, NOISE, Experiment, Faults, direction, draw_gravity, draw_point, draw_sides,
    gains_no_energy, lasting, makes_no_energy, noise, times, window,
)
from validation.combinations.options import (
    draw_eos, draw_heat, draw_options, draw_strength, log_uniform, step_cost, uniform,
)
from validation.combinations.problem import NAMES, Body, Keys, Material, Problem, Side, State
from validation.combinations.surfaces import distance, draw_body
from validation.output import Output
from validation.tables import Table

COST = 8  # of a step, against one of a lone material
MOST_STEP_COST = 0.01  # seconds; it leaves out high degrees on refined 3D meshes
JET_MARGIN = 1.2  # for waves that come back to the side


def draw_material(random: Random, ambient: float) -> Body:
    """It is at rest at the ambient pressure. Densities differ by up to 1e5."""
    eos = draw_eos(random)
    while ambient == 0 and eos["eos"] == "ideal_gas":
        eos = draw_eos(random)
    speed = random.choice([1, uniform(random, 0.2, 1)])
    if eos["eos"] == "ideal_gas":
        density = eos["gamma"] * ambient / speed**2
    else:
        density = max(random.choice([1, log_uniform(random, 0.05, 10)]), 10 * ambient / speed**2)
        eos["pressure"] = ambient / (density * speed**2)
    return Body(Material(**eos, **draw_strength(random), **draw_heat(random)), density, speed)


def draw_contacts(random: Random, count: int) -> tuple[Keys, ...]:
    laws: list[Keys] = [
        {}, {"type": "bonded"}, {"type": "bonded"}, {"type": "slide"},
        {"type": "friction", "coefficient": log_uniform(random, 0.05, 2)},
    ]
    pairs = itertools.combinations(NAMES[:count], 2)
    return tuple({"between": list(pair)} | law for pair in pairs if (law := random.choice(laws)))


def with_bodies(random: Random, problem: Problem, count: int | None = None) -> tuple[Problem, float]:
    """Also gives the ambient pressure, which is 0 if there is void."""
    while (problem.mesh.is_voronoi and not problem.allows_polygons) or step_cost(problem) > MOST_STEP_COST:
        problem = draw_options(random)
    has_void = random.random() < 0.35
    ambient = 0 if has_void else random.choice([0, 1e-5, 1e-3, 0.1])
    bodies = tuple(draw_material(random, ambient) for _ in range(count or random.choice([2, 2, 3])))
    fastest = max(bodies, key=lambda body: body.speed * body.material.signal_speed).material
    surface = {"floor": 1e-2} if has_void else None
    contacts = draw_contacts(random, len(bodies))
    return replace(problem, material=fastest, bodies=bodies, contacts=contacts, surface=surface), ambient


def draw_regions(random: Random, problem: Problem, state: State) -> tuple[State, ...]:
    """Without void the first body fills the rest."""
    wheres = [draw_body(random, problem) for _ in problem.bodies]
    fills = problem.surface is None
    return tuple(
        replace(state, where=None if fills and k == 0 else where, body=k) for k, where in enumerate(wheres)
    )


def draw_walls(random: Random, problem: Problem, types: list[str]) -> tuple[Side, ...]:
    types = [kind for kind in types if kind != "rigid" or not problem.mesh.is_voronoi]
    sides = draw_sides(random, problem, types, State())
    friction = random.choice([0, uniform(random, 0.1, 1)])
    return tuple(replace(side, friction=friction) if side.type == "rigid" else side for side in sides)


def lasting_with_bodies(problem: Problem, speed: float, most_steps: int) -> Problem:
    fastest = max(body.speed * body.material.signal_speed for body in problem.bodies)
    return lasting(problem, fastest + speed, 4 if problem.mesh.refinement else 20, most_steps, COST)


def without_heat(problem: Problem) -> Problem:
    """The bodies' temperatures differ."""
    bodies = (replace(body, material=replace(body.material, heat_speed=0)) for body in problem.bodies)
    return replace(problem, bodies=tuple(bodies))


def keeps_flying(problem: Problem, output: Output) -> Faults:
    """A heavy body's noise shakes a light one."""
    densities = [body.density for body in problem.bodies]
    limit = GROWN_NOISE * np.sqrt(max(densities) / min(densities))
    first, last, units = output.snapshots()[0], output.snapshots()[-1], problem.units
    for name, unit in (("velocity", units.speed), ("pressure", units.pressure * max(densities))):
        start, end = (each.field(name)[each.field("material") >= 0] for each in (first, last))
        if len(start) and len(end) and not (change := np.abs(end - start.mean(axis=0)).max() / unit) <= limit:
            yield f"noise of {NOISE:g} has changed the {name} by {change:.3g}"


def flight(random: Random, problem: Problem) -> Experiment:
    """All at rest, drifting, or at up to Mach 3, under the ambient pressure."""
    problem, ambient = with_bodies(random, problem)
    problem, mach = without_heat(problem), random.choice([0, 0, 1e-4, 0.01, 0.3, 1, 3])
    stream = times(direction(random, problem), mach)
    velocity = tuple(v if v == "0" else f"{v} + {NOISE} * {noise(problem, i)}" for i, v in enumerate(stream))
    state = State(f"1 + {NOISE} * {noise(problem, 4)}", str(ambient), velocity)
    sides = draw_walls(random, problem, ["periodic", "open"] + ["wall", "no_slip", "rigid"] * (mach == 0))
    problem = replace(problem, initial=draw_regions(random, problem, state), sides=sides)
    return Experiment("flight of bodies", lasting_with_bodies(problem, mach, 1500), keeps_flying, NOISE)


def tap(random: Random, problem: Problem) -> Experiment:
    """Each body is pushed in a way of its own, so they strike, part and slide."""
    problem, ambient = with_bodies(random, problem)
    problem, amplitude = without_heat(problem), random.choice([1e-6, 1e-6, 1e-3])
    sides = draw_walls(random, problem, ["periodic", "open", "wall", "no_slip", "rigid"])
    # No window fits into two cells, and a body that an open side keeps moving would drag the others along.
    thin = [problem.mesh.cells[index // 2] <= 2 for index in range(len(sides))]
    sides = tuple(
        Side("wall") if is_thin and side.type == "open" else side for is_thin, side in zip(thin, sides)
    )
    windows = [window(problem, list(sides), axis) for axis, _ in enumerate(problem.mesh.cells)
               if "open" in (sides[2 * axis].type, sides[2 * axis + 1].type)]

    def pushed(state: State) -> State:
        waves = zip(draw_point(random, -6, 6), "XYZ", problem.mesh.size)
        phase = " + ".join(f"{k} * {name}/{size}" for k, name, size in waves)
        shape = " * ".join([str(amplitude), *windows, f"({random.choice([0, 0, 3])} + sin(1 + {phase}))"])
        return replace(state, velocity=times(direction(random, problem), shape))

    initial = tuple(map(pushed, draw_regions(random, problem, State(pressure=str(ambient)))))
    problem = lasting_with_bodies(replace(problem, initial=initial, sides=sides), 0, 3000)
    return Experiment("tapped bodies", problem, gains_no_energy, amplitude)


def impact(random: Random, problem: Problem) -> Experiment:
    """The last body is a ball, which strikes the others or bursts. It may be alone with rigid walls."""
    problem, ambient = with_bodies(random, problem, random.choice([1, 2, 2, 2, 3, 3]))
    speed, ball = log_uniform(random, 0.02, 1.5), problem.bodies[-1]
    burst = random.choice([0, 0, log_uniform(random, 0.01, 3)])
    *others, last = draw_regions(random, problem, State(pressure=str(ambient)))
    pressure = ambient + burst * ball.density * ball.speed**2
    last = replace(last, pressure=str(pressure), velocity=times(direction(random, problem), speed))
    if last.where:
        centre = draw_point(random, 0.3, 0.8)
        last = replace(last, where=f"{distance(problem, centre)} < {uniform(random, 0.1, 0.25)}")
    sides = draw_walls(random, problem, ["periodic", "open", "wall", "no_slip", "rigid", "rigid"])
    problem = replace(problem, initial=(*others, last), sides=sides, gravity=draw_gravity(random, problem))
    problem = lasting_with_bodies(problem, speed + np.sqrt(ball.material.gamma * burst), 300)
    return Experiment("impact of bodies", problem, makes_no_energy, 1)


def gas_in_void(random: Random, problem: Problem) -> Experiment:
    """A ball of gas expands, beside another body."""
    problem, _ = with_bodies(random, problem, 2)
    gamma = random.choice([1.4, 5 / 3, uniform(random, 1.1, 3)])
    gas = Body(Material("ideal_gas", gamma, 1 / gamma), log_uniform(random, 1e-4, 1))
    problem = replace(problem, bodies=(draw_material(random, 0), gas), surface={"floor": 1e-2})
    ball = f"{distance(problem, draw_point(random, 0.3, 0.7))} < {uniform(random, 0.15, 0.3)}"
    other = State(where=draw_body(random, problem))
    initial = other, State(pressure=str(gas.density / gamma), where=ball, body=1)
    problem = replace(
        problem, initial=initial, sides=draw_walls(random, problem, ["periodic", "open", "wall"])
    )
    return Experiment("gas in the void", lasting_with_bodies(problem, 2, 300), makes_no_energy, 1)


def stays_layered(problem: Problem, output: Output) -> Faults:
    """A cut cell's pressure is of first order."""
    history = output.history()
    speed = np.sqrt(2 * history["kinetic_energy"] / history["mass"]).max() / problem.units.speed
    load = abs(problem.gravity[0]) * max(problem.mesh.spacing[0], abs(problem.gravity[0]))
    limit = (2 if problem.scheme["degree"] == 0 else 0.5) * load / min(body.speed for body in problem.bodies)
    if not speed <= ENERGY_MARGIN * limit:
        yield f"layers at rest have reached a mean speed of {speed:.3g}, above {limit:.3g}"


def layers(random: Random, problem: Problem) -> Experiment:
    """The lighter body lies on the heavier, with the level on or off the faces."""
    problem, ambient = with_bodies(random, problem, 2)
    problem = without_heat(problem)
    lower, upper = sorted(problem.bodies, key=lambda body: -body.density)
    g, cells = log_uniform(random, 1e-4, 2e-3), problem.mesh.cells[0]
    level = random.choice([uniform(random, 0.4, 0.8), round(0.6 * cells) / cells])
    load = ambient + upper.density * g * (1 - level)
    initial = (
        State(pressure=f"{ambient} + {upper.density * g} * (1 - X)", body=1),
        State(pressure=f"{load} + {lower.density * g} * ({level} - X)", where=f"X < {level}"),
    )
    sides = draw_walls(random, problem, ["periodic", "wall", "no_slip"])
    sides = Side(
        "wall" if problem.mesh.is_voronoi else random.choice(["wall", "rigid"])
    ), Side("wall"), *sides[2:]
    problem = replace(problem, bodies=(lower, upper), initial=initial, sides=sides, gravity=(-g, 0, 0))
    return Experiment("layers", lasting_with_bodies(problem, 0, 1500), stays_layered, g)


def jet_shares(problem: Problem, history: Table) -> tuple[float, float, float]:
    """Beyond the side the jet goes on without end, so the domain meets a Riemann problem. Gives

    - the jet's mass over ρ U A t, which it would have if nothing stood in its way;
    - the same with the speed of its contact with the stiffest body, U Z / (Z + Z'), in place of U;
    - the kinetic energy over that of all the jet that has entered, or that a wave could reach.
    """
    units, own, speed = problem.units, problem.bodies[-1], float(problem.sides[0].state.velocity[0])
    time, length = history["time"][-1] / units.time, problem.mesh.size[0]
    per_length = own.density * units.density * math.prod(problem.mesh.size[1:])
    per_length *= units.length**problem.mesh.dimension
    mass = history[f"mass_{NAMES[len(problem.bodies) - 1]}"].max() / per_length
    impedance = own.density * own.speed
    stiffest = max(  # of a shock
        body.density * (body.speed * body.material.signal_speed + (1 + body.material.gamma) / 2 * speed)
        for body in problem.bodies[:-1]
    )
    slowest = speed * impedance / (impedance + stiffest)
    reach = (speed + own.speed * own.material.signal_speed) * time
    energy = history["kinetic_energy"].max() / (per_length * (speed * units.speed) ** 2 / 2)
    return mass / (speed * time), mass / (slowest * min(time, length / speed)), energy / reach


def takes_in_jet(problem: Problem, output: Output) -> Faults:
    of_free, of_blocked, energy = jet_shares(problem, output.history())
    if not of_free <= JET_MARGIN:
        yield f"the jet has brought {of_free:.4g} times the mass that it would bring to an empty box"
    if not of_blocked >= 1 / JET_MARGIN:
        yield f"the jet has brought {of_blocked:.4g} times the mass that it would against the stiffest body"
    if not energy <= ENERGY_MARGIN:
        yield f"the kinetic energy has reached {energy:.4g} times all that the jet can give"


def jet(random: Random, problem: Problem) -> Experiment:
    """The last body enters through a side."""
    problem, ambient = with_bodies(random, problem)
    speed = log_uniform(random, 0.05, 1)
    *others, last = draw_regions(random, problem, State(pressure=str(ambient)))
    inflow = replace(last, where=None, velocity=(str(speed), "0", "0"))
    across = draw_walls(random, problem, ["periodic", "open", "wall"])[2:]
    sides = Side("state", inflow), Side("open"), *across
    problem = lasting_with_bodies(replace(problem, initial=tuple(others), sides=sides), speed, 300)
    return Experiment("jet among bodies", problem, takes_in_jet, 1)


def draw_experiment_with_bodies(random: Random, problem: Problem) -> Experiment:
    experiment = random.choice(2 * [flight] + 3 * [tap] + 3 * [impact] + [gas_in_void, layers, jet])
    return experiment(random, problem)
