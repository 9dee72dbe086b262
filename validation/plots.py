"""Draws the panels of a check into one PNG file."""

from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure

from validation.figures import Convergence, Curve, Panel, Picture

FEW_POINTS = 50  # a reference with fewer is drawn as markers


def draw_curve(axes: Axes, curve: Curve) -> None:
    if curve.reference is not None:
        style = "ko" if len(curve.reference[0]) < FEW_POINTS else "k-"
        axes.plot(*curve.reference, style, linewidth=1, markersize=4, label="reference")
    axes.plot(*curve.computed, color="tab:red", linewidth=1.2, alpha=0.85, label="Panta")
    axes.set(xlabel=curve.x_label, ylabel=curve.y_label)
    axes.legend()


def draw_convergence(axes: Axes, study: Convergence) -> None:
    ideal = study.errors[0] * (study.cells[0] / np.array(study.cells)) ** study.order
    axes.loglog(study.cells, ideal, "k--", linewidth=1, label=f"order {study.order}")
    axes.loglog(study.cells, study.errors, "o-", color="tab:red", label="Panta")
    axes.set_xticks(study.cells, map(str, study.cells))
    axes.set_xticks([], minor=True)
    axes.set(xlabel="cells per direction", ylabel=study.label)
    axes.legend()


def draw_picture(axes: Axes, picture: Picture) -> None:
    snapshot = picture.output.snapshots()[picture.index]
    values = snapshot.field(picture.field).squeeze()
    label = picture.field
    if values.ndim > 1:
        values, label = np.linalg.norm(values, axis=1), f"|{label}|"
    cells = PolyCollection(snapshot.polygons(), array=values, linewidths=0, antialiased=False)
    axes.add_collection(cells)
    axes.margins(0)
    axes.autoscale_view()
    axes.set(aspect="equal", xlabel="x", ylabel="y")
    axes.figure.colorbar(cells, cax=axes.inset_axes([1.03, 0, 0.04, 1]), label=label)


def save(panels: list[Panel], title: str, path: Path) -> None:
    columns = min(len(panels), 3 if len(panels) % 3 == 0 else 2)
    rows = -(-len(panels) // columns)
    figure = Figure(figsize=(5.2 * columns, 4.2 * rows), layout="constrained")
    figure.suptitle(title)
    for index, panel in enumerate(panels, start=1):
        axes = figure.add_subplot(rows, columns, index)
        match panel:
            case Curve():
                draw_curve(axes, panel)
            case Convergence():
                draw_convergence(axes, panel)
            case Picture():
                draw_picture(axes, panel)
    path.parent.mkdir(parents=True, exist_ok=True)
    figure.savefig(path, dpi=110)
