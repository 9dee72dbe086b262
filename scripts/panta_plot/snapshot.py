"""A VTKHDF file: linear cells with data on the cells."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import cached_property
from pathlib import Path

import h5py
import numpy as np
import numpy.typing as npt

from panta_plot import BadInput
from panta_plot.tables import Array

Indices = npt.NDArray[np.int64]

DIMENSION_OF_VTK_TYPE = {3: 1, 5: 2, 7: 2, 9: 2, 12: 3}  # line, triangle, polygon, quad, hexahedron
COMPONENTS = {3: list("xyz"), 9: [i + j for i in "xyz" for j in "xyz"]}


class Snapshot:
    def __init__(self, path: Path, obstacles: Sequence[str] = ()) -> None:
        self.path = path
        self.obstacles = list(obstacles)  # the last of the bodies

    @contextmanager
    def _grid(self) -> Iterator[h5py.Group]:
        try:
            with h5py.File(self.path, "r") as file:
                yield file["VTKHDF"]
        except (OSError, KeyError) as error:
            raise BadInput(f"cannot read the snapshot {self.path}: {error}") from error

    @cached_property
    def time(self) -> float:
        with self._grid() as grid:
            return float(grid.file.attrs["time"])

    @cached_property
    def dimension(self) -> int:
        with self._grid() as grid:
            return DIMENSION_OF_VTK_TYPE[grid["Types"][0]]

    @cached_property
    def arrays(self) -> dict[str, list[str]]:
        """The names of the cell arrays, each with those of its components if it has several."""
        with self._grid() as grid:
            widths = {name: int(np.prod(array.shape[1:])) for name, array in grid["CellData"].items()}
        endings = {name: COMPONENTS.get(width, []) for name, width in widths.items()}
        endings["principal_stress"] = list("123")
        return {name: [f"{name}_{ending}" for ending in endings[name]] for name in widths}

    @property
    def bodies(self) -> list[str]:
        """Their names, in the order in which `material` counts them; none in a case with one material."""
        return [name.removeprefix("alpha_") for name in self.arrays if name.startswith("alpha_")]

    @property
    def fractions(self) -> list[str]:
        """The array that holds each body's share of the cells."""
        return [f"alpha_{name}" for name in self.bodies] or [name for name in self.arrays if name == "alpha"]

    def label(self, name: str) -> str:
        """For what scalar() gives."""
        return f"|{name}|" if self.arrays.get(name) else name

    def field(self, name: str) -> Array:
        """One row for each cell; vectors and tensors have a column for each component."""
        with self._grid() as grid:
            return np.asarray(grid["CellData"][name], dtype=np.float64)

    def labels(self, name: str) -> Indices:
        with self._grid() as grid:
            return grid["CellData"][name][:].ravel()

    def scalar(self, name: str) -> Array:
        """One number for each cell: a component such as stress_xy, or the magnitude of a whole array."""
        if name in self.arrays:
            return np.linalg.norm(self.field(name), axis=1) if self.arrays[name] else self.field(name).ravel()
        for array, components in self.arrays.items():
            if name in components:
                return self.field(array)[:, components.index(name)]
        raise BadInput(f"{self.path} has no field '{name}'. It has {', '.join(self.arrays)}; "
                       "components go by names such as velocity_x and stress_xy")

    def points(self) -> Array:
        with self._grid() as grid:
            return np.asarray(grid["Points"], dtype=np.float64)

    def mesh_cells(self) -> Indices | None:
        """For each cell, a number of the mesh's cell that it is part of; None in older files."""
        if "id" in self.arrays:
            return np.unique(self.labels("id"), return_inverse=True)[1]
        with self._grid() as grid:
            return np.cumsum(grid.file["first_part"], dtype=np.int64) if "first_part" in grid.file else None

    def _connectivity_and_offsets(self) -> tuple[Indices, Indices]:
        """As if the file had one piece. Each counts its points and offsets from zero."""
        with self._grid() as grid:
            connectivity, offsets = grid["Connectivity"][:], grid["Offsets"][:]
            if len(grid.get("NumberOfPoints", [])) <= 1:
                return connectivity, offsets
            points, corners = grid["NumberOfPoints"][:], grid["NumberOfConnectivityIds"][:]
        counts = np.diff(offsets)  # negative from one piece to the next
        connectivity += np.repeat(points.cumsum() - points, corners)
        return connectivity, np.append(0, counts[counts > 0].cumsum())

    def corners(self) -> Indices:
        """The numbers of each cell's points. A polygon with fewer than the others repeats its last."""
        connectivity, offsets = self._connectivity_and_offsets()
        counts = np.diff(offsets)
        if counts.min() == counts.max():
            return connectivity.reshape(len(counts), -1)
        return connectivity[np.minimum(offsets[:-1, None] + np.arange(counts.max()), offsets[1:, None] - 1)]

    def boxes(self) -> tuple[Array, Array]:
        """The lower and upper corner of the box around each cell."""
        corners = self.points()[self.corners()]
        return corners.min(axis=1), corners.max(axis=1)

    def polygons(self) -> list[Array]:
        """The corners (x, y) of each cell of a 2D mesh."""
        connectivity, offsets = self._connectivity_and_offsets()
        return np.split(self.points()[connectivity, :2], offsets[1:-1])


class Mirrored(Snapshot):
    """A Cartesian 2D snapshot, and then its image about y = 0. The image has the same values."""

    def field(self, name: str) -> Array:
        return np.concatenate([super().field(name)] * 2)

    def labels(self, name: str) -> Indices:
        return np.tile(super().labels(name), 2)

    def points(self) -> Array:
        points = super().points()
        return np.concatenate([points, points * (1, -1, 1)])

    def mesh_cells(self) -> Indices | None:
        cells = super().mesh_cells()
        return None if cells is None else np.concatenate([cells, cells + cells.max() + 1])

    def _connectivity_and_offsets(self) -> tuple[Indices, Indices]:
        connectivity, offsets = super()._connectivity_and_offsets()
        image = connectivity.reshape(-1, 4)[:, ::-1].ravel() + len(super().points())  # counterclockwise again
        return np.concatenate([connectivity, image]), np.concatenate([offsets, offsets[1:] + offsets[-1]])
