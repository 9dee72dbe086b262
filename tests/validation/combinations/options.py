"""Draws the options that any experiment may have. A new key of the schema joins the sweep here."""

import math
from random import Random

from validation.combinations.problem import Keys, Material, Mesh, Problem, Units

DG_LIMITS = (1, 0.33, 0.17, 0.10, 0.069, 0.045, 0.038, 0.03)
HEXAGON_WIDTH = math.sqrt(2 / math.sqrt(3))  # over the root of its area


def log_uniform(random: Random, low: float, high: float) -> float:
    return float(f"{math.exp(random.uniform(math.log(low), math.log(high))):.3g}")


def uniform(random: Random, low: float, high: float) -> float:
    return round(random.uniform(low, high), 3)


def draw_scheme(random: Random, dimension: int, is_voronoi: bool) -> Keys:
    method = random.choice(["dg", "fv"])
    if method == "dg":
        highest = 3 if is_voronoi else (7, 7, 4)[dimension - 1]
        degree = random.choice([1, 2, 3, random.randint(1, highest)])
    else:
        highest = 3 if is_voronoi else 4
        degree = random.choice([2, random.randint(0, highest), random.randint(1, highest)])
    flux = random.choice(["rusanov", "contact"])
    return {"method": method, "degree": degree, "flux": flux, "limiter": True}


def draw_refinement(random: Random, dimension: int) -> Keys:
    by_cost = [(1, 2), (1, 2), (1, 3), (2, 2), (1, 4), (3, 2), (2, 3), (1, 8)]
    levels, factor = random.choice(by_cost[: (8, 5, 2)[dimension - 1]])
    keys: Keys = {
        "levels": levels,
        "factor": factor,
        "indicator": random.choice(["density", "density", "pressure", "velocity_x", "von_mises"]),
        "refine_above": random.choice([0.2, 0.2, 0.5, 1]),
        "local_time_stepping": random.random() < 0.75,
    }
    if random.random() < 0.6:
        moving_ball = "(X - 0.21 - 0.1*T)^2 + (Y - 0.13)^2 + Z^2 < 0.05"
        keys["where"] = random.choice(["X < 0.31 && Y < 0.43", moving_ball])
    return keys


