"""A field at every output time, as a GIF."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from PIL import Image

from panta_plot.fields import Style, axes_for, draw_field, limits_for, span
from panta_plot.section import Plane, Section
from panta_plot.snapshot import Snapshot


def common_style(snapshots: list[Snapshot], plane: Plane, name: str, style: Style) -> Style:
    """With a scale and a window that hold every frame."""
    spans, extents = [], []
    for snapshot in snapshots:
        section = Section(snapshot, plane)
        spans.append(span(style.values(section, name)))
        extents.append(style.window_on(section))
    window = np.column_stack([np.min(extents, axis=0)[:, 0], np.max(extents, axis=0)[:, 1]])
    return replace(style, limits=style.limits or limits_for(np.array(spans)), window=window)


def frames(
    snapshots: list[Snapshot], plane: Plane, name: str, style: Style, dpi: int
) -> Iterator[Image.Image]:
    for snapshot in snapshots:
        section = Section(snapshot, plane)
        axes = axes_for(section, style)
        draw_field(axes, section, name, style)
        axes.figure.set_dpi(dpi)
        pixels, size = FigureCanvasAgg(axes.figure).print_to_buffer()
        yield Image.frombytes("RGBA", size, pixels).convert("RGB")


def animate(
    snapshots: list[Snapshot], plane: Plane, name: str, style: Style, path: Path, *, dpi: int, fps: float
) -> None:
    plane = plane.through(snapshots[0])
    images = frames(snapshots, plane, name, common_style(snapshots, plane, name, style), dpi)
    next(images).save(path, save_all=True, append_images=images, duration=1000 / fps, loop=0)
