"""The table of results: printed as they come, and kept as Markdown and JSON."""

import json
import math
import textwrap
from dataclasses import asdict
from pathlib import Path

from validation.results import Result

HEADER = ("check", "quantity", "measured", "target", "result")


def columns(check: str, result: Result) -> tuple[str, ...]:
    return check, result.quantity, f"{result.value:.5g}", result.target, result.verdict


def print_row(row: tuple[str, ...]) -> None:
    print("{:<32} {:<48} {:>11}  {:<20} {}".format(*row), flush=True)


class Report:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.rows: list[tuple[str, Result]] = []
        folder.mkdir(parents=True, exist_ok=True)
        print_row(HEADER)

    def add(self, check: str, result: Result) -> None:
        """Writes the files anew, so that an interrupted suite leaves what it has found."""
        self.rows.append((check, result))
        print_row(columns(check, result))
        if result.detail:
            print(textwrap.indent(result.detail, "    "), flush=True)
        (self.folder / "results.md").write_text(self._markdown())
        (self.folder / "results.json").write_text(self._json())

    def missed_checks(self) -> list[str]:
        return list(dict.fromkeys(check for check, result in self.rows if not result.passed))

    def _markdown(self) -> str:
        rows = [HEADER, ("---",) * len(HEADER), *(columns(*row) for row in self.rows)]
        return "".join(f"| {' | '.join(row)} |\n" for row in rows)

    def _json(self) -> str:
        entries = [
            {"check": check, **asdict(result), "value": result.value if math.isfinite(result.value) else None}
            for check, result in self.rows
        ]
        return json.dumps(entries, indent=1) + "\n"