def draw_cartesian_mesh(random: Random, dimension: int, scheme: Keys) -> Mesh:
    """Cells are square or up to six times as long as wide, and some domains are a single cell thick."""
    is_refined = random.random() < 0.35
    points = (60, 12 if is_refined else 18, 6 if is_refined else 8)[dimension - 1]
    per_cell = math.sqrt(scheme["degree"] + 1) * 1.5 if scheme["method"] == "dg" else 1
    most = max(2, round(points / per_cell))
    cells = [random.randint(max(2, most // 2), most) for _ in range(dimension)]
    if dimension > 1 and random.random() < 0.12:
        cells[-1] = random.randint(1, 3)
    widths = [1.0]
    widths += [random.choice([1, 1, 1, 0.5, 2, 1 / 3, 3, log_uniform(random, 1 / 6, 6)]) for _ in cells[1:]]
    size = tuple(round(count * width / cells[0], 4) for count, width in zip(cells, widths))
    return Mesh(tuple(cells), size, refinement=draw_refinement(random, dimension) if is_refined else {})


def draw_voronoi_mesh(random: Random, scheme: Keys) -> Mesh:
    """`cells` are the columns and rows that the first lattice will have, unless it is periodic."""
    least, most = (5, 8) if scheme["method"] == "dg" else (7, 13)
    columns, rows = random.randint(least, most), random.randint(5, most)
    height = round(rows / columns / HEXAGON_WIDTH**2 * random.uniform(0.97, 1.03), 4)
    angle = f"pi*Y/{height}"
    swirl = f"0.2 * sin(pi*X)^2 * sin(2*{angle})", f"-0.2 * {height} * sin(2*pi*X) * sin({angle})^2"
    motions: list[str | tuple[str, str]] = ["fluid", "fluid", "fluid", "fixed", swirl]
    return Mesh((columns, rows), (1, height), is_voronoi=True, motion=random.choice(motions))


def draw_eos(random: Random) -> Keys:
    eos = random.choice(["ideal_gas", "stiffened_gas", "mie_gruneisen"])
    if eos == "mie_gruneisen":
        return {
            "eos": eos, "gamma": uniform(random, 0.5, 2.5), "pressure": 0, "slope": uniform(random, 0.8, 1.6),
            "heat_capacity": log_uniform(random, 0.003, 0.05),  # metals have 0.01
        }
    gamma = random.choice([1.4, 5 / 3, uniform(random, 1.1, 3)] if eos == "ideal_gas" else [2, 4.4, 7])
    pressure = 1 / gamma if eos == "ideal_gas" else random.choice([0, 1e-4, 0.05])
    return {"eos": eos, "gamma": gamma, "pressure": pressure, "heat_capacity": 1 / (gamma * (gamma - 1))}


def draw_strength(random: Random) -> Keys:
    speed = uniform(random, 0.15, 0.9)
    laws: list[Keys] = [
        {},
        {},
        {"shear_speed": speed},
        {"shear_speed": speed},
        {"shear_speed": random.choice([speed, 2]), "viscosity": log_uniform(random, 1e-7, 1e-2)},
        {"shear_speed": speed, "relaxation_time": log_uniform(random, 1e-6, 100)},
        {"shear_speed": speed, "plasticity": (
            log_uniform(random, 1e-3, 0.05) * speed**2, random.choice([1, 5, 20, 100]),
            log_uniform(random, 1e-4, 0.1),
        )},
    ]
    return random.choice(laws)


def draw_heat(random: Random) -> Keys:
    if random.random() < 0.75:
        return {}
    times = [None, log_uniform(random, 1e-6, 1e-2), log_uniform(random, 1e-3, 1)]
    return {"heat_speed": uniform(random, 0.2, 1.5), "thermal_time": random.choice(times)}


def draw_units(random: Random) -> Units:
    return random.choice([
        Units(),
        Units(length=0.1, density=7800, speed=5000, temperature=300, origin=-0.5),
        Units(
            log_uniform(random, 1e-6, 1e6), log_uniform(random, 1e-6, 1e4), log_uniform(random, 1e-3, 1e6),
            log_uniform(random, 1, 1e4), random.choice([0, -1, 10]),
        ),
    ])


def draw_options(random: Random) -> Problem:
    """A problem without its data."""
    dimension = random.choice([1, 2, 2, 2, 2, 2, 3, 3])
    is_voronoi = dimension == 2 and random.random() < 0.4
    scheme = draw_scheme(random, dimension, is_voronoi)
    mesh = draw_voronoi_mesh(random, scheme) if is_voronoi else draw_cartesian_mesh(random, dimension, scheme)
    material = Material(**draw_eos(random), **draw_strength(random), **draw_heat(random))
    probes = tuple(tuple(random.uniform(0.02, 0.98) for _ in range(dimension)) for _ in range(4))
    cfl = random.choice([0.9, 0.9, 0.9, uniform(random, 0.2, 0.9)])
    return Problem(mesh, scheme, material, draw_units(random), cfl=cfl, probes=probes)


def finest_steps(problem: Problem) -> int:
    """The steps of the finest level in the time of one of the base level alone."""
    refinement = problem.mesh.refinement
    return int(refinement["factor"] ** refinement["levels"]) if refinement else 1


def time_step(problem: Problem, speed: float) -> float:
    """About that of the base level, if waves have this speed."""
    mesh, degree = problem.mesh, problem.scheme["degree"] if problem.scheme["method"] == "dg" else 0
    limit = 1 / max(1, 3 * degree) if mesh.is_voronoi else DG_LIMITS[degree]
    return problem.cfl * limit / sum(speed / width for width in mesh.spacing)


def step_cost(problem: Problem) -> float:
    """Roughly the seconds that such a step takes without troubled cells."""
    mesh, nodes = problem.mesh, problem.scheme["degree"] + 1
    variables = (2 + mesh.dimension) * (2.5 if problem.material.shear_speed > 0 else 1)
    is_costly = problem.material.heat_speed > 0 and problem.material.eos == "mie_gruneisen"
    cell = 3e-9 * variables * nodes ** (mesh.dimension + 0.5)
    cell *= (4 if mesh.is_voronoi else 1) * (3 if is_costly else 1)
    levels = 1 + 0.7 * finest_steps(problem) ** (mesh.dimension + 1) if mesh.refinement else 1
    return float((1e-5 * finest_steps(problem) + math.prod(mesh.cells) * (cell + 1e-7) * levels))
