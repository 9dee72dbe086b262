"""Draws the bodies of a section, each in its own colour."""

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.colors import ListedColormap
from matplotlib.patches import Patch, PathPatch

from panta_plot.section import Section
from panta_plot.snapshot import Snapshot
from panta_plot.surface import Surface

OBSTACLE_GREY = (0.6, 0.6, 0.6)


def palette(snapshot: Snapshot) -> ListedColormap:
    """A colour for each body, by its index."""
    colours = matplotlib.colormaps["tab20"].colors
    colours = [*colours[::2], *colours[1::2]]  # the strong ones first
    materials = range(len(snapshot.fractions) - len(snapshot.obstacles))
    greys = [OBSTACLE_GREY] * len(snapshot.obstacles)
    return ListedColormap([colours[index % len(colours)] for index in materials] + greys)


def add_legend(axes: Axes, snapshot: Snapshot, left: float = 1.01) -> None:
    patches = [Patch(color=colour) for colour in palette(snapshot).colors]
    axes.legend(patches, snapshot.bodies, loc="upper left", bbox_to_anchor=(left, 1), frameon=False)


def fill_bodies(axes: Axes, section: Section) -> None:
    for name, colour in zip(section.snapshot.fractions, palette(section.snapshot).colors):
        axes.add_artist(PathPatch(Surface(section, name).inside(), facecolor=colour, linewidth=0))


def fill_obstacles(axes: Axes, section: Section) -> None:
    for name in section.snapshot.obstacles:
        inside = Surface(section, f"alpha_{name}").inside()
        axes.add_artist(PathPatch(inside, facecolor=OBSTACLE_GREY, linewidth=0))


def outline_bodies(axes: Axes, section: Section) -> None:
    lines = [line for name in section.snapshot.fractions for line in Surface(section, name).outline()]
    axes.add_collection(LineCollection(lines, colors="black", linewidths=0.7))


def shade_intervals(axes: Axes, section: Section) -> None:
    """In 1D, behind the curve."""
    order = np.argsort(section.centres().ravel())
    ends, material = section.vertices[order].ravel(), section.values("material")[order].repeat(2)
    for index, colour in enumerate(palette(section.snapshot).colors):
        axes.fill_between(ends, 0, 1, where=material == index, transform=axes.get_xaxis_transform(),
                          color=colour, alpha=0.3, linewidth=0)
