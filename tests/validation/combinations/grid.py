"""The grid must not matter: one material on boxes, with surfaces and walls at any angle and place."""

import math
from dataclasses import replace
from functools import partial
from random import Random

import numpy as np

from validation.combinations.experiments import Experiment, Faults, Twin, gains_no_energy, times
from validation.combinations.geometry import changes
from validation.combinations.options import log_uniform, uniform
from validation.combinations.placement import (
    Placement, centred, draw_layers, draw_placement, for_steps, in_unit_box, until, widest_volume,
)
from validation.combinations.problem import NAMES, Body, Keys, Obstacle, Problem, Side, Source, State, Vector
from validation.combinations.surfaces import with_surface
from validation.output import Output, Snapshot, volumes
from validation.tables import Array

ANY = 4 * ["2d"] + ["3d", "axisymmetric"]
PLANAR = 4 * ["2d"] + ["3d"]
STEPS = 150
# What may change, as a share of the amplitude. An obstacle has its exact shape, whereas a free surface has
# planes that are fitted to the fractions.
AT_OBSTACLE, AT_SURFACE = 1e-6, 0.03
LAKE_SPEED = 1e-4  # over √(gH)
# Two placements may differ by this, times the square of the widest volume over the least radius.
PLACEMENT_ERROR = 1.5
LEFT_STRESS, LEFT_STRAIN = 0.05, 5e-3  # after a cycle; the stress is a share of the greatest
ROTATING_ENERGY, PASSING_MASS = 0.02, 1e-3


def elastic(random: Random, problem: Problem) -> Problem:
    material = replace(
        problem.material, shear_speed=uniform(random, 0.6, 0.9), viscosity=None, relaxation_time=None,
        plasticity=None,
    )
    return replace(problem, material=material)


def without_heat(problem: Problem) -> Problem:
    """For states whose temperature is not uniform."""
    return replace(problem, material=replace(problem.material, heat_speed=0, thermal_time=None))


def periodic(random: Random, problem: Problem) -> Problem:
    """A box of another height gives its layers another slope."""
    if problem.geometry != "planar":
        return replace(problem, sides=(Side("periodic"),) * 2 + problem.sides[2:])
    mesh = replace(problem.mesh, size=(1, *(uniform(random, 0.6, 1.6) for _ in problem.mesh.size[1:])))
    return replace(problem, mesh=mesh, sides=(Side("periodic"),) * len(problem.sides))


def draw_radii(random: Random, problem: Problem) -> Vector:
    return (0.4, *(uniform(random, 0.22, 0.32) for _ in problem.mesh.size[1:]))


def stays_uniform(limit: float, problem: Problem, output: Output) -> Faults:
    for name, change in changes(problem, output).items():
        if not change <= limit:
            yield f"the {name} of a steady state has changed by {change:.3g}, above {limit:.3g}"


def stays_still(limit: float, problem: Problem, output: Output) -> Faults:
    history = output.history()
    speed = np.sqrt(2 * history["kinetic_energy"] / history["mass"]).max() / problem.units.speed
    if not speed <= limit:
        yield f"a state of rest has reached a mean speed of {speed:.3g}, above {limit:.3g}"


def slip(random: Random, problem: Problem) -> Experiment:
    """A stream between plane walls."""
    problem = periodic(random, in_unit_box(random, problem, ANY))
    (layers, along), mach = draw_layers(random, problem), random.choice([0.01, 0.1, 0.5, 2])
    stream = State("1", str(problem.material.pressure), times(along, mach))
    walls = Obstacle(f"{layers} > {uniform(random, 0.5, 0.85)}", "wall")
    problem = for_steps(replace(problem, initial=(stream,), obstacles=(walls,)), STEPS, mach)
    return Experiment("slip", problem, partial(stays_uniform, AT_OBSTACLE * mach), mach)


def stretched_strip(random: Random, problem: Problem) -> Experiment:
    """It keeps its volume, and the pressure cancels the stress −c_s² G dev G across it, where G = AᵀA."""
    problem = elastic(random, with_surface(random, periodic(random, in_unit_box(random, problem, ANY))))
    (layers, along), stretch = draw_layers(random, problem), 1 + log_uniform(random, 1e-5, 1e-2)
    distortion = stretch**0.5 * np.eye(3) + (1 / stretch - stretch**0.5) * np.outer(along, along)
    modulus = problem.material.shear_speed**2
    strip = State(
        pressure=repr(-modulus * stretch * (stretch - stretch**-2) / 3),
        where=f"{layers} < {uniform(random, 0.45, 0.7)}", distortion=tuple(map(tuple, distortion.tolist())),
    )
    stress = 3 * modulus * (stretch - 1)
    problem = for_steps(replace(problem, initial=(strip,)), STEPS)
    return Experiment("stretched strip", problem, partial(stays_uniform, AT_SURFACE * stress), stress)


