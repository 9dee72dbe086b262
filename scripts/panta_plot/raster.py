"""Turns rectangles into an image, far sooner than Matplotlib draws them one by one."""

from itertools import product

import numpy as np

from panta_plot.snapshot import Indices
from panta_plot.tables import Array

PIXELS = 2000  # along the longer side
SAMPLE = 0.5 - 1e-4 * np.pi  # where in a pixel; off its centre, on which faces would fall
ROUND_OFF = 1e-6  # of a width; a point that two levels share has the last bits of one


def are_rectangles(vertices: Array) -> bool:
    """Whether all polygons are upright rectangles that start at their lower left corner."""
    if vertices.shape[1] != 4:
        return False
    x, y = vertices.T
    widths, heights = x[2] - x[0], y[2] - y[0]
    return bool(np.all((np.abs(x[0] - x[3]) + np.abs(x[1] - x[2]) < ROUND_OFF * widths)
                       & (np.abs(y[0] - y[1]) + np.abs(y[2] - y[3]) < ROUND_OFF * heights)))


def number_pixels(boxes: Array, window: Array, shape: Indices) -> Indices:
    """The box at each pixel, or -1. Boxes go by number, lower or upper corner, and axis; none overlap."""
    shares = (boxes - window[:, 0]) / np.ptp(window, axis=1)
    ends = np.ceil(shares * shape - SAMPLE).clip(0, shape).astype(int)
    # Summed along all axes, ±n at the corners of box n give n inside it and 0 outside.
    numbers = np.arange(1, len(boxes) + 1)
    marks = np.zeros(shape + 1, dtype=np.int64)
    for corner in product((0, 1), repeat=len(shape)):
        place = tuple(ends[:, end, axis] for axis, end in enumerate(corner))
        np.add.at(marks, place, (-1) ** sum(corner) * numbers)
    for axis in range(len(shape)):
        marks.cumsum(axis=axis, out=marks)
    return (marks[tuple(map(slice, shape))] - 1).clip(-1, len(boxes) - 1)


def rasterise(rectangles: Array, values: Array, window: Array) -> Array:
    """The values by row and column; NaN where there is no rectangle."""
    size = np.ptp(window, axis=1)
    shape = np.ceil(PIXELS * size / size.max()).astype(int)
    return np.append(values, np.nan)[number_pixels(rectangles[:, [0, 2]], window, shape).T]
