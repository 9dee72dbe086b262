"""The experiments with inlets, outlets and an ambient pressure."""

from dataclasses import replace
from functools import partial
from random import Random

from validation.combinations import geometry, loads
from validation.combinations.experiments import (
    NOISE, Experiment, Faults, blast, direction, draw_sides, gains_no_energy, keeps_pace_with_side,
    keeps_uniform_state, lasting, noise, times, window,
)
from validation.combinations.options import log_uniform, uniform
from validation.combinations.problem import Material, Problem, Side, State
from validation.output import Output

# Of the mass that an inlet should deliver. The first steps of its shock are not resolved.
DELIVERY = 0.1


def as_fluid(material: Material) -> Material:
    if material.viscosity is not None:
        return material
    return replace(material, shear_speed=0, relaxation_time=None, plasticity=None)


def with_fluids(problem: Problem) -> Problem:
    fluids = tuple(replace(body, material=as_fluid(body.material)) for body in problem.bodies)
    return replace(problem, material=as_fluid(problem.material), bodies=fluids)


def draw_inlet(random: Random, material: Material, state: State, speed: str) -> Side:
    """Of any kind that delivers this state of density 1, whose velocity along X is `speed`."""
    kind = random.choice(["velocity", "mass_flux"])
    if material.eos != "mie_gruneisen" and random.random() < 0.5:
        state = replace(state, temperature="1")
    return Side("inlet", state, kind=kind, speed=speed)


def reservoir_of(material: Material, stream: State, mach: float) -> Side:
    """Of an ideal or a stiffened gas."""
    gamma = material.gamma
    ratio = 1 + (gamma - 1) / 2 * mach**2
    pressure = material.pressure + (ratio ** (gamma / (gamma - 1)) - 1) / gamma
    density = ratio ** (1 / (gamma - 1))
    return Side("inlet", State(repr(density), repr(pressure), stream.velocity), kind="reservoir")


def stream(random: Random, problem: Problem) -> Experiment:
    """From an inlet to an outlet, at a slant if nothing is in its way."""
    problem = with_fluids(problem)
    material, mach = problem.material, random.choice([0.01, 0.1, 0.3, 0.7])
    sides = draw_sides(random, problem, ["periodic", "wall"], State())
    slant = uniform(random, -1, 1) if len(sides) > 2 and sides[2].type == "periodic" else 0
    speed = mach / (1 + slant**2) ** 0.5
    state = State("1", str(material.pressure), times((1, slant, 0), speed))
    sides[:2] = draw_inlet(random, material, state, repr(speed)), Side("outlet", state)
    if material.eos != "mie_gruneisen" and random.random() < 0.35:
        sides[0] = reservoir_of(material, state, mach)
    velocity = tuple(
        v if v == "0" else f"{v} + {NOISE} * {noise(problem, i)}" for i, v in enumerate(state.velocity)
    )
    problem = replace(problem, initial=(replace(state, velocity=velocity),), sides=tuple(sides))
    problem = lasting(problem, material.signal_speed + mach, 20, 1500)
    return Experiment("stream", problem, keeps_uniform_state, NOISE)


def tap(random: Random, problem: Problem) -> Experiment:
    """A weak push between outlets and inlets at rest, where regions and outlets take the ambient pressure."""
    problem, amplitude = with_fluids(problem), random.choice([1e-6, 1e-6, 1e-3])
    rest = State("1", "")
    sides = draw_sides(random, problem, ["outlet", "outlet", "inlet", "wall", "periodic"], rest)
    sides = [replace(side, state=rest) if side.type == "outlet" else side for side in sides]
    shape = " * ".join([str(amplitude), *(window(problem, sides, d) for d in range(problem.mesh.dimension))])
    pushed = replace(rest, velocity=times(direction(random, problem), shape))
    problem = replace(problem, ambient_pressure=problem.material.pressure)
    problem = replace(problem, initial=(pushed,), sides=tuple(sides))
    problem = lasting(problem, problem.material.signal_speed, 30, 3000)
    return Experiment("tap between outlets", problem, gains_no_energy, amplitude)


