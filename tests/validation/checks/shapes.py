"""Shapes from STL files, against the formulas of the same solids."""

from pathlib import Path

import numpy as np

from validation.check import Results, Trial
from validation.results import at_most, within
from validation.scheme import Scheme
from validation.tables import Array

RADIUS = 0.4
STL_RECORD = np.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("attribute", "<u2")])
CASE = """
domain: {lower: [-0.5, -0.5, -0.5], upper: [0.5, 0.5, 0.5]}
mesh: {cells: [8, 8, 8]}
material: {density: 1, eos: {type: stiffened_gas, gamma: 2, stiffness: 1}}
free_surface: {}
initial: [{}]
boundaries: {all: wall}
time: {end: 0}
output: {snapshots: false}
"""


def sphere_triangles(meridians: int, bands: int) -> Array:
    """There are 2 × meridians × (bands − 1) of them."""
    longitudes = np.linspace(0, 2 * np.pi, meridians, endpoint=False)
    polar, azimuth = np.meshgrid(np.linspace(0, np.pi, bands + 1), longitudes)
    across = np.sin(polar).round(12)
    west = RADIUS * np.stack([across * np.cos(azimuth), across * np.sin(azimuth), np.cos(polar)], axis=-1)
    east = np.roll(west, -1, axis=0)
    pointing_north = np.stack([east[:, :-2], west[:, 1:-1], east[:, 1:-1]], axis=2)
    pointing_south = np.stack([west[:, 1:-1], west[:, 2:], east[:, 1:-1]], axis=2)
    return np.concatenate([pointing_north, pointing_south]).reshape(-1, 3, 3)


def write_stl(path: Path, triangles: Array) -> None:
    records = np.zeros(len(triangles), STL_RECORD)
    records["corners"] = triangles
    path.write_bytes(b"solid sphere".ljust(80) + len(triangles).to_bytes(4, "little") + records.tobytes())


def sphere(trial: Trial, scheme: Scheme, tolerance: float) -> Results:
    """Of 100,000 triangles. The runs end at once, so their time is that of the set-up."""
    trial.folder.mkdir(parents=True, exist_ok=True)
    case = trial.folder / "sphere.yaml"
    case.write_text(CASE)
    write_stl(trial.folder / "sphere.stl", sphere_triangles(meridians=250, bands=201))
    formula, shape = (
        trial.program.run(case, scheme.settings | settings, trial.new_folder()).summary
        for settings in (
            {"initial.0.where": f"x^2 + y^2 + z^2 < {RADIUS}^2"},
            {"initial.0.where": "ball", "shapes.ball": "sphere.stl"},
        )
    )
    volume, expected = (summary["bodies"]["material"]["mass"] for summary in (shape, formula))
    yield within("volume, against the formula's", volume, expected, tolerance)
    yield within("volume, against 4π r³ / 3", volume, 4 / 3 * np.pi * RADIUS**3, tolerance)
    yield at_most("seconds to set up", shape["seconds"]["total"], 2 * formula["seconds"]["total"] + 2)
