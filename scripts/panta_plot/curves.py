"""Draws the columns of a table: a line, a probe, a tracer or the history."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from panta_plot import BadInput
from panta_plot.fields import varies
from panta_plot.section import AXES, SURFACE_ALPHA, is_fraction
from panta_plot.tables import Array, Table, read_table

FEW_POINTS = 50  # a reference with fewer is drawn as markers


@dataclass(frozen=True)
class Curve:
    """Panta's values along a line, with the reference if there is one."""

    x_label: str
    y_label: str
    computed: tuple[Array, Array]
    reference: tuple[Array, Array] | None = None


def abscissa(table: Table) -> tuple[str, Array]:
    """Of a line, its coordinate, or the distance from its start if it is oblique. Else the first column."""
    if next(iter(table)) == "time" or not set(AXES) <= set(table):
        return next(iter(table.items()))
    moving = [axis for axis in AXES if varies(table[axis])]
    if len(moving) == 1:
        return moving[0], table[moving[0]]
    return "distance", np.linalg.norm([table[axis] - table[axis][0] for axis in AXES], axis=0)


def read_reference(path: Path, columns: dict[str, str]) -> Table:
    """`columns` names the column for each field whose own name it does not bear."""
    table = read_table(path)
    for column in columns.values():
        if column not in table:
            raise BadInput(f"{path} has no column '{column}'. It has {', '.join(table)}")
    return table | {field: table[column] for field, column in columns.items()}


def columns_of(table: Table, field: str) -> list[str]:
    """A vector or tensor stands for those of its components that are not zero."""
    if field in table:
        return [field]
    components = [name for name in table if name.rstrip(f"{AXES}123") == f"{field}_"]
    if not components:
        raise BadInput(f"there is no column '{field}'. There are {', '.join(table)}")
    largest = max(np.abs(table[name]).max() for name in components)
    return [name for name in components if np.abs(table[name]).max() > 1e-10 * largest] or components[:1]


def curves_of(table: Table, fields: list[str], reference: Table | None, show_void: bool) -> list[Curve]:
    label, x = abscissa(table)
    curves = []
    for name in (column for field in fields for column in columns_of(table, field)):
        y = table[name]
        if "alpha" in table and not is_fraction(name) and not show_void:
            y = np.where(table["alpha"] < SURFACE_ALPHA, np.nan, y)
        expected = (abscissa(reference)[1], reference[name]) if reference and name in reference else None
        curves.append(Curve(label, name, (x, y), expected))
    return curves


def draw_curve(axes: Axes, curve: Curve) -> None:
    if curve.reference is not None:
        style = "ko" if len(curve.reference[0]) < FEW_POINTS else "k-"
        axes.plot(*curve.reference, style, linewidth=1, markersize=4, label="reference")
    style = "-" if len(curve.computed[0]) > 1 else "o"
    axes.plot(*curve.computed, style, color="tab:red", linewidth=1.2, alpha=0.85, label="Panta")
    axes.set(xlabel=curve.x_label, ylabel=curve.y_label)
    axes.locator_params(axis="x", nbins=5)  # or long numbers touch
    if curve.reference is not None:
        axes.legend()


def panels(count: int, title: str, size: tuple[float, float] = (4.4, 3.2)) -> list[Axes]:
    """On a new figure; `size` is that of each, in inches."""
    columns = min(count, 2 if count == 4 else 3)
    rows = -(-count // columns)
    figure = Figure(figsize=(size[0] * columns, size[1] * rows), layout="constrained")
    figure.suptitle(title)
    return [figure.add_subplot(rows, columns, index + 1) for index in range(count)]


def figure_of(curves: list[Curve], title: str) -> Figure:
    for axes, curve in zip(panels(len(curves), title), curves):
        draw_curve(axes, curve)
    return axes.figure
