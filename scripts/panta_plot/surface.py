"""The surface of a body in a 2D section: where its fraction, interpolated between cells, is a half."""

from itertools import product

import numpy as np
import numpy.typing as npt
from matplotlib.figure import Figure
from matplotlib.path import Path
from matplotlib.tri import Triangulation

from panta_plot.section import SURFACE_ALPHA, Section
from panta_plot.tables import Array

Choice = npt.NDArray[np.bool_]

RINGS = 2  # of cells around those at the surface; enough to bridge the hanging points between levels
AT_SIDE = 0.75  # a cell whose centre is within this many of its widths from a side touches it


def spread(section: Section, values: Array) -> Array:
    """Cells that are NaN get the mean of their neighbours, since the surface may pass through them."""
    places, known = section.places, np.isfinite(values)
    sums, counts = (
        np.bincount(places.ravel(), weights.repeat(places.shape[1]))[places].sum(axis=1)
        for weights in (np.where(known, values, 0), known)
    )
    return np.where(known | (counts == 0), values, sums / np.maximum(counts, 1))


def near_surface(section: Section, fraction: Array) -> Choice:
    """Whether each cell is. To triangulate all of them would take far longer."""

    def neighbours(chosen: Choice) -> Choice:
        touched = np.zeros(section.places.max() + 1, dtype=bool)
        touched[section.places[chosen]] = True
        return touched[section.places].any(axis=1)

    near = neighbours(fraction >= SURFACE_ALPHA) & neighbours(fraction < SURFACE_ALPHA)
    for _ in range(RINGS):
        near = neighbours(near)
    return near


def meeting_points(section: Section, fraction: Array, near: Choice) -> tuple[Array, Array]:
    """Where three or more of the near cells meet, with their mean."""
    places = section.places[near]
    is_new = places != np.roll(places, 1, axis=1)  # a polygon may repeat its last corner
    values = np.broadcast_to(fraction[near, None], places.shape)[is_new]
    _, first, numbers, counts = np.unique(places[is_new], True, True, True)
    is_inner = counts >= 3
    return section.vertices[near][is_new][first[is_inner]], (np.bincount(numbers, values) / counts)[is_inner]


def samples(section: Section, fraction: Array) -> tuple[Array, Array]:
    """Points and the fraction there: near the surface, their feet on the sides, and the domain's corners."""
    near, extent, centres = near_surface(section, fraction), section.extent(), section.centres()
    corners = np.array(list(product(*extent)))
    points = [centres[near], corners]
    values = [fraction[near], fraction[[np.linalg.norm(centres - x, axis=1).argmin() for x in corners]]]
    for axis, side in product(range(2), range(2)):
        widths = np.ptp(section.vertices[near, :, axis], axis=1)
        touches = np.abs(points[0][:, axis] - extent[axis, side]) < AT_SIDE * widths
        points.append(np.where(np.arange(2) == axis, extent[axis, side], points[0][touches]))
        values.append(values[0][touches])
    between, means = meeting_points(section, fraction, near)
    return np.concatenate([*points, between]), np.concatenate([*values, means])


class Surface:
    def __init__(self, section: Section, name: str = "alpha") -> None:
        points, self._values = samples(section, section.values(name, show_void=True))
        self._triangles = Triangulation(*points.T)

    def outline(self) -> list[Array]:
        """Lines of points. They end at the sides of the domain."""
        if not self._values.min() < SURFACE_ALPHA < self._values.max():
            return []
        return Figure().add_subplot().tricontour(self._triangles, self._values, [SURFACE_ALPHA]).allsegs[0]

    def inside(self) -> Path:
        levels = [SURFACE_ALPHA, 1 + max(1, self._values.max())]
        filled = Figure().add_subplot().tricontourf(self._triangles, self._values, levels)
        parts = [Path(*part) for part in zip(filled.allsegs[0], filled.allkinds[0]) if len(part[0])]
        return Path.make_compound_path(*parts)
