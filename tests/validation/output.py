"""The output folder of a run that has ended."""

import json
from pathlib import Path
from typing import Any

import numpy as np

from panta_plot.folder import Folder
from panta_plot.snapshot import Snapshot
from validation.tables import Array

__all__ = ["Output", "Snapshot", "areas_and_perimeters", "volumes"]


class Output(Folder):
    def __init__(self, folder: Path) -> None:
        super().__init__(folder)
        self.summary: dict[str, Any] = json.loads((folder / "summary.json").read_text())

    def error(self, field: str, norm: str) -> float:
        return float(self.summary["errors"][field][norm])


def areas_and_perimeters(snapshot: Snapshot) -> tuple[Array, Array]:
    corners = snapshot.points()[snapshot.corners()][..., :2]
    following = np.roll(corners, -1, axis=1)
    areas = np.sum(corners[..., 0] * following[..., 1] - corners[..., 1] * following[..., 0], axis=1) / 2
    return areas, np.linalg.norm(following - corners, axis=2).sum(axis=1)


def volumes(snapshot: Snapshot) -> Array:
    if snapshot.dimension == 2:
        return areas_and_perimeters(snapshot)[0]
    lower, upper = snapshot.boxes()
    return np.prod((upper - lower)[:, : snapshot.dimension], axis=1)
