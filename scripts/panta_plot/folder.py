"""The files in the output folder of a run, which may be under way."""

import json
import re
from collections.abc import Iterable
from functools import cached_property
from pathlib import Path
from typing import Any

from panta_plot.snapshot import Mirrored, Snapshot
from panta_plot.tables import Table, read_table

NUMBERED = re.compile(r"(.+)_(\d{4,})")


def numbered(paths: Iterable[Path], name: str) -> dict[int, Path]:
    """Those called <name>_<number>, in the order of their numbers."""
    matches = ((NUMBERED.fullmatch(path.stem), path) for path in paths)
    return dict(sorted((int(match[2]), path) for match, path in matches if match and match[1] == name))


class Folder:
    def __init__(self, folder: Path | str) -> None:
        self.folder = Path(folder)

    @cached_property
    def summary(self) -> dict[str, Any]:
        """Of the last job, once it has ended."""
        return json.loads((self.folder / "summary.json").read_text())

    def _section_of_case(self, key: str) -> str:
        """As Panta writes it: the key's line, and the indented ones below."""
        case = self.folder / "case.yaml"
        text = case.read_text(errors="replace") if case.exists() else ""
        section = re.search(rf"^{key}:.*(\n .*)*", text, re.MULTILINE)
        return section[0] if section else ""

    def has_free_surface(self) -> bool:
        return bool(self._section_of_case("free_surface"))

    def floor(self) -> float:
        """The α of the void."""
        found = re.search(r"floor: ([\d.e+-]+)", self._section_of_case("free_surface"))
        return float(found[1]) if found else 0

    def material_names(self) -> list[str]:
        """In the order in which they are counted; none in a case with one `material`."""
        return self._names_in("materials")

    def is_axisymmetric(self) -> bool:
        return "geometry: axisymmetric" in self._section_of_case("domain")

    def obstacle_names(self) -> list[str]:
        return self._names_in("obstacles")

    def integral_names(self) -> list[str]:
        """The columns of the history that the case has asked for."""
        section = re.search(r"^  integrals:.*(\n   .*)*", self._section_of_case("output"), re.MULTILINE)
        text = re.sub(r'\{of: .*?over: "[^"]*"\}', "", section[0]) if section else ""
        return re.findall(r'[{\s]"?(\w+)"?: ', text.removeprefix("  integrals:"))

    def _names_in(self, key: str) -> list[str]:
        return re.findall(r'^  "?([\w-]+)"?:', self._section_of_case(key), re.MULTILINE)

    def _numbered_names(self, folder: str) -> list[str]:
        matches = (NUMBERED.fullmatch(path.stem) for path in self.folder.glob(f"{folder}/*.csv"))
        return sorted({match[1] for match in matches if match})

    def history(self) -> Table:
        return read_table(self.folder / "history.csv", growing=True)

    def probe_names(self) -> list[str]:
        return sorted(path.stem for path in self.folder.glob("probes/*.csv"))

    def probe(self, name: str) -> Table:
        return read_table(self.folder / "probes" / f"{name}.csv", growing=True)

    def tracer_names(self) -> list[str]:
        return sorted(path.stem for path in self.folder.glob("tracers/*.csv"))

    def tracer(self, name: str) -> Table:
        return read_table(self.folder / "tracers" / f"{name}.csv", growing=True)

    def line_names(self) -> list[str]:
        return self._numbered_names("lines")

    def line_files(self, name: str) -> dict[int, Path]:
        """By the number of the output."""
        return numbered(self.folder.glob("lines/*.csv"), name)

    def line(self, name: str, index: int = -1) -> Table:
        """The samples along a line at one of the output times; by default the last."""
        return read_table(list(self.line_files(name).values())[index])

    def surface_names(self) -> list[str]:
        return self._numbered_names("surfaces")

    def surface_files(self, name: str) -> dict[int, Path]:
        """By the number of the output."""
        return numbered(self.folder.glob("surfaces/*.csv"), name)

    def surface(self, name: str, index: int = -1) -> Table:
        """A row for each piece of a body's surface at one of the output times; by default the last."""
        return read_table(list(self.surface_files(name).values())[index], least_rows=0)

    def fragment_files(self) -> dict[int, Path]:
        """By the number of the output."""
        return numbered(self.folder.glob("fragments/*.csv"), "fragments")

    def fragments(self, index: int = -1) -> Table:
        """A row for each at one of the output times; by default the last."""
        return read_table(list(self.fragment_files().values())[index], least_rows=0)

    def snapshot_files(self) -> dict[int, Path]:
        """By the number of the output."""
        return numbered(self.folder.glob("snapshots/*.hdf"), "snapshot")

    def snapshots(self, mirrored: bool = False) -> list[Snapshot]:
        kind, obstacles = Mirrored if mirrored else Snapshot, self.obstacle_names()
        return [kind(path, obstacles) for path in self.snapshot_files().values()]

    def checkpoints(self) -> list[Path]:
        """Oldest first."""
        return list(numbered(self.folder.glob("checkpoints/*.h5"), "checkpoint").values())