def lake(random: Random, problem: Problem) -> Experiment:
    """On a wavy, sloping bed that may rise out of it. Gravity is along the grid, or turned."""
    problem = without_heat(with_surface(random, in_unit_box(random, problem, ANY)))
    if problem.material.viscosity is None:
        liquid = replace(problem.material, shear_speed=0, relaxation_time=None, plasticity=None)
        problem = replace(problem, material=liquid)
    placement = draw_placement(random, problem)
    placement = random.choice([placement, Placement(placement.centre)])
    height, across, third = map(placement.coordinate, range(3))
    g, depth = log_uniform(random, 1e-3, 1e-2), 0.4
    waves = f"sin({uniform(random, 3, 12)} * {across} + {uniform(random, 0, 6)} * ({third} + 1))"
    bed = f"{height} < -0.2 + {uniform(random, -1, 1)} * {across} + {uniform(random, 0, 0.1)} * {waves}"
    level = depth - 0.2
    water = State(pressure=f"{g} * ({level} - {height})", where=f"{height} < {level}")
    problem = replace(
        problem, initial=(water,), obstacles=(Obstacle(bed, random.choice(["wall", "no_slip"])),),
        gravity=tuple(-g * part for part in placement.axes[0]),
    )
    judge = partial(stays_still, LAKE_SPEED * math.sqrt(g * depth))
    return Experiment("lake on a bed", for_steps(problem, 2 * STEPS), judge, g)


def thin_wall(random: Random, problem: Problem) -> Experiment:
    """It holds two pressures apart."""
    problem = in_unit_box(random, problem, ANY)
    across, jump = draw_placement(random, problem).coordinate(0), log_uniform(random, 1e-3, 0.3)
    thickness = uniform(random, 0.5, 2) * widest_volume(problem)
    wall = Obstacle(f"abs({across}) < {thickness / 2!r}", random.choice(["wall", "no_slip"]))
    low = State("1", str(problem.material.pressure))
    high = replace(low, pressure=f"{low.pressure} + {jump}", where=f"{across} < 0")
    problem = for_steps(replace(problem, initial=(low, high), obstacles=(wall,)), STEPS)
    return Experiment("thin wall", problem, partial(stays_still, AT_OBSTACLE * jump), jump)


def energy_and_impulse(output: Output, instants: Array) -> dict[str, Array]:
    """Over the first energy, and over the momentum that would have it."""
    history = output.history()
    energy = history["kinetic_energy"]
    curves = {"kinetic energy": energy / energy[0]}
    if "force_x_o0" in history:
        impulse = [np.cumsum(history[f"force_{axis}_o0"] * history["dt"]) for axis in "xyz"]
        curves["impulse"] = np.linalg.norm(impulse, axis=0) / np.sqrt(2 * history["mass"][0] * energy[0])
    shares = history["time"] / history["time"][-1]
    return {name: np.interp(instants, shares, curve) for name, curve in curves.items()}


def agree(limit: float, output: Output, twin: Output) -> Faults:
    own, other = (energy_and_impulse(each, np.linspace(0, 1, 101)) for each in (output, twin))
    for name in own:
        if not (difference := np.abs(own[name] - other[name]).max()) <= limit:
            yield f"along the grid, in twin.yaml, the {name} differs by {difference:.3g}, above {limit:.3g}"


def ringing(random: Random, problem: Problem) -> Experiment:
    """An ellipsoid rings for about a period, free or in a vessel, and so does its twin along the grid."""
    problem, outside = in_unit_box(random, problem, ANY), random.choice(["void", "wall", "wall", "no_slip"])
    problem = problem if outside == "wall" else elastic(random, problem)
    problem = until(with_surface(random, problem) if outside == "void" else problem, 1.5)
    radii, amplitude = draw_radii(random, problem), 1e-4

    def placed(placement: Placement) -> Problem:
        shape, along, across = placement.ellipsoid(radii), placement.coordinate(0), placement.coordinate(1)
        push = f"{amplitude} * (0.1 + {along}{f' + {across}' if problem.geometry == 'planar' else ''})"
        if outside == "void":
            return replace(problem, initial=(State(velocity=placement.vector(push), where=f"{shape} < 1"),))
        state = State("1", str(problem.material.pressure), placement.vector(f"{push} * (1 - {shape})"))
        return replace(problem, initial=(state,), obstacles=(Obstacle(f"{shape} > 1", outside),))

    limit = PLACEMENT_ERROR * (widest_volume(problem) / min(radii)) ** 2
    twin = Twin(placed(centred(problem)), partial(agree, limit))
    return Experiment("ringing", placed(draw_placement(random, problem)), gains_no_energy, amplitude, twin)


def radii_of_gyration(problem: Problem, snapshot: Snapshot) -> Array:
    floor = (problem.surface or {})["floor"]
    weights = np.maximum(snapshot.field("alpha") - floor, 0) * volumes(snapshot)
    centres = np.mean(snapshot.boxes(), axis=0)[:, :2]
    return np.sqrt(np.linalg.eigvalsh(np.cov(centres.T, aweights=weights, bias=True)))


