"""Compares two output folders, to the bit."""

import json
from pathlib import Path

import h5py
import numpy as np

from panta_plot.folder import Folder


def datasets(path: Path) -> dict[str, np.ndarray]:
    found = {}

    def note(name: str, item: h5py.HLObject) -> None:
        if isinstance(item, h5py.Dataset):
            found[name] = item[()]

    with h5py.File(path, "r") as file:
        file.visititems(note)
    return found


def bits(folder: Path) -> dict[str, object]:
    """All that must depend on neither the rank count nor a restart."""
    found: dict[str, object] = {"last checkpoint": Folder(folder).checkpoints()[-1].read_bytes()}
    for path in filter(Path.is_file, folder.rglob("*")):
        name = str(path.relative_to(folder))
        if name.endswith(".hdf"):
            for table, values in datasets(path).items():
                if not table.endswith("/rank"):
                    found[f"{name}/{table}"] = values.tobytes()
        elif not name.endswith((".h5", ".unused", "case.yaml", "summary.json")):
            found[name] = path.read_bytes()
    summary = json.loads((folder / "summary.json").read_text())
    return found | {key: summary[key] for key in summary.keys() - {"ranks", "imbalance", "seconds", "job"}}


def differences(first: Path, second: Path) -> list[str]:
    ours, theirs = bits(first), bits(second)
    return sorted(name for name in ours.keys() | theirs.keys() if ours.get(name) != theirs.get(name))
