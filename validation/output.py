"""Reads the output folder of a run."""

import json
from pathlib import Path
from typing import Any

import h5py
import numpy as np

from validation.tables import Array, Table, read_table


class Snapshot:
    """A VTKHDF file: linear cells with data on the cells."""

    def __init__(self, path: Path) -> None:
        self.path = path

    def field(self, name: str) -> Array:
        """One row for each cell; vectors and tensors have a column for each component."""
        with h5py.File(self.path) as file:
            return np.asarray(file["VTKHDF/CellData"][name], dtype=np.float64)

    def boxes(self) -> tuple[Array, Array]:
        """The lower and upper corner of each cell of a Cartesian mesh."""
        with h5py.File(self.path) as file:
            grid = file["VTKHDF"]
            corners = grid["Points"][:][grid["Connectivity"][:]].reshape(len(grid["Types"]), -1, 3)
            return corners.min(axis=1), corners.max(axis=1)

    def polygons(self) -> list[Array]:
        """The corners (x, y) of each cell of a 2D mesh."""
        with h5py.File(self.path) as file:
            grid = file["VTKHDF"]
            corners = grid["Points"][:, :2][grid["Connectivity"][:]]
            return np.split(corners, grid["Offsets"][1:-1])


class Output:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.summary: dict[str, Any] = json.loads((folder / "summary.json").read_text())

    def error(self, field: str, norm: str) -> float:
        return float(self.summary["errors"][field][norm])

    def history(self) -> Table:
        return read_table(self.folder / "history.csv")

    def probe(self, name: str) -> Table:
        return read_table(self.folder / "probes" / f"{name}.csv")

    def line(self, name: str, index: int = -1) -> Table:
        """The samples along a line at one of the output times; by default the last."""
        return read_table(sorted(self.folder.glob(f"lines/{name}_[0-9]*.csv"))[index])

    def snapshots(self) -> list[Snapshot]:
        return [Snapshot(path) for path in sorted(self.folder.glob("snapshots/snapshot_*.hdf"))]

    def checkpoints(self) -> list[Path]:
        """Oldest first."""
        paths = self.folder.glob("checkpoints/checkpoint_*.h5")
        return sorted(paths, key=lambda path: int(path.stem.removeprefix("checkpoint_")))