def recovers(problem: Problem, output: Output) -> Faults:
    stress = output.tracer("t")["von_mises"]
    if not stress[-1] <= LEFT_STRESS * stress.max():
        yield f"a closed cycle has left {stress[-1] / stress.max():.3g} of its stress"
    first, last = (radii_of_gyration(problem, output.snapshots()[index]) for index in (0, -1))
    if not (strain := np.abs(last / first - 1).max()) <= LEFT_STRAIN:
        yield f"a closed cycle has changed a radius of gyration by {strain:.3g}"


def cycle(random: Random, problem: Problem) -> Experiment:
    """A torque slowly spins an ellipse up, which stretches it by about 1%, and stops it after half a turn."""
    problem = in_unit_box(random, problem, ["small 2d"])
    problem = without_heat(elastic(random, with_surface(random, problem)))
    placement, end = draw_placement(random, problem), round(7 / problem.material.shear_speed, 2)
    rate = f"{2 * math.pi**2 / end**2!r} * sin(2*pi*T/{end})"  # of the angular velocity
    force = placement.vector(f"-{rate} * {placement.coordinate(1)}", f"{rate} * {placement.coordinate(0)}")
    body = State(where=f"{placement.ellipsoid(draw_radii(random, problem))} < 1")
    tracer = tuple(c + 0.2 * part for c, part in zip(placement.centre[:2], placement.axes[0]))
    problem = replace(problem, initial=(body,), sources=(Source(None, force),), tracer=tracer)
    return Experiment("elastic cycle", until(problem, end), recovers, 1)


def keeps_energy(problem: Problem, output: Output) -> Faults:
    energy = output.history()["kinetic_energy"]
    if not (change := np.abs(energy / energy[0] - 1).max()) <= ROTATING_ENERGY:
        yield f"a rigid rotation has changed its kinetic energy by {change:.3g}"


def turning_vessel(random: Random, problem: Problem) -> Experiment:
    """An ellipsoid turns with one or two bodies, whose pressure bears the centrifugal force."""
    problem = without_heat(in_unit_box(random, problem, PLANAR))
    placement, omega = draw_placement(random, problem), random.choice([-1, 1]) * uniform(random, 0.1, 0.5)
    first, second = placement.coordinate(0), placement.coordinate(1)
    state = State(
        "1", f"{problem.material.pressure} + {omega**2 / 2!r} * ({first}^2 + {second}^2)",
        placement.vector(f"{-omega} * {second}", f"{omega} * {first}"),
    )
    vessel = Obstacle(
        f"{placement.ellipsoid(draw_radii(random, problem))} > 1", random.choice(
            ["wall", "no_slip", "rigid"]
        ),
        angular_velocity=tuple(omega * part for part in placement.axes[2]),
        centre=placement.centre[: problem.mesh.dimension],
    )
    problem = replace(problem, initial=(state,), obstacles=(vessel,))
    if random.random() < 0.3:
        halves = state, replace(state, where=f"{first} > 0", body=1)
        bond: Keys = {"between": list(NAMES[:2]), "type": "bonded"}
        problem = replace(problem, bodies=2 * (Body(problem.material),), initial=halves, contacts=(bond,))
    problem = for_steps(problem, STEPS, abs(omega))
    return Experiment("turning vessel", problem, keeps_energy, abs(omega))


def has_same_mass(output: Output, twin: Output) -> Faults:
    if not abs(error := output.history()["mass"][-1] / twin.history()["mass"][0] - 1) <= PASSING_MASS:
        yield f"the mass differs by {error:.3g} from that of twin.yaml, whose obstacle starts where this ends"


def passing(random: Random, problem: Problem) -> Experiment:
    """A stream carries an obstacle into the box, or out of it."""
    problem = in_unit_box(random, problem, ANY)
    placement, mach = draw_placement(random, problem), random.choice([0.5, 0.8, 2])
    radii = tuple(0.6 * radius for radius in draw_radii(random, problem))
    start, path, heading = random.choice([-0.9, -0.5, 0, 0.2]), uniform(random, 0.4, 0.7), placement.axes[0]
    stream = State("1", str(problem.material.pressure), times(heading, mach))
    sides = (Side(random.choice(["open", "state"]), stream),) * len(problem.sides)
    problem = until(replace(problem, initial=(stream,), sides=sides), path / mach, mach)
    kind = random.choice(["wall", "no_slip"])

    def placed(distance: float) -> Problem:
        centre = tuple(middle + distance * part for middle, part in zip(placement.centre, heading))
        shape = replace(placement, centre=centre).ellipsoid(radii)
        return replace(problem, obstacles=(Obstacle(f"{shape} < 1", kind, stream.velocity),))

    twin = Twin(replace(placed(start + path), end=0), has_same_mass)
    judge = partial(stays_uniform, AT_OBSTACLE * mach)
    return Experiment("passing obstacle", placed(start), judge, mach, twin)


def draw_grid_experiment(random: Random, problem: Problem) -> Experiment:
    experiments = [slip, stretched_strip, lake, thin_wall, cycle, turning_vessel, passing] + 3 * [ringing]
    return random.choice(experiments)(random, problem)
