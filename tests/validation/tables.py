"""The reference data."""

from pathlib import Path

import numpy as np

from panta_plot.tables import Array, Table, read_table

__all__ = ["Array", "Table", "read_table", "reference", "reference_row"]


def reference(name: str) -> Table:
    return read_table(Path(__file__).parent / "reference" / f"{name}.csv")


def reference_row(name: str, **key: int) -> dict[str, float]:
    """The one row of a reference table that has the given values."""
    table = reference(name)
    (row,) = np.flatnonzero(np.all([table[column] == value for column, value in key.items()], axis=0))
    return {column: float(values[row]) for column, values in table.items()}
