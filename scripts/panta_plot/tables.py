"""CSV files of numbers: Panta's own, and reference data."""

from pathlib import Path

import numpy as np
import numpy.typing as npt

from panta_plot import BadInput

Array = npt.NDArray[np.float64]
Table = dict[str, Array]


def read_table(path: Path, growing: bool = False, least_rows: int = 1) -> Table:
    """The columns by name. Lines that begin with # are comments. A growing file may end within a row."""
    try:
        text = path.read_text(encoding="utf-8-sig", errors="replace")
    except OSError as error:
        raise BadInput(f"cannot read {path}: {error.strerror}") from error
    if growing:
        text = text[:text.rfind("\n") + 1]
    lines = [line for line in text.splitlines() if line.strip() and not line.startswith("#")]
    if len(lines) < 1 + least_rows:
        raise BadInput(f"{path} needs a line of column names and at least one row of numbers")
    names = [name.strip(' "') for name in lines[0].split(",")]
    if len(lines) == 1:
        return {name: np.empty(0) for name in names}
    try:
        values = np.loadtxt(lines[1:], delimiter=",", ndmin=2)
    except ValueError as error:
        raise BadInput(f"{path} is not a table of numbers between commas: {error}") from error
    if values.shape[1] != len(names):
        raise BadInput(f"{path} has {len(names)} column names, but {values.shape[1]} columns")
    return dict(zip(names, values.T))