def delivers(flux: float, problem: Problem, output: Output) -> Faults:
    """Into a closed box."""
    mass = output.history()["mass"]
    share = (mass[-1] / mass[0] - 1) / (flux * problem.end / problem.mesh.size[0])
    if not abs(share - 1) <= DELIVERY:
        yield f"the inlet has delivered {share:.4g} times its mass"


def filling(random: Random, problem: Problem) -> Experiment:
    problem = with_fluids(problem)
    problem = lasting(problem, problem.material.signal_speed + 0.3, 30, 300)
    speed = min(log_uniform(random, 1e-3, 0.3), float(f"{0.2 / problem.end:.3g}"))
    rest = State("1", str(problem.material.pressure))
    sides = draw_sides(random, problem, ["periodic", "wall"], rest)
    inlet = Side("inlet", replace(rest, velocity=(repr(speed), "0", "0")), speed=repr(speed))
    kind = random.choice(["velocity", "mass_flux"])  # at a conductor's temperature the density would rise
    sides[:2] = replace(inlet, kind="mass_flux" if problem.material.heat_speed > 0 else kind), Side("wall")
    problem = replace(problem, initial=(rest,), sides=tuple(sides))
    return Experiment("filling", problem, partial(delivers, speed), speed)


def with_content(random: Random, problem: Problem) -> Problem:
    """A fluid alone, in the void or beside others, and at times with an obstacle that it can pass."""
    problem = with_fluids(loads.at_rest(random, with_fluids(problem)))
    if geometry.suits_obstacles(problem) and random.random() < 0.3 and problem.mesh.dimension > 1:
        problem = geometry.with_obstacles(problem, geometry.draw_obstacle(random, problem))
    return problem


def start(random: Random, problem: Problem) -> Experiment:
    """An inlet sets in, at once or later, on all of its side or a part."""
    problem = loads.lasting_for(with_content(random, problem), 0.5, 300)
    rest = replace(problem.initial[0], where=None, body=0)
    slowest = min([body.speed for body in problem.bodies] or [1])
    onset = random.choice(["1", f"(T > {0.3137 * problem.end:.4g})", f"min(1, T / {0.3 * problem.end:.3g})"])
    onset += random.choice(["", f" * (Y < {0.6137 * problem.mesh.size[-1]:.4g})"])
    mach = log_uniform(random, 0.01, 0.3)
    speed = f"{mach * slowest!r} * {onset}"
    inlet = Side("inlet", replace(rest, velocity=(speed, "0", "0")))
    if not problem.bodies and random.random() < 0.4:
        pressure = f"{rest.pressure} + {mach} * {onset}"
        inlet = Side("inlet", replace(rest, pressure=pressure, velocity=("1", "0", "0")), kind="reservoir")
    sides = draw_sides(random, problem, ["periodic", "wall", "no_slip", "outlet"], rest)
    sides[:2] = inlet, Side("outlet")
    problem = replace(problem, sides=tuple(Side("outlet", rest) if s.type == "outlet" else s for s in sides))
    if geometry.is_supported(problem) and problem.mesh.dimension == 2 and random.random() < 0.2:
        problem = geometry.revolved(random, problem)
    judge = loads.finishes if problem.bodies else keeps_pace_with_side
    return Experiment("an inlet sets in", problem, judge, 1)


def vented_blast(random: Random, problem: Problem) -> Experiment:
    experiment = blast(random, with_fluids(problem))
    problem = experiment.problem
    outlet = Side("outlet", problem.initial[0])
    sides = tuple(outlet if side.type in ("open", "state") else side for side in problem.sides)
    sides = (outlet, outlet, *sides[2:]) if outlet not in sides else sides
    return Experiment("vented blast", replace(problem, sides=sides), keeps_pace_with_side, 1)


def draw_experiment_with_flows(random: Random, problem: Problem) -> Experiment:
    experiment = random.choice([stream, stream, tap, tap, filling, start, start, start, vented_blast])
    return experiment(random, problem)
