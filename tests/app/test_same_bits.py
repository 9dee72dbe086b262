"""Results depend on neither the rank count nor a restart."""

import pytest
from cases import BLAST, WAVE

from support.results import Results
from support.runner import Runner, settings
from validation import PARAMS

BLAST_IN_3D = settings(
    "domain={lower: [0, 0, 0], upper: [1, 0.8, 0.5]}",
    "mesh.cells=[4, 3, 3]",
    "initial.1.where=x + y + z < 0.9",
    "time.end=0.03",
    "output={probes: {inside: [0.5, 0.4, 0.2]}, lines: null}",
)


@pytest.fixture(scope="module", params=["dg", "fv"])
def method(request: pytest.FixtureRequest) -> list[str]:
    return settings(f"scheme.method={request.param}")


@pytest.fixture(scope="module")
def blast(shared_panta: Runner, method: list[str]) -> Results:
    return shared_panta.solve(BLAST, *method, output=method[-1])


def test_the_limiter_takes_part(shared_panta: Runner) -> None:
    results = shared_panta.solve(BLAST)
    fractions = results.history["troubled"][1:] / 35
    assert fractions.mean() > 0.05
    assert results.summary["troubled_fraction"] == pytest.approx(fractions.mean())


@pytest.mark.parametrize("ranks", [2, 3, 5])
def test_on_any_rank_count(panta: Runner, method: list[str], blast: Results, ranks: int) -> None:
    results = panta.solve(BLAST, *method, ranks=ranks)
    assert results.summary["ranks"] == ranks
    assert results.differences(blast) == []


def test_across_restarts_onto_other_rank_counts(panta: Runner, method: list[str], blast: Results) -> None:
    at_output = list(blast.history["time"]).index(0.04)
    for ranks, steps in [(1, 0), (3, at_output), (1, at_output + 1)]:
        limit = settings(f"time.max_steps={steps}")
        summary = panta.solve(BLAST, *method, *limit, "--restart", "auto", ranks=ranks).summary
        assert (summary["status"], summary["steps"]) == ("stopped", steps)
    results = panta.solve(BLAST, *method, "--restart", "auto", ranks=2)
    assert results.summary["job"]["first_step"] == at_output + 1
    assert results.differences(blast) == []


@pytest.mark.parametrize("mesh", [
    "{cells: [30, 30]}", "{cells: [16, 16], refinement: {levels: 1}}", "{type: voronoi, cells: [30, 30]}",
])
def test_a_body_is_divided_before_or_after_a_restart(panta: Runner, mesh: str) -> None:
    case = [PARAMS / "materials/fork.yaml", *settings(f"mesh={mesh}", "constants.angle=0.4", "time.end=1.5")]
    whole = panta.solve(*case, output="whole")
    for ranks, share in ((3, 0.2), (2, 0.8)):
        steps = round(share * whole.summary["steps"])
        panta.solve(*case, *settings(f"time.max_steps={steps}"), "--restart", "auto", ranks=ranks)
    assert panta.solve(*case, "--restart", "auto").differences(whole) == []


def test_in_three_dimensions(panta: Runner, method: list[str]) -> None:
    case = [BLAST, *method, *BLAST_IN_3D]
    assert panta.solve(*case, ranks=3).differences(panta.solve(*case, output="alone")) == []


def test_with_more_ranks_than_cells(panta: Runner, method: list[str]) -> None:
    case = [WAVE, *method, *settings("mesh.cells=[3]")]
    panta.solve(*case, *settings("time.max_steps=2"), ranks=5)
    results = panta.solve(*case, "--restart", "auto", ranks=4)
    assert results.differences(panta.solve(*case, output="alone")) == []
