"""Every case that ships with Panta runs."""

import os
from pathlib import Path

import pytest

from validation import PARAMS
from validation.program import Program

CASES = sorted(str(path.relative_to(PARAMS).with_suffix("")) for path in PARAMS.rglob("*.yaml"))


@pytest.mark.parametrize("case", CASES)
def test_takes_its_first_steps(case: str, tmp_path: Path) -> None:
    program = Program(Path(os.environ["PANTA"]))
    output = program.run(case, {"time.max_steps": 3, "output.snapshots": False}, tmp_path / "run")
    assert output.summary["steps"] == 3
    assert output.summary["time"] > 0
