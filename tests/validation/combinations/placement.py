"""Meshes of a unit box, and shapes that are turned and shifted against them."""

import math
from dataclasses import dataclass, replace
from random import Random

import numpy as np

from validation.combinations.experiments import times
from validation.combinations.options import draw_scheme, time_step, uniform
from validation.combinations.problem import Mesh, Problem, Side, Vector

# For each kind of box: the least and the most volumes along its coarsest axis, and the most aspect ratio.
BOXES = {"2d": (18, 30, 3), "small 2d": (18, 20, 1.5), "axisymmetric": (18, 30, 3), "3d": (10, 13, 1.5)}
SPARE_STEPS = 10  # a run that needs this many times the steps has collapsed


def subcells(problem: Problem) -> int:
    """The volumes along the edge of a cell that a surface cuts."""
    return 2 * problem.scheme["degree"] + 1 if problem.scheme["method"] == "dg" else 1


def widest_volume(problem: Problem) -> float:
    return max(problem.mesh.spacing) / subcells(problem)


def in_unit_box(random: Random, problem: Problem, kinds: list[str]) -> Problem:
    """Between walls, with a scheme of at least second order."""
    kind = random.choice(kinds)
    dimension = 3 if kind == "3d" else 2
    scheme = draw_scheme(random, dimension, is_voronoi=False)
    highest = 4 if scheme["method"] == "fv" else 3 if dimension == 2 else 1
    problem = replace(problem, scheme=scheme | {"degree": min(max(scheme["degree"], 1), highest)})
    least, most, most_aspect = BOXES[kind]
    cells = [math.ceil(random.randint(least, most) / subcells(problem))] * dimension
    aspect = random.choice([1, 1, uniform(random, 1, most_aspect)])
    cells[random.randrange(dimension)] = round(aspect * cells[0])
    if kind == "axisymmetric":
        problem = replace(problem, geometry=kind, units=replace(problem.units, origin=0))
    return replace(
        problem, mesh=Mesh(tuple(cells), (1,) * dimension), sides=(Side("wall"),) * 2 * dimension, cfl=0.9,
        probes=tuple(tuple(random.uniform(0.02, 0.98) for _ in cells) for _ in problem.probes),
    )


def until(problem: Problem, end: float, speed: float = 0) -> Problem:
    steps = end / time_step(problem, problem.material.signal_speed + speed)
    return replace(problem, end=end, most_steps=math.ceil(SPARE_STEPS * steps))


def for_steps(problem: Problem, steps: int, speed: float = 0) -> Problem:
    """A third of them in 3D."""
    steps //= 3 if problem.mesh.dimension == 3 else 1
    end = steps * time_step(problem, problem.material.signal_speed + speed)
    return until(problem, float(f"{end:.3g}"), speed)


@dataclass(frozen=True)
class Placement:
    """An origin, and three orthonormal, right-handed axes."""

    centre: Vector
    axes: tuple[Vector, ...] = ((1, 0, 0), (0, 1, 0), (0, 0, 1))

    def coordinate(self, axis: int) -> str:
        terms = zip(self.axes[axis], "XYZ", self.centre)
        return "(" + " + ".join(f"{part!r} * ({name} - {middle!r})" for part, name, middle in terms) + ")"

    def vector(self, *components: str) -> tuple[str, ...]:
        """From its components along the axes."""
        terms = [times(axis, component) for axis, component in zip(self.axes, components)]
        return tuple(" + ".join(term for term in column if term != "0") or "0" for column in zip(*terms))

    def ellipsoid(self, radii: Vector) -> str:
        """Is 1 on its surface, and 0 at the centre."""
        return "(" + " + ".join(f"({self.coordinate(i)} / {r!r})^2" for i, r in enumerate(radii)) + ")"


def centred(problem: Problem) -> Placement:
    """Along the grid, in the middle of the box or of its axis."""
    return Placement((0.5, 0.5 * (problem.geometry == "planar"), 0.5 * (problem.mesh.dimension == 3)))


def draw_placement(random: Random, problem: Problem) -> Placement:
    """Turned and shifted by part of a volume, as far as the problem's symmetry allows."""
    free = problem.mesh.dimension if problem.geometry == "planar" else 1
    centre, axes = list(centred(problem).centre), np.eye(3)
    for axis in range(free):
        centre[axis] += round(random.uniform(-0.5, 0.5) * widest_volume(problem), 5)
    if free > 1:
        axes[:free, :free] = np.linalg.qr([[random.gauss(0, 1) for _ in range(free)] for _ in range(free)])[0]
        axes[0] *= np.sign(np.linalg.det(axes))
    return Placement(tuple(centre), tuple(map(tuple, axes.tolist())))


def draw_layers(random: Random, problem: Problem) -> tuple[str, Vector]:
    """A formula that rises from 0 to 1 across each of the layers of a periodic box, and a direction in them.
    About an axis they are tubes."""
    if problem.geometry != "planar":
        return f"mod(Y + {uniform(random, 0, 1)}, 1)", (1, 0, 0)
    choices = [(1, 1, 0), (1, 1, 1), (1, 0, 1)] if problem.mesh.dimension == 3 else [(1, 1, 0), (1, 2, 0)]
    size = (*problem.mesh.size, 1)[:3]
    normal = [random.choice([-1, 1]) * count / length for count, length in zip(random.choice(choices), size)]
    other = [random.gauss(0, 1) for _ in range(3)] if problem.mesh.dimension == 3 else [0, 0, 1]
    along = np.cross(normal, other)
    phase = " + ".join(f"{part!r} * {name}" for part, name in zip(normal, "XYZ"))
    return f"mod({phase} + {uniform(random, 0, 1)}, 1)", tuple((along / np.linalg.norm(along)).tolist())
