"""The data of the problems, and what must hold for each kind."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from random import Random

import numpy as np

from validation.combinations.options import finest_steps, log_uniform, step_cost, time_step, uniform
from validation.combinations.problem import Problem, Side, State, Vector
from validation.output import Output

Faults = Iterator[str]
SECONDS_FOR_A_RUN = 0.1
# The amplitude of the noise that seeds any instability, and the change that shows one.
NOISE, GROWN_NOISE = 1e-10, 1e-8
# A weak tap's energy is all kinetic, so that can only fall. The margins are for the quadrature, and for
# what finite volumes hide within their means until they are refined.
ENERGY_MARGIN, REFINED_MEANS_MARGIN = 1.02, 1.1
OPEN_MARGIN = 1.5  # a wave that runs along an open side goes on beyond it, and trades energy with that part
DENSEST_GAS = 10


@dataclass(frozen=True)
class Twin:
    """Another problem with the same answer."""

    problem: Problem
    judge: Callable[[Output, Output], Faults]  # the experiment's output, and its own


@dataclass(frozen=True)
class Experiment:
    name: str
    problem: Problem
    judge: Callable[[Problem, Output], Faults]
    amplitude: float  # of the changes in the state
    twin: Twin | None = None


def lasting(problem: Problem, speed: float, least_steps: int, most_steps: int, cost: float = 1) -> Problem:
    """As long as a run may take. One that needs many times the steps has collapsed."""
    steps = min(max(SECONDS_FOR_A_RUN / (cost * step_cost(problem)), least_steps), most_steps)
    end = float(f"{steps * time_step(problem, speed):.3g}")
    return replace(problem, end=end, most_steps=round(30 * steps * finest_steps(problem)))


def draw_sides(random: Random, problem: Problem, types: list[str], outside: State) -> list[Side]:
    types = [name for name in types if name != "no_slip" or problem.material.shear_speed > 0]
    common = random.choice(types)
    sides = []
    for _ in range(problem.mesh.dimension):
        pair = [common if random.random() < 0.6 else random.choice(types) for _ in range(2)]
        pair = ["periodic"] * 2 if "periodic" in pair else pair
        sides += [Side(name, outside if name == "state" else State()) for name in pair]
    return sides


def direction(random: Random, problem: Problem) -> Vector:
    """A unit vector, which at times lies along an axis or leaves the problem's plane."""
    count = 3 if random.random() < 0.15 else problem.mesh.dimension
    parts = [random.gauss(0, 1) if i < count else 0.0 for i in range(3)]
    if random.random() < 0.25:
        parts = [part if abs(part) == max(max(parts), -min(parts)) else 0 for part in parts]
    return tuple(round(part / math.hypot(*parts), 4) for part in parts)


def times(vector: Vector, formula: object) -> tuple[str, ...]:
    return tuple(f"{part!r} * ({formula})" if part != 0 else "0" for part in vector)


def noise(problem: Problem, phase: float) -> str:
    """Rough on any mesh, but with no jump: a wave is about three nodes long."""
    nodes = problem.scheme["degree"] + 1 if problem.scheme["method"] == "dg" else 1
    x, y, z = [f"{name}*{nodes / width:.4g}" for name, width in zip("XYZ", problem.mesh.spacing + (1, 1))]
    return f"sin({phase} + 2*{x} + 3*sin(0.83*{y} + 0.4*{x}) + 3*sin(0.71*{z} + 0.37*{y}))"


def distance_squared(problem: Problem, centre: Vector) -> str:
    """In shares of the domain."""
    return " + ".join(f"({name}/{size} - {c})^2" for name, size, c in zip("XYZ", problem.mesh.size, centre))


def draw_point(random: Random, low: float, high: float) -> Vector:
    return tuple(uniform(random, low, high) + 1e-4 * math.pi for _ in range(3))


def with_any_limiter(random: Random, problem: Problem) -> Problem:
    return replace(problem, scheme=problem.scheme | {"limiter": random.random() < 0.6})


