"""Turns rectangles into an image, far sooner than Matplotlib draws them one by one."""

import numpy as np

from panta_plot.tables import Array

PIXELS = 2000  # along the longer side
SAMPLE = 0.5 - 1e-4 * np.pi  # where in a pixel; off its centre, on which faces would fall


def are_rectangles(vertices: Array) -> bool:
    """Whether all polygons are upright rectangles that start at their lower left corner."""
    if vertices.shape[1] != 4:
        return False
    x, y = vertices.T
    return bool(np.all((x[0] == x[3]) & (x[1] == x[2]) & (y[0] == y[1]) & (y[2] == y[3])
                       & (x[0] < x[2]) & (y[0] < y[2])))


def rasterise(rectangles: Array, values: Array, window: Array) -> Array:
    """The values by row and column; NaN where there is no rectangle. Rectangles must not overlap."""
    size = np.ptp(window, axis=1)
    shape = np.ceil(PIXELS * size / size.max()).astype(int)
    (left, bottom), (right, top) = (
        np.ceil((rectangles[:, corner] - window[:, 0]) / size * shape - SAMPLE).clip(0, shape).astype(int).T
        for corner in (0, 2)
    )
    # Summed along both axes, ±n at the corners of rectangle n give n inside it and 0 outside.
    numbers = np.arange(1, len(values) + 1)
    marks = np.zeros(shape[::-1] + 1, dtype=np.int64)
    for row, column, sign in ((bottom, left, 1), (bottom, right, -1), (top, left, -1), (top, right, 1)):
        np.add.at(marks, (row, column), sign * numbers)
    return np.append(np.nan, values).take(marks.cumsum(axis=0).cumsum(axis=1)[:-1, :-1], mode="clip")
