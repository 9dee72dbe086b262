"""Draws a field, or the mesh, of a section."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.colors import Colormap
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from panta_plot.bodies import (
    add_legend, fill_bodies, fill_obstacles, outline_bodies, palette, shade_intervals,
)
from panta_plot.raster import are_rectangles, rasterise
from panta_plot.section import Section, is_fraction
from panta_plot.surface import Surface, spread
from panta_plot.tables import Array

Limits = tuple[float, float]

LABELS = ("troubled", "level", "rank", "id")  # whole numbers that describe the mesh, void or not


@dataclass(frozen=True)
class Style:
    limits: Limits | None = None
    colormap: str | Colormap | None = None
    window: Array | None = None  # as Section.extent
    with_mesh: bool = False
    show_void: bool = False

    def values(self, section: Section, name: str) -> Array:
        return section.values(name, self.show_void or name in LABELS)

    def window_on(self, section: Section) -> Array:
        return section.extent() if self.window is None else self.window


def span(values: Array) -> Limits:
    finite = values[np.isfinite(values)]
    return (finite.min(), finite.max()) if finite.size else (np.nan, np.nan)


def varies(values: Array) -> bool:
    """By more than round-off."""
    low, high = span(values)
    return bool(high - low > 1e-12 * max(abs(low), abs(high)))


def has_both_signs(limits: Limits) -> bool:
    return min(-limits[0], limits[1]) > 0.2 * max(-limits[0], limits[1])


def limits_for(values: Array) -> Limits:
    """Symmetric about zero if both signs matter, and never empty."""
    low, high = np.nan_to_num(span(values))
    if not varies(values):
        margin = 0.05 * abs(low) or 1
        return low - margin, high + margin
    return (min(low, -high), max(-low, high)) if has_both_signs((low, high)) else (low, high)


def colours_for(values: Array, style: Style) -> dict[str, Any]:
    limits = style.limits or limits_for(values)
    return {"cmap": style.colormap or ("coolwarm" if has_both_signs(limits) else "viridis"), "clim": limits}


def paint(axes: Axes, section: Section, values: Array, style: Style) -> ScalarMappable:
    """If the void is NaN, the colours end at the surface."""
    colours, window = colours_for(values, style), style.window_on(section)
    if not np.isnan(values[section.is_void]).any() or section.is_void.all():
        shown = spread(section, values) if section.is_obstacle.any() else values
        return paint_cells(axes, section, shown, window, colours)
    cells = paint_cells(axes, section, spread(section, values), window, colours)
    cells.set_clip_path(Surface(section).inside(), axes.transData)
    return cells


def paint_cells(
    axes: Axes, section: Section, values: Array, window: Array, colours: dict[str, Any]
) -> ScalarMappable:
    if are_rectangles(section.vertices):
        image = rasterise(section.vertices, values, window)
        return axes.imshow(image, extent=window.ravel(), origin="lower", interpolation="nearest", **colours)
    shown = np.isfinite(values)
    cells = PolyCollection(section.vertices[shown], array=values[shown], antialiased=False, **colours)
    cells.set(linewidth=0, rasterized=True)
    return axes.add_collection(cells)


def outline_cells(axes: Axes, section: Section, style: Style, opacity: float) -> None:
    faces = section.faces()
    if section.dimension == 1:
        axes.vlines(np.unique(faces), 0, 1, transform=axes.get_xaxis_transform(), color="0.8", linewidth=0.4)
        return
    # Lines thin out as they crowd: their length over the window's is about the cells across, four times.
    window = style.window_on(section)
    inside = np.all((window[:, 0] <= faces[:, 0]) & (faces[:, 0] <= window[:, 1]), axis=1)
    crowding = np.linalg.norm(np.diff(faces[inside], axis=1), axis=2).sum() / np.ptp(window, axis=1).min()
    width = np.clip(60 / (1 + crowding), 0.12, 0.6)
    # A few long lines with gaps are drawn much sooner than many short ones.
    broken = np.concatenate([faces, np.full_like(faces[:, :1], np.nan)], axis=1)
    lines = [part.reshape(-1, 2) for part in np.array_split(broken, 1 + len(faces) // 2000)]
    axes.add_collection(LineCollection(lines, colors="black", linewidths=width, alpha=opacity))


def frame(axes: Axes, section: Section, style: Style) -> None:
    window = style.window_on(section)
    axes.set(xlim=window[0], xlabel=section.axis_names[0], title=section.caption)
    if section.dimension == 2:
        axes.set(ylim=window[1], ylabel=section.axis_names[1], aspect="equal")


def draw_profile(axes: Axes, section: Section, values: Array, limits: Limits | None) -> None:
    centres = section.vertices.mean(axis=(1, 2))
    order = np.argsort(centres)
    axes.plot(centres[order], values[order], color="tab:red", linewidth=1.2)
    low, high = limits or limits_for(values)
    axes.set_ylim(low - 0.04 * (high - low), high + 0.04 * (high - low))


def draw_colours(axes: Axes, section: Section, name: str, style: Style) -> None:
    width, height = np.ptp(style.window_on(section), axis=1)
    unit = 0.03 * max(1, height / width)
    axes.figure.colorbar(
        paint(axes, section, style.values(section, name), style), cax=axes.inset_axes([1 + unit, 0, unit, 1]),
        label=section.snapshot.label(name), ticks=MaxNLocator(integer=True) if name in LABELS else None,
    )


def draw_bodies(axes: Axes, section: Section, style: Style) -> None:
    """The cells' own colours show only where three meet, and no body has half."""
    colours = palette(section.snapshot)
    by_index = Style((-0.5, colours.N - 0.5), colours, style.window)
    paint(axes, section, section.values("material"), by_index)
    fill_bodies(axes, section)
    add_legend(axes, section.snapshot)


