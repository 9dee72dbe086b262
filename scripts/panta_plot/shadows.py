"""Pictures as a laboratory takes them: schlieren, and a radiograph."""

from itertools import product

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import LogNorm

from panta_plot import BadInput
from panta_plot.bodies import fill_obstacles, outline_bodies
from panta_plot.fields import Style, axes_for, frame, paint, paint_cells
from panta_plot.folder import Folder
from panta_plot.raster import SAMPLE
from panta_plot.section import Plane, Section
from panta_plot.snapshot import Snapshot
from panta_plot.tables import Array

SCHLIEREN_CONTRAST = 15  # the k of exp(−k |∇ρ|/max |∇ρ|)
DECADES = 4  # of a radiograph's scale
PIXELS = 900  # along its longer side


def draw_schlieren(section: Section, style: Style) -> Axes:
    """The upper end of the style's limits stands for the greatest gradient."""
    gradient = style.values(section, "schlieren")
    steepest = style.limits[1] if style.limits else np.nan_to_num(gradient).max()
    shade = np.exp(-SCHLIEREN_CONTRAST * gradient / (steepest or 1))
    axes = axes_for(section, style)
    paint(axes, section, shade, Style((0, 1), style.colormap or "gray", style.window))
    fill_obstacles(axes, section)
    if section.snapshot.bodies or section.is_void.any():
        outline_bodies(axes, section)
    frame(axes, section, style)
    return axes


def volumes_of(run: Folder, snapshot: Snapshot) -> Array:
    corners = snapshot.points()[snapshot.corners(), : snapshot.dimension]
    if "id" in snapshot.arrays:  # polygons, by the shoelace formula
        return np.cross(corners, np.roll(corners, -1, axis=1)).sum(axis=1) / 2
    rings = 2 * np.pi * corners[:, :, 1].mean(axis=1) if run.is_axisymmetric() else 1
    return np.prod(np.ptp(corners, axis=1), axis=1) * rings


def mass_in_volume(run: Folder, snapshot: Snapshot) -> Array:
    """Of all materials, however little of a cell they fill.

    A snapshot has the density of the largest body in each cell. The others count with their mean density.
    """
    materials = snapshot.bodies[: len(snapshot.bodies) - len(snapshot.obstacles)]
    density = snapshot.scalar("density")
    if len(materials) == 1:
        return density * snapshot.scalar(f"alpha_{materials[0]}")
    if not materials:
        floor = run.floor()
        alpha = snapshot.scalar("alpha") if "alpha" in snapshot.arrays or floor else np.ones_like(density)
        return density * np.maximum(alpha - floor, 0) / (1 - 2 * floor)
    history, volumes = run.history(), volumes_of(run, snapshot)
    fractions = np.array([snapshot.scalar(f"alpha_{name}") for name in materials])
    masses = [np.interp(snapshot.time, history["time"], history[f"mass_{name}"]) for name in materials]
    means = masses / np.maximum(fractions @ volumes, np.finfo(float).tiny)
    is_largest = np.arange(len(materials))[:, None] == fractions.argmax(axis=0)
    return (fractions * np.where(is_largest, density, means[:, None])).sum(axis=0)


def add_boxes(boxes: Array, values: Array, window: Array) -> Array:
    """The sum of the values of the rectangles over each pixel, by row and column."""
    size = np.ptp(window, axis=1)
    shape = np.ceil(PIXELS * size / size.max()).astype(int)
    ends = np.ceil((boxes - window[:, 0]) / size * shape - SAMPLE).clip(0, shape).astype(int)
    marks = np.zeros(shape + 1)
    for i, j in product((0, 1), repeat=2):
        np.add.at(marks, (ends[:, i, 0], ends[:, j, 1]), (-1) ** (i + j) * values)
    return marks.cumsum(axis=0).cumsum(axis=1)[:-1, :-1].T


def radiograph(run: Folder, snapshot: Snapshot, axis: int = 2) -> tuple[Array, Array]:
    """The mass on a unit area, seen along an axis in 3D, or across that of an axisymmetric run.

    Gives the image by row and column, and the least and greatest coordinate of its columns and of its rows.
    """
    boxes, density = np.stack(snapshot.boxes(), axis=1), mass_in_volume(run, snapshot)
    seen = boxes[:, :, [d for d in range(3) if d != axis]]
    window = np.column_stack([seen.min(axis=(0, 1)), seen.max(axis=(0, 1))])
    if snapshot.dimension == 3:
        return add_boxes(seen, density * np.ptp(boxes[:, :, axis], axis=1), window), window
    window[1, 0] = 0
    rings = add_boxes(seen, density, window)
    radii = np.linspace(0, window[1, 1], len(rings) + 1)
    heights = (radii[:-1] + radii[1:]) / 2
    chords = 2 * np.sqrt(np.maximum(radii**2 - heights[:, None] ** 2, 0))
    half = np.diff(chords, axis=1) @ rings  # Abel's transform
    window[1, 0] = -window[1, 1]
    return np.concatenate([half[::-1], half]), window


def draw_radiograph(run: Folder, snapshot: Snapshot, plane: Plane, style: Style) -> Axes:
    """A planar 2D run has no depth, and shows the mass in a unit volume."""
    section = Section(snapshot, Plane(plane.axis))
    is_planar = snapshot.dimension == 2 and not run.is_axisymmetric()
    if is_planar:
        values, window = mass_in_volume(run, snapshot), section.extent()
    else:
        values, window = radiograph(run, snapshot, plane.axis)
    low, high = style.limits or (values.max() / 10**DECADES, values.max())
    if low <= 0:
        raise BadInput("a radiograph has a logarithmic scale, and needs some mass and a --range above 0")
    style = Style(window=window if style.window is None else style.window, colormap=style.colormap)
    axes = axes_for(section, style)
    colours = {"cmap": style.colormap or "gray_r", "norm": LogNorm(low, high)}
    values = np.maximum(values, low)
    if is_planar:
        image = paint_cells(axes, section, values, style.window_on(section), colours)
    else:
        image = axes.imshow(values, extent=window.ravel(), origin="lower", **colours)
    label = "mass in a unit volume" if is_planar else "mass on a unit area"
    axes.figure.colorbar(image, cax=axes.inset_axes([1.03, 0, 0.03, 1]), label=label)
    frame(axes, section, style)
    axes.set_title(f"t = {snapshot.time:.6g}")
    return axes