def keeps_uniform_state(problem: Problem, output: Output) -> Faults:
    first, last, units = output.snapshots()[0], output.snapshots()[-1], problem.units
    for name, unit in (("density", units.density), ("velocity", units.speed), ("pressure", units.pressure)):
        change = np.abs(last.field(name) - first.field(name).mean(axis=0)).max() / unit
        if not change <= GROWN_NOISE:
            yield f"noise of {NOISE:g} has changed the {name} by {change:.3g}"


def uniform_state(random: Random, problem: Problem) -> Experiment:
    """At rest, or in a stream of up to Mach 20."""
    mach = random.choice([0, 0, 0.01, 0.3, 1, 3, 20])
    stream = direction(random, problem)
    state = State("1", str(problem.material.pressure), times(stream, mach))
    types = ["periodic", "open", "state"] + ["wall", "no_slip"] * (mach == 0)
    sides = draw_sides(random, problem, types, state)
    velocity = tuple(
        part if part == "0" else f"{part} + {NOISE} * {noise(problem, i)}"
        for i, part in enumerate(state.velocity)
    )
    noisy = State(f"1 + {NOISE} * {noise(problem, 4)}", state.pressure, velocity)
    problem = replace(with_any_limiter(random, problem), initial=(noisy,), sides=tuple(sides))
    problem = lasting(problem, problem.material.signal_speed + mach, 20, 1500)
    return Experiment("uniform state", problem, keeps_uniform_state, NOISE)


def stays_at_rest(problem: Problem, output: Output) -> Faults:
    """The scheme's error drives a flow, which must stay of the scheme's order."""
    history = output.history()
    speed = np.sqrt(2 * history["kinetic_energy"] / history["mass"]).max() / problem.units.speed
    load = sum(abs(g) * width for g, width in zip(problem.gravity, problem.mesh.spacing))
    limit = 2 * load if problem.scheme["degree"] == 0 else 3 * load**2 + 0.02 * load
    if problem.surface is not None:  # a cut cell's pressure is of first order
        limit += 0.25 * load
    if problem.surface is not None and not isinstance(problem.mesh.motion, str):
        # A stirred mesh roughens the level, which sloshes.
        limit += 0.05 * math.sqrt(load * problem.mesh.spacing[0])
    if not speed <= limit:
        yield f"an atmosphere at rest has reached a mean speed of {speed:.3g}, above {limit:.3g}"


def atmosphere(random: Random, problem: Problem) -> Experiment:
    """Stably layered between walls. A gas is isothermal."""
    axis, material = random.randrange(problem.mesh.dimension), problem.material
    if material.eos == "mie_gruneisen":  # its temperature varies with depth
        material = replace(material, heat_speed=0, thermal_time=None)
    g = random.choice([-1, 1]) * log_uniform(random, 1e-3, 0.3) / max(problem.mesh.size)
    potential = f"({g!r} * ({'XYZ'[axis]} - {problem.mesh.size[axis] if g < 0 else 0}))"
    if material.eos == "mie_gruneisen":
        state = State(f"1 + 1.2*{potential}", f"{potential} + 0.6*{potential}^2")
    else:
        density = f"exp({material.gamma} * {potential})"
        state = State(density, f"{material.pressure} + ({density} - 1) / {material.gamma}")
    sides = draw_sides(random, problem, ["periodic", "wall", "no_slip"], state)
    floor_and_lid = draw_sides(random, problem, ["wall", "wall", "no_slip", "state"], state)[:2]
    sides[2 * axis: 2 * axis + 2] = floor_and_lid
    gravity = tuple(g if i == axis else 0 for i in range(3))
    problem = replace(problem, material=material, initial=(state,), sides=tuple(sides), gravity=gravity)
    return Experiment("atmosphere", lasting(problem, material.signal_speed, 20, 1500), stays_at_rest, abs(g))


