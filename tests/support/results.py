"""Reading and comparing output folders."""

import json
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import h5py
import numpy as np


def datasets(path: Path) -> dict[str, np.ndarray]:
    found = {}

    def note(name: str, item: h5py.HLObject) -> None:
        if isinstance(item, h5py.Dataset):
            found[name] = item[()]

    with h5py.File(path, "r") as file:
        file.visititems(note)
    return found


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

    def bits(self) -> dict[str, object]:
        """All that must depend on neither the rank count nor a restart."""
        bits: dict[str, object] = {"last checkpoint": self.checkpoints[-1].read_bytes()}
        for name, content in self.files().items():
            if name.endswith(".hdf"):
                for table, values in datasets(self.folder / name).items():
                    if not table.endswith("/rank"):
                        bits[f"{name}/{table}"] = values.tobytes()
            elif not name.endswith((".h5", ".unused", "case.yaml", "summary.json")):
                bits[name] = content
        summary = self.summary
        return bits | {key: summary[key] for key in summary.keys() - {"ranks", "imbalance", "seconds", "job"}}

    def differences(self, other: "Results") -> list[str]:
        ours, theirs = self.bits(), other.bits()
        return sorted(name for name in ours.keys() | theirs.keys() if ours.get(name) != theirs.get(name))
