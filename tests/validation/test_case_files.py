"""Every case that ships with Panta runs."""

import os
from pathlib import Path

import pytest
import yaml

from validation import PARAMS
from validation.program import Program
from validation.scheme import Settings

CASES = sorted(str(path.relative_to(PARAMS).with_suffix("")) for path in PARAMS.rglob("*.yaml"))


@pytest.mark.parametrize("case", [case for case in CASES if not case.startswith("paper/")])
def test_takes_its_first_steps(case: str, tmp_path: Path) -> None:
    program = Program(Path(os.environ["PANTA"]))
    output = program.run(case, {"time.max_steps": 3, "output.snapshots": False}, tmp_path / "run")
    assert output.summary["steps"] == 3
    assert output.summary["time"] > 0


PAPER: dict[str, tuple[str, Settings]] = {
    "paper/beryllium_plate": ("beryllium_plate", {}),
    "paper/taylor_bar": ("taylor_bar", {}),
    "paper/dam_break_water": ("dam_break", {}),
    "paper/dam_break_viscous": ("dam_break", {"constants.nu": 0.1}),
    "paper/dam_break_elastic": ("dam_break", {"material.viscosity": None}),
    "paper/dam_break_adaptive": ("dam_break", {"mesh.refinement": {"levels": 2, "factor": 3}}),
    "paper/explosion_voronoi": ("explosion", {"mesh.type": "voronoi", "scheme.method": "fv"}),
    "paper/rotor_voronoi": ("rotor", {"mesh.type": "voronoi", "scheme.method": "fv"}),
}


@pytest.mark.parametrize("case", [case for case in CASES if case.startswith("paper/")])
def test_a_paper_case_is_the_quick_one_on_a_finer_mesh(case: str, tmp_path: Path) -> None:
    """scripts/validate runs them in that form."""
    quick, differences = PAPER[case]
    cells = yaml.safe_load((PARAMS / f"{case}.yaml").read_text())["mesh"]["cells"]
    small: Settings = {"mesh.cells": [n // 8 for n in cells], "time.max_steps": 3, "output.snapshots": False}
    program = Program(Path(os.environ["PANTA"]))
    ours = program.run(case, small, tmp_path / "paper")
    theirs = program.run(quick, small | differences, tmp_path / "quick")
    assert ours.summary["totals"] == theirs.summary["totals"]
    assert ours.summary["steps"] == 3
