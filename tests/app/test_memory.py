"""Meshes that outgrow the memory."""

import os
import re

import pytest
from cases import BLAST

from support.runner import PROGRAM, Runner, settings
from validation import PARAMS

pytestmark = pytest.mark.skipif(os.environ.get("PANTA_SANITIZE") == "1", reason="the shadow memory is vast")
LIMITED = ["prlimit", "--as=600000000", PROGRAM]


@pytest.mark.parametrize("where", ["1", "x < 0.3", "0"])
def test_refinement_beyond_the_memory_is_refused_at_the_start(panta: Runner, where: str) -> None:
    refined = settings(f"mesh.refinement={{levels: 12, where: {where}}}")
    error = panta.launch([*LIMITED, str(BLAST), *refined, "--check"]).wait(2).error
    assert "mesh.refinement: the case needs about" in error


def test_a_mesh_that_outgrows_the_memory_leaves_a_checkpoint(panta: Runner) -> None:
    growing = settings(
        "mesh={cells: [8, 8], refinement: {levels: 9, where: t > 0.01}}", "initial=[{pressure: 1}]",
        "time.end=0.1", "output.snapshots=false",
    )
    case = [*LIMITED, str(PARAMS / "sedov.yaml"), *growing, "--output", "out"]
    error = panta.launch(case).wait(2).error
    found = re.search(r"outgrown the memory at time (\S+), step (\d+)", error)
    assert found and float(found[1]) > 0.01, error
    assert panta.results().checkpoint_steps[-1] == panta.results().summary["steps"] == int(found[2])
    assert "needs about" in panta.launch([*case, "--restart", "auto"]).wait(2).error
