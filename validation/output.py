"""The output folder of a run that has ended."""

import json
from pathlib import Path
from typing import Any

from panta_plot.folder import Folder
from panta_plot.snapshot import Snapshot

__all__ = ["Output", "Snapshot"]


class Output(Folder):
    def __init__(self, folder: Path) -> None:
        super().__init__(folder)
        self.summary: dict[str, Any] = json.loads((folder / "summary.json").read_text())

    def error(self, field: str, norm: str) -> float:
        return float(self.summary["errors"][field][norm])
