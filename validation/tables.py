"""CSV files of numbers: Panta's own, and the reference data."""

from pathlib import Path

import numpy as np
import numpy.typing as npt

Array = npt.NDArray[np.float64]
Table = dict[str, Array]


def read_table(path: Path) -> Table:
    """The columns by name. Lines that begin with # are comments."""
    header, *rows = [line for line in path.read_text().splitlines() if not line.startswith("#")]
    values = np.loadtxt(rows, delimiter=",", ndmin=2)
    return dict(zip(header.split(","), values.T, strict=True))


def reference(name: str) -> Table:
    return read_table(Path(__file__).parent / "reference" / f"{name}.csv")


def reference_row(name: str, **key: int) -> dict[str, float]:
    """The one row of a reference table that has the given values."""
    table = reference(name)
    (row,) = np.flatnonzero(np.all([table[column] == value for column, value in key.items()], axis=0))
    return {column: float(values[row]) for column, values in table.items()}
