"""The geometry behind the pictures: outlines, slices, the void, and the pixels."""

from pathlib import Path

import h5py
import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg

from panta_plot.fields import Style, axes_for, draw_field
from panta_plot.section import Plane, Section
from panta_plot.snapshot import Snapshot
from support.runner import Runner, settings
from validation import PARAMS

# A triangle, a pentagon and a quadrilateral that tile the box [0, 2] × [0, 1].
POLYGONS = [
    [(0, 0), (0.5, 0), (0, 0.5)],
    [(0.5, 0), (1, 0), (1.2, 1), (0, 1), (0, 0.5)],
    [(1, 0), (2, 0), (2, 1), (1.2, 1)],
]


def polygon_snapshot(path: Path, in_triangles: bool) -> Snapshot:
    cells = [
        (number, part)
        for number, polygon in enumerate(map(np.array, POLYGONS))
        for part in (
            [[polygon.mean(axis=0), a, b] for a, b in zip(polygon, np.roll(polygon, -1, axis=0))]
            if in_triangles else [polygon]
        )
    ]
    numbers, points = np.array([number for number, _ in cells]), np.concatenate([part for _, part in cells])
    with h5py.File(path, "w") as file:
        file.attrs["time"] = 0.5
        file["VTKHDF/Points"] = np.pad(points, ((0, 0), (0, 1)))
        file["VTKHDF/Connectivity"] = np.arange(len(points))
        file["VTKHDF/Offsets"] = np.cumsum([0] + [len(part) for _, part in cells])
        file["VTKHDF/Types"] = np.full(len(cells), 7, dtype=np.uint8)
        file["VTKHDF/CellData/id"] = 2**60 + numbers
        file["VTKHDF/CellData/density"] = numbers / 2
    return Snapshot(path)


def first_snapshot(panta: Runner, case: str, *assignments: str) -> Snapshot:
    results = panta.solve(PARAMS / f"{case}.yaml", *settings("time.max_steps=0", *assignments))
    return Snapshot(results.folder / "snapshots/snapshot_0000.hdf")


def colours_at(section: Section, style: Style, points: list[tuple[float, float]]) -> list[list[int]]:
    axes = axes_for(section, style)
    draw_field(axes, section, "density", style)
    canvas = FigureCanvasAgg(axes.figure)
    canvas.draw()
    image = np.asarray(canvas.buffer_rgba())[::-1]
    return [image[row, column, :3].tolist() for column, row in axes.transData.transform(points).astype(int)]


def length_of(faces: np.ndarray) -> float:
    return np.linalg.norm(np.diff(faces, axis=1), axis=2).sum()


@pytest.mark.parametrize("in_triangles", [False, True])
def test_polygons_are_filled_and_outlined(tmp_path: Path, in_triangles: bool) -> None:
    section = Section(polygon_snapshot(tmp_path / "snapshot.hdf", in_triangles))
    sides = {(a, b) for polygon in POLYGONS for a, b in zip(polygon, polygon[1:] + polygon[:1])}
    assert sorted((tuple(a), tuple(b)) for a, b in section.faces()) == sorted(sides)
    greys = colours_at(section, Style(colormap="gray"), [(0.1, 0.1), (1.05, 0.9), (1.1, 0.1)])
    assert greys == [[0] * 3, [128] * 3, [255] * 3]


def test_the_mesh_is_that_of_cells_and_not_of_their_parts(panta: Runner) -> None:
    refined = "mesh={cells: [4, 2], refinement: {levels: 1, refine_above: 1e9, where: x < 0.9}}"
    section = Section(first_snapshot(panta, "dam_break", refined))
    summary = panta.results().summary
    split = (summary["cells"] - 8) / 3  # each doubles its outline of 4
    assert split > 0
    assert length_of(section.faces()) == pytest.approx(4 * (8 + split))


def test_the_void_is_blank_unless_it_is_asked_for(panta: Runner) -> None:
    section = Section(first_snapshot(panta, "dam_break", "mesh.cells=[8, 4]"))
    places = [(1.95, 0.95), (2.05, 0.95), (1.95, 1.05)]
    style = Style(limits=(1e4, 2e4), colormap="gray")
    assert colours_at(section, style, places) == [[0] * 3, [255] * 3, [255] * 3]
    assert np.isfinite(section.values("density", show_void=True)).all()


def test_slices_cut_a_linear_field_where_they_say(panta: Runner) -> None:
    snapshot = first_snapshot(
        panta, "explosion_3d", "domain={lower: [0, 0, 0], upper: [1, 2, 3]}", "mesh.cells=[2, 4, 6]",
        "scheme={degree: 1}", "initial=[{density: 100 + x + 2*y + 4*z, pressure: 1}]", "output.lines=null",
    )
    slopes = np.array([1, 2, 4])
    for plane, layer in ((Plane(0, 1), 0.875), (Plane(1, 0.3), 0.375), (Plane(), 1.625)):
        section = Section(snapshot, plane)
        centres = np.insert(section.vertices.mean(axis=1), plane.axis, layer, axis=1)
        assert section.values("density") == pytest.approx(100 + centres @ slopes)
        assert length_of(section.faces()) == pytest.approx(8 * np.ptp(section.extent(), axis=1).prod())
