"""Chooses what to draw of a run, and names the pictures."""

import argparse
import sys
from collections.abc import Iterator
from functools import cached_property
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

from panta_plot import BadInput
from panta_plot.animation import animate
from panta_plot.curves import abscissa, columns_of, curves_of, figure_of, read_reference
from panta_plot.fields import Style, axes_for, draw_field, draw_mesh, varies
from panta_plot.folder import Folder
from panta_plot.pieces import draw_fragments, draw_surface, draw_tracers
from panta_plot.section import Plane, Section
from panta_plot.shadows import draw_radiograph, draw_schlieren
from panta_plot.snapshot import Snapshot
from panta_plot.tables import Table, read_table
from panta_plot.view import draw_view

MAIN_FIELDS = ("density", "velocity", "pressure", "von_mises")
MAIN_HISTORY = ("dt", "mass", "energy", "kinetic_energy", "cells", "troubled")


class Plotter:
    """Has a method for each kind of picture, which yields the files as it writes them."""

    def __init__(self, options: argparse.Namespace) -> None:
        self.options = options
        self.run = Folder(options.folder)
        self.plane = options.slice or Plane()
        window = np.array(options.window) if options.window else None
        self.style = Style(options.range, options.colormap, window, options.mesh, options.show_void)
        columns = dict(options.column)
        self.reference = read_reference(options.reference, columns) if options.reference else None

    def fields(self) -> Iterator[Path]:
        for name in self._field_names():
            axes = axes_for(self._section, self.style)
            draw_field(axes, self._section, name, self.style)
            yield self._save(axes.figure, f"{name}_{self._snapshot_number:04}")

    def mesh(self) -> Iterator[Path]:
        axes = axes_for(self._section, self.style)
        draw_mesh(axes, self._section, self.style)
        yield self._save(axes.figure, f"mesh_{self._snapshot_number:04}")

    def view(self) -> Iterator[Path]:
        for name in self._field_names() if self.options.fields else [""]:
            figure = draw_view(self._section.snapshot, name, self.style, self.options.camera)
            yield self._save(figure, "_".join(filter(None, ["view", name, f"{self._snapshot_number:04}"])))

    def schlieren(self) -> Iterator[Path]:
        figure = draw_schlieren(self._section, self.style).figure
        yield self._save(figure, f"schlieren_picture_{self._snapshot_number:04}")

    def radiograph(self) -> Iterator[Path]:
        snapshot = Snapshot(self._section.snapshot.path, self.run.obstacle_names())  # it mirrors itself
        figure = draw_radiograph(self.run, snapshot, self.plane, self.style).figure
        yield self._save(figure, f"radiograph_{self._snapshot_number:04}")

    def has_surface_in_3d(self) -> bool:
        snapshot = self._section.snapshot
        is_filled = not snapshot.bodies and not (snapshot.fractions and varies(snapshot.scalar("alpha")))
        return snapshot.dimension == 3 and not is_filled

    def animation(self) -> Iterator[Path]:
        main = "velocity" if self._section.is_void.any() else "density"  # a body's density hardly changes
        main = "material" if self._has_several_materials() else main
        names = self._field_names()
        for name in names if self.options.fields else [main if main in names else names[0]]:
            path = self._path(f"{name}.gif")
            animate(self.run.snapshots(self.options.mirror), self.plane, name, self.style, path,
                    dpi=self.options.dpi, fps=self.options.fps)
            yield path

    def lines(self) -> Iterator[Path]:
        for name in self.chosen(self.run.line_names()):
            files = self.run.line_files(name)
            number = self._number_among(files)
            figure = self._samples(read_table(files[number]), f"line {name}, {self._moment(number)}")
            yield self._save(figure, f"line_{name}_{number:04}")

    def surfaces(self) -> Iterator[Path]:
        for name in self.chosen(self.run.surface_names()):
            files = self.run.surface_files(name)
            number = self._number_among(files)
            if len((table := read_table(files[number], least_rows=0))["area"]):
                title = f"surface of {name}, {self._moment(number)}"
                figure = draw_surface(table, self.options.fields or ["pressure"], title)
                yield self._save(figure, f"surface_{name}_{number:04}")

    def fragments(self) -> Iterator[Path]:
        files = self.run.fragment_files()
        number = self._number_among(files)
        if len((table := read_table(files[number], least_rows=0))["mass"]):
            figure = draw_fragments(table, self.run.material_names(), f"fragments, {self._moment(number)}")
            yield self._save(figure, f"fragments_{number:04}")

    def probes(self) -> Iterator[Path]:
        for name in self.chosen(self.run.probe_names()):
            yield self._save(self._samples(self.run.probe(name), f"probe {name}"), f"probe_{name}")

    def tracers(self) -> Iterator[Path]:
        for name in self.chosen(self.run.tracer_names()):
            if "index" in (table := self.run.tracer(name)):
                figure = draw_tracers(table, self.options.fields or list(MAIN_FIELDS), f"tracers {name}")
            else:
                figure = self._samples(table, f"tracer {name}", is_in_body=True)
            yield self._save(figure, f"tracer_{name}")

    def history(self) -> Iterator[Path]:
        table = self.run.history()
        table["dt"][table["step"] == 0] = np.nan
        names = self.options.fields if self.options.kinds == ["history"] else None
        forces = [name for name in table if name.startswith("force_") and varies(table[name])]
        integrals = [name for name in self.run.integral_names() if name in table]
        curves = curves_of(table, names or [*MAIN_HISTORY, *forces, *integrals], None, show_void=True)
        yield self._save(figure_of(curves, "history"), "history")

    def chosen(self, names: list[str]) -> list[str]:
        return [name for name in names if name in (self.options.names or names)]

    def _moment(self, number: int) -> str:
        snapshot = self.run.snapshot_files().get(number)
        return f"t = {Snapshot(snapshot).time:.6g}" if snapshot else f"output {number}"

    def _has_several_materials(self) -> bool:
        return len(self._section.snapshot.bodies) - len(self._section.snapshot.obstacles) > 1

    def _number_among(self, files: dict[int, Path]) -> int:
        number = max(files) if self.options.index is None else self.options.index
        if self.options.time is not None:
            times = {number: Snapshot(path).time for number, path in self.run.snapshot_files().items()}
            if not times:
                raise BadInput("without snapshots the output times are not known; give --index, not --time")
            number = min(times, key=lambda number: abs(times[number] - self.options.time))
        if number not in files:
            raise BadInput(f"there is no output {number}; they go from {min(files)} to {max(files)}")
        return number

    @cached_property
    def _snapshot_number(self) -> int:
        return self._number_among(self.run.snapshot_files())

    @cached_property
    def _section(self) -> Section:
        position = list(self.run.snapshot_files()).index(self._snapshot_number)
        snapshot = self.run.snapshots(self.options.mirror)[position]
        if self.options.slice and snapshot.dimension < 3:
            raise BadInput(f"--slice is for 3D runs, and this one is {snapshot.dimension}D")
        section = Section(snapshot, self.plane)
        if self.options.window and len(self.options.window) != section.dimension:
            raise BadInput(f"--window needs LOW:HIGH for {' and '.join(section.axis_names)}")
        if "alpha" not in snapshot.arrays and self.run.has_free_surface():
            print("panta-plot: warning: the void is drawn too, as output.fields lacks alpha", file=sys.stderr)
        return section

    def _field_names(self) -> list[str]:
        """By default the main ones that vary."""
        section, arrays = self._section, self._section.snapshot.arrays
        if self.options.fields:
            for name in self.options.fields:
                section.values(name)  # refuses a wrong one before any is drawn
            return self.options.fields
        names = [name for name in ("material", *MAIN_FIELDS) if name in arrays] or sorted(arrays)
        if section.dimension == 1:  # a curve can show the sign
            names = [f"{name}_x" if name == "velocity" else name for name in names]
        return [name for name in names if varies(self.style.values(section, name))] or names[:1]

    def _samples(self, table: Table, title: str, is_in_body: bool = False) -> Figure:
        names = self.options.fields or self._compared(table) or [
            column for name in MAIN_FIELDS for column in columns_of(table, name) if varies(table[column])
        ]
        curves = curves_of(table, names or ["density"], self.reference, self.options.show_void or is_in_body)
        if self.reference and not any(curve.reference for curve in curves):
            raise BadInput(f"no column of {self.options.reference} is named as a field that is drawn. "
                           f"It has {', '.join(self.reference)}; pair them with --column FIELD=COLUMN")
        return figure_of(curves, title)

    def _compared(self, table: Table) -> list[str]:
        """The fields of the reference; of another run's table, which has them all, none."""
        if not self.reference or set(table) <= set(self.reference):
            return []
        shared = [name for name in table if name in self.reference and name not in ("x", "y", "z", "time")]
        return [field for field, _ in self.options.column if field not in shared] + shared

    def is_reference_in_time(self) -> bool:
        return self.reference is not None and abscissa(self.reference)[0] in ("time", "t")

    def _path(self, name: str) -> Path:
        folder = self.options.output or self.run.folder / "plots"
        folder.mkdir(parents=True, exist_ok=True)
        return folder / name

    def _save(self, figure: Figure, stem: str) -> Path:
        path = self._path(f"{stem}.{self.options.format}")
        margins = None if figure.get_constrained_layout() else "tight"
        figure.savefig(path, dpi=self.options.dpi, bbox_inches=margins)
        return path
