"""What of a snapshot goes on paper: all of a 1D or 2D mesh, or a plane through a 3D one."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import numpy.typing as npt

from panta_plot import BadInput
from panta_plot.snapshot import Indices, Snapshot
from panta_plot.tables import Array

AXES = "xyz"
SURFACE_ALPHA = 0.5  # below it is void
STEPS = 1e9 / np.pi  # across a section, to which corners are rounded; irrational, so none is halfway
# Of a hexahedron in VTK's order: the lower side along each axis, and the corner opposite the first.
LOWER_SIDES, FAR_CORNER = ([0, 3, 7, 4], [0, 1, 5, 4], [0, 1, 2, 3]), 6


def is_fraction(name: str) -> bool:
    """These fields mean something in the void too."""
    return name == "alpha" or name.startswith("alpha_")


@dataclass(frozen=True)
class Plane:
    axis: int = 2
    position: float | None = None  # None: through the centre of the material

    def through(self, snapshot: Snapshot) -> "Plane":
        """With its position settled."""
        if self.position is not None or snapshot.dimension < 3:
            return self
        lower, upper = snapshot.points()[snapshot.corners()[:, [0, FAR_CORNER]].T]
        weights = np.prod(upper - lower, axis=1)
        if "alpha" in snapshot.arrays:
            weights *= np.where(snapshot.scalar("alpha") < SURFACE_ALPHA, 1e-30, 1)
        centre = np.average((lower + upper)[:, self.axis] / 2, weights=weights)
        start, length = lower[:, self.axis].min(), np.ptp([lower[:, self.axis], upper[:, self.axis]])
        return Plane(self.axis, float(start + length * round((centre - start) / length, 6)))


def cut(coordinate: Array, corners: Indices, plane: Plane) -> Indices:
    """The hexahedra on the plane. As for probes, a face belongs to the upper cell."""
    assert plane.position is not None
    first, last = coordinate.min(), coordinate.max()
    rounding = 1e-9 * (last - first)
    if not first - rounding <= plane.position <= last + rounding:
        raise BadInput(f"the slice {AXES[plane.axis]} = {plane.position:g} misses the domain, "
                       f"which reaches from {first:g} to {last:g}")
    position = np.clip(plane.position + rounding, first + rounding, last - rounding)
    lower, upper = coordinate[corners[:, 0]], coordinate[corners[:, FAR_CORNER]]
    return np.flatnonzero((lower <= position) & (position < upper))


class Section:
    """Segments or polygons. Each is a cell of the snapshot, and may be a part of a cell of the mesh."""

    def __init__(self, snapshot: Snapshot, plane: Plane = Plane()) -> None:
        self.snapshot = snapshot
        self.caption = f"t = {snapshot.time:.6g}"
        points, corners = snapshot.points(), snapshot.corners()
        axes, self._cells = list(range(snapshot.dimension)), np.arange(len(corners))
        if snapshot.dimension == 3:
            plane = plane.through(snapshot)
            self._cells = cut(points[:, plane.axis], corners, plane)
            corners = corners[self._cells][:, LOWER_SIDES[plane.axis]]
            axes.remove(plane.axis)
            self.caption += f", {AXES[plane.axis]} = {plane.position:.6g}"
        self.axis_names = [AXES[axis] for axis in axes]
        self._corners = corners
        self.vertices: Array = points[:, axes][corners]  # by cell, corner and axis

    @property
    def dimension(self) -> int:
        return len(self.axis_names)

    def extent(self) -> Array:
        """The least and greatest coordinate, a row for each axis."""
        return np.array([(x.min(), x.max()) for x in self.vertices.T])

    @cached_property
    def is_void(self) -> npt.NDArray[np.bool_]:
        if "alpha" not in self.snapshot.arrays:
            return np.zeros(len(self._cells), dtype=bool)
        return self.snapshot.scalar("alpha")[self._cells] < SURFACE_ALPHA

    @cached_property
    def is_obstacle(self) -> npt.NDArray[np.bool_]:
        if not self.snapshot.obstacles:
            return np.zeros(len(self._cells), dtype=bool)
        materials = len(self.snapshot.bodies) - len(self.snapshot.obstacles)
        return self.snapshot.scalar("material")[self._cells] >= materials

    def values(self, name: str, show_void: bool = False) -> Array:
        """NaN in the void, and in obstacles, which have no state."""
        values = self.snapshot.scalar(name)[self._cells]
        if show_void or is_fraction(name):
            return values
        return np.where(self.is_void | (self.is_obstacle & (name != "material")), np.nan, values)

    def centres(self) -> Array:
        """Of the boxes around the cells."""
        return (self.vertices.min(axis=1) + self.vertices.max(axis=1)) / 2

    @cached_property
    def places(self) -> Indices:
        """A number for each corner of each cell, equal where they coincide."""
        extent = self.extent()
        steps = np.rint((self.vertices - extent[:, 0]) / np.ptp(extent, axis=1) * STEPS).astype(np.int64)
        keys = steps @ (int(STEPS) + 2) ** np.arange(self.dimension)
        return np.unique(keys, return_inverse=True)[1].reshape(self._corners.shape)

    def _vertex_numbers(self) -> Indices:
        """Equal where parts of one cell of the mesh meet. In older files no others share a point."""
        cells = self.snapshot.mesh_cells()
        if cells is None:
            return self._corners
        keys = cells[self._cells, None] * (self.places.max() + 1) + self.places
        return np.unique(keys, return_inverse=True)[1].reshape(self._corners.shape)

    def faces(self) -> Array:
        """The outlines of the mesh's cells, by face, end and axis: the sides that no two parts share."""
        start = self._vertex_numbers().ravel()
        if self.dimension == 1:
            return self.vertices.reshape(-1, 1, 1)[occurring_once(start)]
        end = np.roll(start.reshape(self._corners.shape), -1, axis=1).ravel()
        sides = occurring_once(np.minimum(start, end) * (start.max() + 1) + np.maximum(start, end))
        cell, corner = np.divmod(sides[start[sides] != end[sides]], self._corners.shape[1])
        following = (corner + 1) % self._corners.shape[1]
        return np.stack([self.vertices[cell, corner], self.vertices[cell, following]], axis=1)


def occurring_once(keys: Indices) -> Indices:
    _, places, counts = np.unique(keys, return_index=True, return_counts=True)
    return places[counts == 1]
