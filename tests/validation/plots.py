"""Draws the panels of a check into one PNG file."""

from pathlib import Path

import numpy as np
from matplotlib.axes import Axes

from panta_plot import curves
from panta_plot.fields import draw_field
from panta_plot.section import Section
from validation.figures import Convergence, Curve, Panel, Picture


def draw_convergence(axes: Axes, study: Convergence) -> None:
    ideal = study.errors[0] * (study.cells[0] / np.array(study.cells)) ** study.order
    axes.loglog(study.cells, ideal, "k--", linewidth=1, label=f"order {study.order}")
    axes.loglog(study.cells, study.errors, "o-", color="tab:red", label="Panta")
    axes.set_xticks(study.cells, map(str, study.cells))
    axes.set_xticks([], minor=True)
    axes.set(xlabel="cells per direction", ylabel=study.label)
    axes.legend()


def save(panels: list[Panel], title: str, path: Path) -> None:
    for axes, panel in zip(curves.panels(len(panels), title, size=(5.2, 4.2)), panels):
        match panel:
            case Curve():
                curves.draw_curve(axes, panel)
            case Convergence():
                draw_convergence(axes, panel)
            case Picture():
                draw_field(axes, Section(panel.output.snapshots()[panel.index]), panel.field)
    path.parent.mkdir(parents=True, exist_ok=True)
    axes.figure.savefig(path, dpi=110)
