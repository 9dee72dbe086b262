"""The first seeds of the sweep of combinations and some hard ones, and that its judges can fail."""

import os
import stat
from pathlib import Path

import pytest

from validation.check import Trial
from validation.combinations.bodies import draw_experiment_with_bodies
from validation.combinations.experiments import draw_experiment
from validation.combinations.files import draw_experiment_with_files
from validation.combinations.flows import draw_experiment_with_flows
from validation.combinations.geometry import draw_experiment_with_geometry
from validation.combinations.grains import draw_experiment_with_grains
from validation.combinations.grid import draw_grid_experiment
from validation.combinations.invariants import Bench
from validation.combinations.laws import draw_experiment_with_laws
from validation.combinations.loads import draw_experiment_with_loads
from validation.combinations.matter import draw_experiment_with_matter
from validation.combinations.outputs import draw_experiment_with_outputs
from validation.combinations.polygons import draw_experiment_with_polygons
from validation.combinations.slow_flows import draw_slow_experiment
from validation.combinations.surfaces import draw_surface_experiment
from validation.combinations.sweep import Draw, sweep, try_case
from validation.program import Program

DRAWS = {
    "filled": (draw_experiment, 24), "surfaces": (draw_surface_experiment, 9),
    "bodies": (draw_experiment_with_bodies, 7), "geometry": (draw_experiment_with_geometry, 4),
    "laws": (draw_experiment_with_laws, 4), "loads": (draw_experiment_with_loads, 4),
    "files": (draw_experiment_with_files, 4), "flows": (draw_experiment_with_flows, 4),
    "grains": (draw_experiment_with_grains, 4), "polygons": (draw_experiment_with_polygons, 4),
    "grid": (draw_grid_experiment, 4), "outputs": (draw_experiment_with_outputs, 4),
    "slow": (draw_slow_experiment, 6), "matter": (draw_experiment_with_matter, 4),
}


@pytest.mark.parametrize("draw, cases", DRAWS.values(), ids=DRAWS.keys())
def test_no_combination_fails(tmp_path: Path, draw: Draw, cases: int) -> None:
    results = sweep(Trial(Program(Path(os.environ["PANTA"])), tmp_path), 0, cases, draw)
    assert [result.detail for result in results if not result.passed] == []


HARD_SEEDS = {
    "specks at the corners of a liquid block": ("surfaces", 61343),
    "a slow solid enters an open side": ("surfaces", 72),
    "bodies fly at Mach 3 with DG 6": ("bodies", 31391),
    "a fast solid enters an open side": ("surfaces", 717),
    "a liquid in an open corner": ("surfaces", 417),
    "a viscous liquid at an open side": ("surfaces", 741),
    "a stiff liquid is torn apart": ("surfaces", 501),
    "a total is half way between two doubles": ("surfaces", 548),
    "a body leaves a rigid wall on a refined mesh": ("bodies", 295),
    "a conductor's heat has gone into its thermal impulse": ("bodies", 753),
    "solids that may slip fly together": ("bodies", 289),
    "solids that overlap, in a mirror": ("bodies", 816),
    "a liquid is choked as it enters an open side": ("geometry", 6),
    "a shell moves through the open rim": ("geometry", 149),
    "a body two cells thick chatters": ("geometry", 528),
    "a pressed sheet near the axis": ("geometry", 453),
    "a point source reaches its periodic images": ("loads", 155),
    "a pressed body reaches a given side of polygons": ("loads", 494),
    "a pressed body on a swirling mesh": ("loads", 561),
    "a sheet of solid in two subcells": ("loads", 30165),
    "a thinning fluid at rest is stiff beside a gas": ("laws", 30769),
    "so is one whose law is a formula": ("laws", 30692),
    "a liquid cavitates widely on polygons": ("laws", 50117),
    "an open side fills a cell that an obstacle cuts": ("geometry", 111),
    "and a sliver of one": ("geometry", 30179),
    "solids under pressure slip at a corner": ("geometry", 980),
    "a region that is not convex, in a mirror": ("files", 81),
    "a tap dies away until its cells are still": ("loads", 569),
    "a point source just touches a cell, in a mirror": ("loads", 30513),
    "a fast stream enters small polygons through an open side": ("laws", 31220),
    "a conductor streams slowly through an outlet": ("flows", 1002),
    "implicit steps keep the momentum across levels": ("slow", 21537),
    "an ambient pressure works on a moving seam": ("polygons", 44),
    "specks keep the energy of a closed box": ("slow", 5030),
    "a cavitated mixture has hardly any sound": ("matter", 47144),
    "steam is shocked beyond the end of its saturation curve": ("matter", 5028),
    "a viscous fluid on triangles at the seam": ("surfaces", 53438),
    "a slit closes between two ranks": ("grains", 54120),
    "a melt with Tillotson's law is pulled apart": ("matter", 55259),
    "a modulus falls to 0 where a metal melts": ("matter", 55224),
    "a sheet under pressure beside an obstacle": ("geometry", 61251),
    "an obstacle moves through its own slivers": ("geometry", 45014),
    "a shell vibrates at an open rim": ("geometry", 50071),
    "the first implicit step, with the entries reversed": ("slow", 20214),
    "implicit shear about the axis, with the entries reversed": ("slow", 21666),
    "a mixture crosses a boundary of levels": ("matter", 321),
}


@pytest.mark.parametrize("family, seed", HARD_SEEDS.values(), ids=HARD_SEEDS.keys())
def test_a_hard_combination_passes(tmp_path: Path, family: str, seed: int) -> None:
    assert try_case(
        Bench(Program(Path(os.environ["PANTA"])), tmp_path / "case"), seed, DRAWS[family][0]
    ) is None


@pytest.mark.parametrize("setting, words", [
    ("time.cfl=3", "the kinetic energy of a weak tap has grown|exit status 3"),
    ("gravity.0=1e3", "a closed box has changed its|noise of"),
])
def test_a_spoilt_program_fails_with_its_case(tmp_path: Path, setting: str, words: str) -> None:
    spoilt = tmp_path / "panta"
    options = f"--set {setting} --set time.max_steps=1500"
    spoilt.write_text(f'#!/bin/sh\nexec {os.environ["PANTA"]} "$@" {options}\n')
    spoilt.chmod(stat.S_IRWXU)
    *failures, total = sweep(Trial(Program(spoilt), tmp_path), 1, 6)
    assert not total.passed and total.value == len(failures)
    assert all("boundaries: {" in failure.detail for failure in failures)
    assert any(word in failure.detail for failure in failures for word in words.split("|"))