def gains_no_energy(problem: Problem, output: Output) -> Faults:
    history = output.history()
    energy = history["kinetic_energy"]
    round_off = history["mass"][0] * (1e-13 * problem.units.speed) ** 2  # a tap may miss its body
    has_refined_means = problem.mesh.refinement and problem.scheme["method"] == "fv"
    margin = REFINED_MEANS_MARGIN if has_refined_means else ENERGY_MARGIN
    if any(side.type == "open" for side in problem.sides):
        margin = OPEN_MARGIN
    if not energy.max() <= margin * energy[0] + round_off:
        growth = energy.max() / max(energy[0], round_off)
        yield f"the kinetic energy of a weak tap has grown {growth:.4g} times"


def window(problem: Problem, sides: list[Side], axis: int) -> str:
    """Fades toward the sides, and is 0 in the cells at an open one: what lies there goes on coming in."""
    size, cells = problem.mesh.size[axis], problem.mesh.cells[axis]
    width = problem.mesh.spacing[axis] * (1.4 if problem.mesh.is_voronoi else 1)
    low, high = (width * (side.type == "open") for side in sides[2 * axis: 2 * axis + 2])
    if low + high > 0 and cells <= 2:
        return "1"
    return f"sin(pi * max(0, min(1, ({'XYZ'[axis]} - {low!r}) / {size - low - high!r})))^4"


def keeps_vortex_at_open_corner(problem: Problem, sides: list[Side]) -> bool:
    """A known limit of Voronoi meshes: such a vortex slowly sets the whole fluid in motion."""
    material = problem.material
    is_fluid = material.shear_speed == 0 or (material.viscosity or material.relaxation_time) is not None
    is_open = [side.type == "open" for side in sides]
    return problem.mesh.is_voronoi and is_fluid and any(is_open[:2]) and any(is_open[2:])


def gradient(potential: str) -> tuple[str, ...]:
    """In the plane, by central differences."""
    def moved(name: str, step: float) -> str:
        return potential.replace(name, f"({name} + {step})")

    return (*(f"({moved(name, 0.01)} - {moved(name, -0.01)}) / 0.02" for name in "XY"), "0")


def tap(random: Random, problem: Problem) -> Experiment:
    """A weak push."""
    amplitude = random.choice([1e-6, 1e-6, 1e-3])
    rest = State("1", str(problem.material.pressure))
    slopes = draw_point(random, -0.3, 0.3)
    sides = draw_sides(random, problem, ["periodic", "open", "open", "wall", "no_slip", "state"], rest)
    windows = [window(problem, sides, axis) for axis in range(problem.mesh.dimension)]
    factors = [
        f"{factor} * (1 + {slope} * {name}/{size})"
        for factor, slope, name, size in zip(windows, slopes, "XYZ", problem.mesh.size) if factor != "1"
    ]
    shape = " * ".join([str(amplitude), *factors])
    pushed = replace(rest, velocity=times(direction(random, problem), shape))
    if keeps_vortex_at_open_corner(problem, sides):
        pushed = replace(rest, velocity=gradient(f"0.1 * {shape}"))
    problem = replace(with_any_limiter(random, problem), initial=(pushed,), sides=tuple(sides))
    problem = lasting(problem, problem.material.signal_speed, 30, 3000)
    return Experiment("tap", problem, gains_no_energy, amplitude)


def makes_no_energy(problem: Problem, output: Output) -> Faults:
    """Without gravity and inflow, the motion cannot outgrow the energy that it began with."""
    if any(problem.gravity) or any(side.type in ("open", "state") for side in problem.sides):
        return
    history = output.history()
    total = history["energy"][0] + NOISE * history["mass"][0] * problem.units.speed**2
    if total < 0:  # a liquid's energy of formation hides what it can give
        return
    if not (most := history["kinetic_energy"].max()) <= ENERGY_MARGIN * total:
        yield f"the kinetic energy has reached {most / total:.4g} times the total"