def draw_field(axes: Axes, section: Section, name: str, style: Style = Style()) -> None:
    has_bodies = bool(section.snapshot.bodies)
    if section.dimension == 1:
        draw_profile(axes, section, style.values(section, name), style.limits)
        axes.set(ylabel=section.snapshot.label(name))
        if has_bodies:
            shade_intervals(axes, section)
            add_legend(axes, section.snapshot)
    elif has_bodies and name == "material":
        draw_bodies(axes, section, style)
    else:
        draw_colours(axes, section, name, style)
        if not (is_fraction(name) or name in LABELS):
            fill_obstacles(axes, section)
    if section.dimension == 2 and (has_bodies or style.show_void):
        outline_bodies(axes, section)
    if style.with_mesh:
        outline_cells(axes, section, style, opacity=0.6)
    frame(axes, section, style)


def draw_mesh(axes: Axes, section: Section, style: Style) -> None:
    """In 1D, the widths of the cells. In 2D a body is shaded."""
    if section.dimension == 1:
        ends = np.sort(section.faces().ravel()).reshape(-1, 2)
        axes.plot(ends.mean(axis=1), np.ptp(ends, axis=1), "k.", markersize=3)
        axes.set(ylabel="cell width", ylim=(0, 1.1 * np.ptp(ends, axis=1).max()))
    else:
        if section.snapshot.bodies:
            draw_bodies(axes, section, style)
        elif section.is_void.any():
            paint(axes, section, np.where(section.is_void, np.nan, 0.3), Style((0, 1), "Blues", style.window))
        outline_cells(axes, section, style, opacity=1)
    frame(axes, section, style)


def axes_for(section: Section, style: Style) -> Axes:
    """On a new figure of the section's shape."""
    size = np.array([5.2, 3.2])
    if section.dimension == 2:
        sides = np.ptp(style.window_on(section), axis=1)
        size = np.maximum(sides * min(np.array([6.4, 4.6]) / sides), 1)
    width, height = size + (2.1, 1.1)
    # Fixed margins, so that the frames of an animation do not shift with their labels.
    figure = Figure(figsize=(width, height))
    return figure.add_axes((0.85 / width, 0.6 / height, size[0] / width, size[1] / height))
