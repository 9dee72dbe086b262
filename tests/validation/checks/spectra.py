"""The eigenvalues of the real step, linearised about rest by tests/solver/step_matrix.cpp."""

import math
import os
import subprocess
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from itertools import combinations
from pathlib import Path
from random import Random

import numpy as np

from validation.check import Results, Trial
from validation.combinations.bodies import draw_contacts, draw_material
from validation.combinations.invariants import as_yaml
from validation.combinations.options import HEXAGON_WIDTH, draw_strength, log_uniform, uniform
from validation.combinations.problem import (
    NAMES, CaseWriter, Keys, Material, Mesh, Obstacle, Problem, Side, State, Units,
)
from validation.program import RunFailed
from validation.results import at_least, at_most

Draw = Callable[[Random], Problem]
MOST_GROWTH = 1e-6
MOST_VOLUMES = 130
# Small against most switches, and large against round-off, where the density and the speed of sound are 1.
DISTURBANCE = 3e-8
# Round-off splits a double eigenvalue 1, and a switch can make the columns those of different schemes.
# A mode that does grow shows with these too.
OTHER_DISTURBANCES = 5e-7, 3e-10
UNSTEADY_MESH = 4  # the tool's exit status


def eigenvalues(
    tool: Path, problem: Problem, case: Path, disturbance: float = DISTURBANCE
) -> np.ndarray | None:
    """None if the mesh does not stay as it is."""
    case.parent.mkdir(parents=True, exist_ok=True)
    case.write_text(as_yaml(CaseWriter(problem).case()))
    file = case.with_suffix(".bin")
    run = subprocess.run([tool, case, file, str(disturbance)], capture_output=True, text=True, check=False)
    if run.returncode not in (0, UNSTEADY_MESH):
        raise RunFailed(f"{case}: {run.stderr}")
    entries = np.fromfile(file)
    file.unlink()
    return None if run.returncode else np.linalg.eigvals(entries.reshape(math.isqrt(len(entries)), -1))


