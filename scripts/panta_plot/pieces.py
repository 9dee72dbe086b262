"""Draws the tables that have a row for each piece: surfaces, fragments, and lines of tracers."""

import numpy as np
from matplotlib.figure import Figure

from panta_plot.curves import columns_of, panels
from panta_plot.fields import varies
from panta_plot.section import AXES
from panta_plot.tables import Table

MOST_PATHS = 200  # of a grid of tracers


def draw_surface(table: Table, fields: list[str], title: str) -> Figure:
    """Against the coordinate along which it reaches furthest. Pieces come in no order, so each is a dot."""
    along = max(AXES, key=lambda axis: round(np.ptp(table[axis]) / (np.ptp(table["x"]) or 1), 1))
    names = [column for field in fields for column in columns_of(table, field)]
    sizes = 12 * np.minimum(table["area"] / np.median(table["area"]), 1)  # slivers matter little
    for axes, name in zip(panels(len(names), title), names):
        axes.scatter(table[along], table[name], s=sizes, color="tab:red", linewidths=0)
        axes.set(xlabel=along, ylabel=name)
    return axes.figure


def draw_fragments(table: Table, bodies: list[str], title: str) -> Figure:
    """How many are at least as heavy as each mass, and how fast each is."""
    sizes, speeds = panels(2, title)
    speed = np.linalg.norm([table[f"velocity_{axis}"] for axis in AXES], axis=0)
    for body in np.unique(table["body"]).astype(int):
        own = table["body"] == body
        mass, label = table["mass"][own], bodies[body] if bodies else None
        ranks = np.arange(1, len(mass) + 1)
        sizes.loglog(np.sort(mass)[::-1], ranks, ".-", drawstyle="steps-post", label=label)
        speeds.semilogx(mass, speed[own], ".")
    sizes.set(xlabel="mass", ylabel="fragments of at least this mass")
    speeds.set(xlabel="mass", ylabel="speed")
    if len(bodies) > 1:
        sizes.legend()
    return sizes.figure


def draw_tracers(table: Table, fields: list[str], title: str) -> Figure:
    """A curve against time for each."""
    names = [column for field in fields for column in columns_of(table, field)]
    names = [name for name in names if varies(table[name])] or names[:1]
    indices = np.unique(table["index"])
    for axes, name in zip(panels(len(names), title), names):
        for index in indices[:: 1 + len(indices) // MOST_PATHS]:
            own = table["index"] == index
            axes.plot(table["time"][own], table[name][own], linewidth=0.8)
        axes.set(xlabel="time", ylabel=name)
    return axes.figure
