"""The pictures of surfaces, fragments and tracers, the schlieren and the radiograph."""

import math
from pathlib import Path

import numpy as np
import pytest

from panta_plot.command_line import main
from panta_plot.folder import Folder
from panta_plot.shadows import mass_in_volume, radiograph, volumes_of
from support.runner import Runner, settings
from validation import PARAMS

BALL = PARAMS / "geometry/pressed_ball.yaml"


def test_the_bare_command_draws_them(panta: Runner, capsys: pytest.CaptureFixture[str]) -> None:
    outputs = (
        "output={fields: [alpha, density, schlieren, principal_stress], surfaces: [material], "
        "fragments: true, tracers: {row: {from: [0, 0], to: [1, 0], points: 3}}, "
        "integrals: {a: 1, b: {of: 1, over: x_lower}}}"
    )
    run = Folder(panta.solve(BALL, *settings("time.end=0.1", "mesh.cells=[16, 8]", outputs)).folder)
    assert main([str(run.folder), "--dpi", "20"]) == main([str(run.folder), "radiograph", "--dpi", "20"]) == 0
    stems = {Path(line).stem for line in capsys.readouterr().out.splitlines()}
    numbered = "schlieren_picture", "surface_material", "fragments", "radiograph"
    assert {"tracer_row", *(f"{name}_0001" for name in numbered)} <= stems
    assert run.integral_names() == ["a", "b"]
    snapshot = run.snapshots()[-1]
    assert np.array_equal(snapshot.scalar("principal_stress_3"), snapshot.field("principal_stress")[:, 2])


@pytest.mark.parametrize("changes", [
    [], ["domain={lower: [-1.2, -1.2, -1.2], upper: [1.2, 1.2, 1.2]}", "mesh.cells=[15, 15, 15]"],
])
def test_a_radiograph_has_the_chords_of_a_ball(panta: Runner, changes: list[str]) -> None:
    ball = "initial.0.where=x^2 + y^2 + z^2 < 1", "time.end=0", "output=null"
    run = Folder(panta.solve(BALL, *settings(*ball, *changes)).folder)
    image, window = radiograph(run, run.snapshots()[0])
    assert image.max() == pytest.approx(2, rel=0.01)
    assert image.mean() * np.ptp(window, axis=1).prod() == pytest.approx(4 / 3 * math.pi, rel=0.01)


def test_a_speck_in_a_gas_keeps_its_mass(panta: Runner) -> None:
    speck = "initial=[{material: air, pressure: 1e5}, {material: copper, where: (x - 0.03)^2 + y^2 < 4e-4}]"
    changes = "material=null", "free_surface=null", "materials={air: air, copper: copper}", "time.end=0"
    run = Folder(panta.solve(BALL, *settings(*changes, speck)).folder)
    snapshot = run.snapshots()[0]
    assert snapshot.scalar("alpha_copper").max() < 0.5
    total = mass_in_volume(run, snapshot) @ volumes_of(run, snapshot)
    assert total == pytest.approx(run.history()["mass"][0], rel=1e-9)
