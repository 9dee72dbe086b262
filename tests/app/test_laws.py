"""Laws that the case gives as formulas, and the fields that the laws carry."""

import re

import numpy as np
import pytest

from support.runner import Runner, settings
from validation import PARAMS
from validation.output import Output

SHEAR = PARAMS / "laws/simple_shear.yaml"
PLANE = (
    "domain={lower: [0, 0], upper: [width, width]}", "mesh.cells=[6, 6]", "output.probes=null",
    "boundaries.y_lower=periodic", "boundaries.y_upper=periodic",
)
VORONOI = (*PLANE, "mesh.type=voronoi", "scheme={method: fv, degree: 2}")
BAND = ("material.spall_strength=1e9", "scheme={method: fv, degree: 2}")
SOFTENING = "material.plasticity={type: von_mises, yield_stress: 1e8 - 1e10 * plastic_strain}"
UNDEFINED = ("material.plasticity=null", "material.relaxation_time=1 + sqrt(1 - von_mises / 1e8)")


@pytest.mark.parametrize("scheme, ranks", [((), 1), (PLANE, 3), (VORONOI, 1), (BAND, 1)])
@pytest.mark.parametrize("law, words", [
    ((SOFTENING,), r"plasticity\.yield_stress.* is negative, \S+, for plastic_strain = 0\.01"),
    (UNDEFINED, r"relaxation_time.* is undefined for von_mises = 1\S*e\+08"),
], ids=["yield_stress", "relaxation_time"])
def test_a_bad_value_stops_the_run(
    panta: Runner, scheme: tuple[str, ...], ranks: int, law: tuple[str, ...], words: str
) -> None:
    error = panta.run(SHEAR, *settings(*scheme, *law), "--output", "out", ranks=ranks, status=3).error
    assert re.search(rf"position \(.*\): .*{words}", error), error


@pytest.mark.parametrize("scheme", [
    (), BAND, VORONOI, ("mesh.refinement={levels: 1, factor: 2, where: x > 0.5 * width && t > 1e-7}",),
], ids=["dg", "fv", "voronoi", "refined"])
def test_snapshots_hold_the_strain_and_the_damage_after_a_restart(
    panta: Runner, scheme: tuple[str, ...]
) -> None:
    case = settings(
        *scheme, "material.plasticity={type: von_mises, yield_stress: 1e8}", "time.end=0.02 / rate",
        "material.damage={type: plastic_strain, limit: 0.1}",
    )
    panta.run(SHEAR, *case, *settings("time.max_steps=40"), "--output", "out")
    panta.run(SHEAR, *case, "--output", "out", "--restart", "auto")
    last = Output(panta.folder / "out").snapshots()[-1]
    strain = 0.02 / np.sqrt(3) - 1e8 / (3 * 47.7e9)
    assert last.field("plastic_strain") == pytest.approx(strain, rel=5e-3)
    assert last.field("damage") == pytest.approx(strain / 0.1, rel=5e-3)


def test_failed_material_leaves_no_undershoot_and_a_tracer_keeps_to_the_axis(panta: Runner) -> None:
    results = panta.solve(PARAMS / "geometry/ball_on_plate.yaml", *settings(
        "mesh.cells=[60, 30]", "output.fields=[damage]", "output.every=3e-6",
        "output.tracers={nose: [0.001, 0]}",
    ))
    damage = np.array([snapshot.field("damage") for snapshot in Output(results.folder).snapshots()])
    assert damage.max() == 1 and damage.min() > -0.01
    assert not results.table("tracers/nose.csv")["y"].any()