def draw_cartesian_mesh(random: Random, scheme: Keys) -> Mesh:
    """With some hundred volumes at most."""
    is_dg = scheme["method"] == "dg"
    subcells = 2 * scheme["degree"] + 1 if is_dg else 1
    dimension = random.choice([1, 2, 2, 2, 2, 3] if subcells <= 3 else [1, 2, 2, 2] if subcells < 9 else [1])
    is_refined = random.random() < 0.3 and (dimension == 1 or (dimension == 2 and subcells <= 3))
    length = random.randint(8, 12) if is_refined or not is_dg else random.randint(3, 5)
    span = (3, 9) if dimension == 2 else (2, 3)
    across = 1 if is_refined and is_dg else max(1, random.randint(*span) // subcells)
    cells = (length, *[min(across, 2) if is_refined else across] * (dimension - 1))
    widths = [1.0]
    widths += [random.choice([1, 1, 3, 1 / 3, 6, 1 / 6, log_uniform(random, 0.2, 5)]) for _ in cells[1:]]
    refinement = {"levels": 1, "factor": 2, "indicator": "density", "refine_above": 1} if is_refined else {}
    size = tuple(count * width / length for count, width in zip(cells, widths))
    return Mesh(cells, size, refinement=refinement)


def draw_mesh(random: Random) -> tuple[Mesh, Keys]:
    is_voronoi, is_dg = random.random() < 0.3, random.random() < 0.45
    cartesian = [1, 1, 2, 2, 3, 3, 4, 5], [0, 1, 2, 2, 2, 3, 4]
    degrees = ([1, 1, 2], [0, 1, 2, 2, 3]) if is_voronoi else cartesian
    scheme = {
        "method": "dg" if is_dg else "fv", "degree": random.choice(degrees[0 if is_dg else 1]),
        "flux": random.choice(["rusanov", "contact", "contact"]),
    }
    if not is_voronoi:
        return draw_cartesian_mesh(random, scheme), scheme
    columns, rows = (5, 4) if is_dg else (random.randint(8, 11), random.randint(5, 8))
    return Mesh((columns, rows), (1, rows / columns / HEXAGON_WIDTH**2), True, "fixed"), scheme


def draw_body(random: Random, mesh: Mesh) -> str:
    """A layer or a sheet across x, with a wavy surface or one that lies on a face."""
    def surface(low: float, high: float) -> str:
        if random.random() < 0.2 and not mesh.refinement:
            return repr(round(random.uniform(low, high) * mesh.cells[0]) / mesh.cells[0])
        waves = [
            f" + {random.choice([0, uniform(random, 0, 1.5) / mesh.cells[0]]):.4g}"
            f" * sin(2*pi*{name}/{size!r} + {uniform(random, 0, 6)})"
            for name, size in zip("YZ", mesh.size[1:])
        ]
        return str(uniform(random, low, high)) + "".join(waves)

    top = f"X < {surface(0.6, 0.8)}"
    return top if mesh.refinement else random.choice([top, top, f"{top} && X > {surface(0.15, 0.45)}"])


def draw_problem(random: Random) -> Problem:
    mesh, scheme = draw_mesh(random)
    strength = draw_strength(random)
    strength.pop("plasticity", None)
    heat: Keys = {"heat_speed": uniform(random, 0.2, 1.5)} if random.random() < 0.15 else {}
    material = Material("mie_gruneisen", 1.5, 0, slope=1.2, heat_capacity=0.02, **strength, **heat)
    types = ["periodic", "periodic", "wall", "open"] + ["no_slip"] * (material.shear_speed > 0)
    sides = []
    for _ in mesh.cells:
        pair = random.choices(types, k=2)
        sides += [Side(name) for name in (["periodic"] * 2 if "periodic" in pair else pair)]
    initial = (State(where=draw_body(random, mesh)),)
    return Problem(mesh, scheme, material, Units(), initial, tuple(sides), end=1, most_steps=1, surface={})


def draw_bar(random: Random) -> Problem:
    """In one dimension a wave has the whole Courant number, and finite volumes damp it least."""
    problem = draw_problem(random)
    scheme = {
        "method": "fv", "degree": random.choice([2, 3, 4]), "flux": random.choice(["rusanov", "contact"])
    }
    initial = (State(where=f"X < {uniform(random, 0.5, 0.8)}"),)
    return replace(
        problem, mesh=Mesh((random.randint(14, 30),), (1,)), scheme=scheme, initial=initial,
        sides=(Side("wall"), Side("open")), cfl=random.choice([0.5, 0.9, 0.9, 1]),
    )


def draw_random_fractions(random: Random) -> Problem:
    """No plane fits these. A power of the uniform numbers makes many of them slivers, or pores."""
    problem = draw_problem(random)
    while problem.mesh.refinement:
        problem = draw_problem(random)
    subcells = 2 * problem.scheme["degree"] + 1 if problem.scheme["method"] == "dg" else 1
    phase = " + ".join(
        f"{uniform(random, 10, 100)} * floor({name} * {subcells / width!r} + 1)"
        for name, width in zip("XYZ", problem.mesh.spacing)
    )
    share = f"mod(1e4 * sin({phase}), 1)^{random.choice([1, 1, 4])}"
    share = random.choice([share, f"1 - {share}"])
    alpha = random.choice([share, f"X < {uniform(random, 0.2, 0.5)} ? 1 : {share}"])
    return replace(problem, initial=(replace(problem.initial[0], alpha=alpha),))


def draw_obstacles(random: Random) -> Problem:
    """An obstacle in place of the void, or one that crosses the body's surface."""
    problem = draw_problem(random)
    while problem.mesh.is_voronoi:
        problem = draw_problem(random)
    kind = random.choice(["wall"] + ["no_slip"] * (problem.material.shear_speed > 0))
    if problem.mesh.dimension > 1 and not problem.mesh.refinement and random.random() < 0.3:
        bed = f"Y / {problem.mesh.size[1]!r} < {uniform(random, 0.1, 0.3)} + {uniform(random, 0, 0.4)} * X"
        return replace(problem, obstacles=(Obstacle(bed, kind),))
    obstacle = Obstacle(f"not({problem.initial[0].where})", kind)
    return replace(problem, initial=(State(),), surface=None, obstacles=(obstacle,))


def draw_bodies(random: Random) -> Problem:
    """Two or three layers with densities up to 1e5 apart. Without a pressure to hold it shut, a contact that
    may part has no linear form, so beside the void all are bonded. Nor has WENO in a gas, whose weights
    have no scale."""
    problem = draw_problem(random)
    while problem.mesh.is_voronoi or math.prod(problem.mesh.cells) * (2 * problem.scheme["degree"] + 1) ** (
        problem.mesh.dimension * (problem.scheme["method"] == "dg")
    ) > MOST_VOLUMES:
        problem = draw_problem(random)
    ambient, count = random.choice([0, 1e-5, 1e-3, 0.1]), random.choice([2, 2, 3])
    is_weno = problem.scheme["method"] == "fv" and problem.scheme["degree"] > 0
    bodies = []
    for _ in range(count):
        body = draw_material(random, ambient)
        while is_weno and body.material.eos == "ideal_gas":
            body = draw_material(random, ambient)
        bodies.append(replace(body, material=replace(body.material, plasticity=None, heat_speed=0)))
    contacts = draw_contacts(random, count) if ambient else tuple(
        {"between": list(pair), "type": "bonded"} for pair in combinations(NAMES[:count], 2)
    )
    initial = tuple(
        State(
            pressure=str(ambient), where=None if ambient and k == 0 else draw_body(random, problem.mesh),
            body=k
        )
        for k in range(count)
    )
    return replace(
        problem, bodies=tuple(bodies), contacts=contacts, initial=initial, surface=None if ambient else {}
    )


def growth_of(tool: Path, folder: Path, seed: int, draw: Draw = draw_problem) -> tuple[float, float] | None:
    """That in a step; and if it is too much, that of the filled domain."""
    problem = draw(Random(seed))
    values = eigenvalues(tool, problem, folder / f"seed_{seed}.yaml")
    if values is None:
        return None
    if (own := float(np.abs(values).max()) - 1) <= MOST_GROWTH:
        return own, 0
    for disturbance in OTHER_DISTURBANCES:
        values = eigenvalues(tool, problem, folder / f"seed_{seed}.yaml", disturbance)
        if values is not None and (other := float(np.abs(values).max()) - 1) <= MOST_GROWTH:
            return other, 0
    refinement = problem.mesh.refinement and problem.mesh.refinement | {"where": "X > 0.5 && X < 0.75"}
    filled = replace(
        problem, initial=(State(pressure=problem.initial[0].pressure),), contacts=(), surface={},
        obstacles=(), mesh=replace(problem.mesh, refinement=refinement),
    )
    alone = [replace(filled, bodies=(body,)) for body in problem.bodies] or [filled]
    if refinement:  # the growth of DG 4 and above depends on which wavelengths fit the mesh
        alone += [replace(each, mesh=replace(each.mesh, refinement={})) for each in alone]
    spectra = [eigenvalues(tool, each, folder / f"seed_{seed}_filled.yaml") for each in alone]
    return own, max((float(np.abs(each).max()) - 1 for each in spectra if each is not None), default=0)


def growth(trial: Trial, first_seed: int, cases: int, draw: Draw = draw_problem) -> Results:
    tool = trial.program.path.with_name("step_matrix")
    if not tool.exists():
        raise RunFailed(f"{tool} is missing; scripts/test builds it")
    seeds = range(first_seed, first_seed + cases)
    with ProcessPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        found = dict(
            zip(seeds, pool.map(growth_of, [tool] * cases, [trial.folder] * cases, seeds, [draw] * cases))
        )
    judged = {seed: pair for seed, pair in found.items() if pair}
    yield at_least("cases whose mesh stays as it is", len(judged), 0.9 * cases)
    for seed, (own, filled) in judged.items():
        if own > max(MOST_GROWTH, filled):
            yield at_most(f"growth of seed {seed}", own, max(MOST_GROWTH, filled))
    most = max(own for own, filled in judged.values() if own > filled or own <= MOST_GROWTH)
    yield at_most("largest growth in a step that a filled domain lacks", most, MOST_GROWTH)
