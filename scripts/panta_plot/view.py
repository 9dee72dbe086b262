"""Draws the bodies of a 3D snapshot as shaded surfaces."""

from importlib.util import find_spec
from itertools import product

import numpy as np
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import Normalize
from matplotlib.figure import Figure
from mpl_toolkits.mplot3d.art3d import Poly3DCollection

from panta_plot import BadInput
from panta_plot.bodies import add_legend, palette
from panta_plot.fields import Style, colours_for
from panta_plot.raster import number_pixels
from panta_plot.section import FAR_CORNER, SURFACE_ALPHA
from panta_plot.snapshot import Indices, Snapshot
from panta_plot.tables import Array

Camera = tuple[float, float]  # elevation and azimuth, in degrees

MOST_VOXELS = 200  # along a body's longest side
BLUR = 0.6  # in widths of a cell at the surface; it removes the terraces of a sharp fraction
TRACE = 0.05  # a lower fraction counts as none
AMBIENT = 0.35  # the brightness of a face that is turned from the light
LIGHT_FROM_CAMERA = (25, -30)


def is_available() -> bool:
    return find_spec("skimage") is not None


def voxels_of(boxes: Array, fraction: Array) -> tuple[Indices, Array, Array]:
    """For equal voxels around the body: the cell of each, their lower corner and their widths."""
    body = boxes[fraction > TRACE]
    widths = body[:, 1] - body[:, 0]
    window = np.column_stack([
        np.maximum((body[:, 0] - widths).min(axis=0), boxes[:, 0].min(axis=0)),
        np.minimum((body[:, 1] + widths).max(axis=0), boxes[:, 1].max(axis=0)),
    ])
    size = np.ptp(window, axis=1)
    shape = np.rint(size / np.maximum(widths.min(axis=0), size.max() / MOST_VOXELS)).clip(1).astype(int)
    return number_pixels(boxes, window, shape), window[:, 0], size / shape


def triangulate(boxes: Array, fraction: Array) -> tuple[Array, Array, Indices]:
    """The triangles of a body's closed surface, their outward normals, and the cell behind each."""
    from skimage.filters import gaussian  # here, since the other pictures do without it
    from skimage.measure import marching_cubes

    nothing = np.empty((0, 3, 3)), np.empty((0, 3)), np.empty(0, dtype=np.int64)
    if fraction.max() <= SURFACE_ALPHA:
        return nothing
    cells, origin, step = voxels_of(boxes, fraction)
    cut = boxes[(fraction > TRACE) & (fraction < 1 - TRACE)]
    widths = np.median(cut[:, 1] - cut[:, 0], axis=0) if len(cut) else step
    blurred = gaussian(fraction[cells], BLUR * widths / step, mode="nearest")
    # A thin body would vanish in the blur. The padding closes the surface at the sides of the domain.
    volume = np.pad(blurred if blurred.max() > SURFACE_ALPHA else fraction[cells], 1)
    if volume.max() <= SURFACE_ALPHA:
        return nothing
    points, corners, normals, _ = marching_cubes(volume, SURFACE_ALPHA)
    normals = normals[corners].sum(axis=1) / step
    normals /= np.linalg.norm(normals, axis=1, keepdims=True).clip(np.finfo(float).tiny)
    first = np.floor(points[corners].mean(axis=1)).astype(int) - 1
    last = np.array(cells.shape) - 1
    around = np.array([cells[tuple((first + shift).clip(0, last).T)] for shift in product((0, 1), repeat=3)])
    behind = around[fraction[around].argmax(axis=0), np.arange(len(corners))]
    return origin + (points[corners] - 0.5) * step, normals, behind


def direction(angles: Array) -> Array:
    elevation, azimuth = np.radians(angles)
    return np.array([*np.cos(elevation) * np.array([np.cos(azimuth), np.sin(azimuth)]), np.sin(elevation)])


def colour_by_field(axes: Axes, values: Array, label: str, style: Style) -> Array:
    colours = colours_for(values, style)
    scale = ScalarMappable(Normalize(*colours["clim"]), colours["cmap"])
    axes.figure.colorbar(scale, ax=axes, label=label, shrink=0.6, pad=0.1)
    return scale.to_rgba(values)[:, :3]


def frame(axes: Axes, triangles: Array, camera: Camera) -> None:
    lower, upper = triangles.min(axis=(0, 1)), triangles.max(axis=(0, 1))
    for axis, low, high in zip("xyz", lower, upper):
        axes.set(**{f"{axis}lim": (low, high), f"{axis}label": axis})
        axes.locator_params(axis=axis, nbins=max(2, round(6 * (high - low) / (upper - lower).max())))
    axes.set_box_aspect(upper - lower, zoom=0.9)
    axes.view_init(*camera)


def draw_view(snapshot: Snapshot, field: str, style: Style, camera: Camera) -> Figure:
    """If `field` is empty, in the bodies' own colours."""
    boxes = snapshot.points()[snapshot.corners()[:, [0, FAR_CORNER]]]
    surfaces = [triangulate(boxes, snapshot.scalar(name)) for name in snapshot.fractions]
    triangles, normals, cells = (np.concatenate(parts) for parts in zip(*surfaces))
    if not len(triangles):
        raise BadInput(f"no body of {snapshot.path} fills half a cell, so there is no surface to draw")
    axes = Figure(figsize=(7.5, 5.5), layout="constrained").add_subplot(projection="3d", proj_type="ortho")
    if field in ("", "material"):
        colours = np.repeat(palette(snapshot).colors, [len(each[0]) for each in surfaces], axis=0)
        if snapshot.bodies:
            add_legend(axes, snapshot, left=1.1)
    else:
        colours = colour_by_field(axes, snapshot.scalar(field)[cells], snapshot.label(field), style)
    lit = (normals @ direction(np.add(camera, LIGHT_FROM_CAMERA))).clip(0)
    shaded = colours * (AMBIENT + (1 - AMBIENT) * lit[:, None])
    faces = Poly3DCollection(triangles, facecolors=shaded, linewidths=0, antialiased=False, rasterized=True)
    axes.add_collection3d(faces)
    axes.set_title(f"t = {snapshot.time:.6g}")
    frame(axes, triangles, camera)
    return axes.figure
