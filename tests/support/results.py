"""Reading and comparing output folders."""

import json
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from validation.bits import datasets, differences

__all__ = ["Results", "datasets"]


@dataclass
class Results:
    folder: Path

    @property
    def summary(self) -> dict[str, Any]:
        return json.loads((self.folder / "summary.json").read_text())

    @property
    def history(self) -> np.ndarray:
        return self.table("history.csv")

    @property
    def series(self) -> list[dict[str, Any]]:
        return json.loads((self.folder / "snapshots" / "snapshots.hdf.series").read_text())["files"]

    @property
    def checkpoints(self) -> list[Path]:
        """Oldest first."""
        return sorted(self.folder.glob("checkpoints/checkpoint_*.h5"))

    @property
    def checkpoint_steps(self) -> list[int]:
        return [int(path.stem.removeprefix("checkpoint_")) for path in self.checkpoints]

    def table(self, name: str) -> np.ndarray:
        return np.genfromtxt(self.folder / name, delimiter=",", names=True, ndmin=1)

    def files(self) -> dict[str, bytes]:
        paths = (path for path in self.folder.rglob("*") if path.is_file())
        return {str(path.relative_to(self.folder)): path.read_bytes() for path in paths}

    def differences(self, other: "Results") -> list[str]:
        return differences(self.folder, other.folder)