def draw_violent_state(random: Random, problem: Problem) -> tuple[State, float]:
    """A hot, dense, thin or fast state, and about the speed of its waves."""
    material = problem.material
    if material.eos == "mie_gruneisen":
        density = random.choice([1, 1, uniform(random, 0.9, 1.1)])
        pressure = random.choice([0, log_uniform(random, 0.01, 2)]) + max(0, 1.5 * (density - 1))
    else:
        if material.eos == "ideal_gas":
            density = random.choice([1, log_uniform(random, 0.1, DENSEST_GAS)])
        else:
            density = uniform(random, 0.8, 1.2)
        pressure = material.pressure + random.choice([0, log_uniform(random, 0.01, 100)])
    speed = random.choice([0, log_uniform(random, 0.05, 3 if material.eos == "ideal_gas" else 1)])
    signal = speed + math.sqrt((material.signal_speed**2 + material.gamma * pressure) / min(density, 1))
    return State(str(density), str(pressure), times(direction(random, problem), speed)), signal


def draw_gravity(random: Random, problem: Problem) -> Vector:
    g = log_uniform(random, 0.01, 0.5) / max(problem.mesh.size) if random.random() < 0.25 else 0
    return tuple(g * part for part in direction(random, problem))


def blast(random: Random, problem: Problem) -> Experiment:
    """Strong jumps in the initial data."""
    rest = State("1", str(problem.material.pressure))
    state, speed = draw_violent_state(random, problem)
    normal = zip(direction(random, problem), "XYZ", problem.mesh.size)
    slant = " + ".join(f"{part} * ({name}/{size} - 0.5)" for part, name, size in normal)
    where = random.choice([
        f"{distance_squared(problem, draw_point(random, 0.2, 0.8))} < {uniform(random, 0.02, 0.15)}",
        f"{slant} < 0.0317",
        "X < 0.5",
    ])
    sides = draw_sides(random, problem, ["periodic", "open", "wall", "wall", "no_slip", "state"], rest)
    initial = rest, replace(state, where=where)
    problem = replace(problem, initial=initial, sides=tuple(sides), gravity=draw_gravity(random, problem))
    return Experiment("blast", lasting(problem, speed, 10, 200, cost=5), makes_no_energy, 1)


def keeps_pace_with_side(problem: Problem, output: Output) -> Faults:
    """A step that is too long for what comes in piles it up in the first cells."""
    densest = output.snapshots()[-1].field("density").max() / problem.units.density
    gamma = problem.material.gamma
    limit = 10 if problem.material.eos == "mie_gruneisen" else DENSEST_GAS * ((gamma + 1) / (gamma - 1)) ** 3
    if not densest <= limit:
        yield f"the density has reached {densest:.4g}, more than three strong shocks can give"


def driven(random: Random, problem: Problem) -> Experiment:
    """A side sets in, at once or later, with a violent state or as a moving wall."""
    rest = State("1", str(problem.material.pressure))
    state, speed = draw_violent_state(random, problem)
    problem = lasting(problem, speed, 10, 200, cost=5)
    onset = random.choice(["1", f"(T > {0.3137 * problem.end:.4g})", f"min(1, T / {0.3 * problem.end:.3g})"])
    onset += random.choice(["", f" * (Y < {0.6137 * problem.mesh.size[-1]:.4g})"])
    side = Side("state", State(
        f"1 + ({state.density} - 1) * {onset}",
        f"{rest.pressure} + ({state.pressure} - {rest.pressure}) * {onset}",
        tuple(v if v == "0" else f"{v} * {onset}" for v in state.velocity),
    ))
    if problem.material.shear_speed > 0 and random.random() < 0.3:
        sliding = log_uniform(random, 0.01, 0.3) * problem.material.shear_speed
        side = Side("no_slip", State(velocity=("0", f"{sliding} * {onset}", "0")))
    sides = draw_sides(random, problem, ["periodic", "open", "wall", "no_slip"], rest)
    sides[:2] = side, Side(random.choice(["open", "wall"]))
    problem = replace(problem, initial=(rest,), sides=tuple(sides), gravity=draw_gravity(random, problem))
    return Experiment("driven", problem, keeps_pace_with_side, 1)


def draw_experiment(random: Random, problem: Problem) -> Experiment:
    return random.choice([uniform_state, atmosphere, tap, tap, blast, blast, driven])(random, problem)
