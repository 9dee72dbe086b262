"""Implicit acoustics and surface tension: what they refuse, and what their checks do not show."""

import math
import re

import numpy as np
import pytest

from support.runner import Runner, settings
from validation import PARAMS
from validation.bits import differences

GRESHO = PARAMS / "slow/gresho.yaml", *settings("mesh.cells=[12, 12]", "time.end=0.2")
SLOSH = PARAMS / "slow/slosh.yaml", *settings("mesh.cells=[12, 12]", "time.end=0.2")
DROP = PARAMS / "drops/oscillating_drop.yaml", *settings("time.end=0.2")
DROP_IN_AIR = PARAMS / "drops/drop_in_air.yaml", *settings("time.end=0.2")
IMPLICIT = settings("time.acoustics=implicit")
MESHES = pytest.mark.parametrize(
    "mesh", ["mesh.cells=[9, 14]", "mesh={cells: [5, 17], refinement: {levels: 2}}"]
)

REFUSED = [
    (GRESHO, "scheme.method=dg", "dg is not supported with time.acoustics implicit"),
    (GRESHO, "mesh.type=voronoi", "implicit acoustics are not supported with mesh.type voronoi"),
    (GRESHO, "mesh.refinement={levels: 1, local_time_stepping: true}", "local time steps are not supported"),
    (SLOSH, "materials.air={density: 1, youngs_modulus: 1e5, poisson_ratio: 0.3}", "slower than half the"),
    (GRESHO, "boundaries.all=open", "a side of type open is not supported"),
    (GRESHO, "sources=[{heat: 1, at: [0, 0]}]", "a source in a point is not supported"),
    (GRESHO, "obstacles.o={where: x < 0, velocity: [1, 0]}", "an obstacle that moves is not supported"),
    (SLOSH, "free_surface={}", "free_surface is not supported"),
    (SLOSH, "contact=[{between: [air, water], type: slide}]", "slide is not supported"),
    (SLOSH, "boundaries.all={type: wall, contact_angle: {of: air, degrees: 60}}", "needs a surface_tension"),
    (DROP, "material.shear_speed=1", "acts on fluids only"),
    (DROP, "free_surface.surface_tension=1 - temperature", "but must be at least 0"),
    (DROP_IN_AIR, "free_surface={}", "is not supported with a third material or a free_surface"),
    (DROP_IN_AIR, "boundaries.all={type: wall, contact_angle: {degrees: 60}}",
     "contact_angle.of: is missing"),
]


@pytest.mark.parametrize("case, change, words", REFUSED, ids=[change for _, change, _ in REFUSED])
def test_what_does_not_work_is_refused_by_name(panta: Runner, case: tuple, change: str, words: str) -> None:
    assert words in panta.run(*case, *settings(change), "--check", status=2).error


def test_a_slow_explicit_case_is_pointed_to_implicit_steps(panta: Runner) -> None:
    assert "time.acoustics: implicit" in panta.run(*SLOSH, *settings("time.acoustics=explicit"),
                                                   "--check").stdout
    assert "time.acoustics: implicit" not in panta.run(PARAMS / "toro_1.yaml", "--check").stdout


def test_a_stiff_solid_sets_the_step(panta: Runner) -> None:
    case = *SLOSH, *settings("materials.air=steel_4340", "scheme.method=fv", "time.max_steps=3")
    assert "the solid air, at 5" in panta.run(*case, "--check").stdout
    explicit = panta.solve(*case, *settings("time.acoustics=explicit"), output="explicit").history
    assert np.array_equal(panta.solve(*case).history["kinetic_energy"], explicit["kinetic_energy"])


@MESHES
def test_the_resolved_case_runs_as_it_is(panta: Runner, mesh: str) -> None:
    first = panta.solve(*SLOSH, *settings(mesh)).history
    again = panta.solve("out/case.yaml", output="again").history
    assert np.array_equal(first["kinetic_energy"], again["kinetic_energy"])


@MESHES
def test_a_restart_on_the_same_ranks_keeps_the_bits(panta: Runner, mesh: str) -> None:
    case = *SLOSH, *settings(mesh, "constants.h=0.3")
    panta.run(*case, *settings("time.max_steps=6"), "--output", "whole", ranks=2)
    panta.run(*case, *settings("time.max_steps=3"), "--output", "split", ranks=2)
    panta.run(*case, *settings("time.max_steps=6"), "--output", "split", "--restart", "auto", ranks=2)
    assert differences(panta.folder / "whole", panta.folder / "split") == []


@MESHES
def test_ranks_agree_to_the_tolerance_of_the_solve(panta: Runner, mesh: str) -> None:
    one, three = (panta.solve(*SLOSH, *settings(mesh), output=f"on_{n}", ranks=n).history for n in (1, 3))
    assert three["kinetic_energy"] == pytest.approx(one["kinetic_energy"], rel=1e-5)


def test_a_rank_may_lack_a_fluid(panta: Runner) -> None:
    case = *SLOSH, *settings("mesh.cells=[16, 16]", "constants.h=0.2")
    one, four = (panta.solve(*case, output=f"on_{n}", ranks=n).history for n in (1, 4))
    assert four["kinetic_energy"] == pytest.approx(one["kinetic_energy"], rel=1e-5)


def test_a_square_drop_on_the_faces_rounds_off_as_one_between_them_does(panta: Runner) -> None:
    def energy(edge: float) -> float:
        square = settings(f"initial=[{{where: 'max(x, y) < {edge}'}}]")
        return panta.solve(*DROP, *IMPLICIT, *square, output=str(edge)).history["kinetic_energy"][-1]

    assert energy(0.9) == pytest.approx(energy(0.975), rel=0.1)


@pytest.mark.parametrize("mesh", ["cartesian", "voronoi"])
def test_max_step_limits_the_step(panta: Runner, mesh: str) -> None:
    changes = settings(f"mesh={{type: {mesh}, cells: [6, 6]}}", "time={end: 0.005, max_step: 0.001}")
    assert panta.solve(PARAMS / "vortex.yaml", *changes).history["dt"].max() == pytest.approx(0.001)


def test_capillary_waves_limit_an_implicit_step(panta: Runner) -> None:
    longest = panta.solve(*DROP, *IMPLICIT).history["dt"].max()
    assert longest == pytest.approx(0.9 * math.sqrt(0.15**3 / (4 * math.pi)))


def test_a_periodic_box_keeps_its_momentum(panta: Runner) -> None:
    history = panta.solve(
        *SLOSH,
        *settings(
            "gravity=[0, 0]", "boundaries.all=periodic", "initial.0.pressure=p0",
            "initial.1={material: water, where: (x - 0.4)^2 + (y - 0.5)^2 < 0.06, pressure: p0, "
            "velocity: [2, 1]}",
        )).history
    assert history["momentum_x"] - history["void_momentum_x"] == pytest.approx(
        history["momentum_x"][0], rel=1e-12)


@pytest.mark.parametrize("mesh", ["{cells: [5, 14], refinement: {levels: 2, where: x + y < 0.3}}",
                                  "{cells: [4, 12], refinement: {levels: 1, factor: 3, where: x + y < 0.3}}"])
def test_a_lake_rests_across_levels(panta: Runner, mesh: str) -> None:
    history = panta.solve(*SLOSH, *settings(f"mesh={mesh}", "constants.a=0", "constants.h=0.77")).history
    assert np.sqrt(2 * history["kinetic_energy"] / history["mass"]).max() < 1e-6


def test_a_force_drives_the_flow_that_it_should(panta: Runner) -> None:
    """Its gradient part goes into the pressure."""
    case = settings("initial=[{pressure: p0}]", "time={end: 1, acoustics: implicit, max_step: 0.05}",
                    'sources=[{force: ["cos(t) + 5 * sin(2*pi*x)", 0]}]')
    history = panta.solve(*GRESHO, *case).history
    assert history["momentum_x"][-1] == pytest.approx(math.sin(1), rel=1e-3)
    assert history["kinetic_energy"][-1] == pytest.approx(math.sin(1)**2 / 2, rel=2e-3)


def test_a_heated_gas_leaves_through_an_outlet(panta: Runner) -> None:
    """At a fixed pressure it expands at the rate q (γ − 1) / γp."""
    case = settings("initial=[{pressure: p0}]", "time={end: 1, acoustics: implicit, max_step: 0.05}",
                    "sources=[{heat: 0.7 * p0}]",
                    "boundaries={all: wall, x_upper: {type: outlet, pressure: p0}}")
    assert panta.solve(*GRESHO, *case).history["mass"][-1] == pytest.approx(math.exp(-0.2), rel=2e-3)


def test_an_obstacle_bears_the_weight_that_it_displaces(panta: Runner) -> None:
    ball = "obstacles.ball={where: (x - 0.47)^2 + (y - 0.23)^2 < 0.15^2}"
    history = panta.solve(*SLOSH, *settings("constants.a=0", "mesh.cells=[24, 24]", ball)).history
    assert history["force_y_ball"][-1] == pytest.approx(997 * 9.81 * math.pi * 0.15**2, rel=0.01)


@pytest.mark.parametrize("acoustics", ["explicit", "implicit"])
@pytest.mark.parametrize("surface", ["free_surface=null", "free_surface={}"])
def test_the_ambient_pressure_adds_no_force(panta: Runner, acoustics: str, surface: str) -> None:
    """The bank reaches the sides, and beside the void a part of it is dry."""
    water = "y < 0.53" if "{}" in surface else "y < 9"
    case = settings("materials=null", "material=water", "gravity=[0, 0]", "ambient_pressure=1e5",
                    "scheme.method=fv", surface, f"initial=[{{where: {water}}}]",
                    "obstacles.bank={where: x + 0.3 * y > 0.8}", "time.max_steps=3",
                    f"time.acoustics={acoustics}",
                    )
    assert np.abs(panta.solve(*SLOSH, *case).history["force_x_bank"]).max() < 1


def test_check_counts_the_steps_of_the_flow(panta: Runner) -> None:
    found = re.search(r"estimated steps: (\d+)", panta.run(*SLOSH, "--check").stdout)
    assert found and 0.5 < int(found[1]) / panta.solve(*SLOSH).summary["steps"] < 2


@pytest.mark.parametrize("radius", [0.05, 0.15, 0.4])
def test_a_drop_of_any_size_falls_freely(panta: Runner, radius: float) -> None:
    history = panta.solve(*DROP, *IMPLICIT, *settings(
        "free_surface.surface_tension=0", "gravity=[0, -10]", "boundaries.all=periodic", "time.end=0.3",
        f"initial=[{{where: (x - 0.71)^2 + (y - 0.93)^2 < {radius}^2}}]",
    )).history
    assert history["momentum_y"][-1] / history["mass"][-1] == pytest.approx(-3, rel=0.03)


def test_a_liquid_that_cavitates_stops_the_run(panta: Runner) -> None:
    """A column hangs from the lid, higher than the air can hold it."""
    tall = settings(
        "constants.g=500", "boundaries.y_lower={type: outlet, pressure: p0}",
        "initial=[{material: air, pressure: p0}, {material: water, where: y > 0.3, pressure: p0}]")
    assert "cavitates" in panta.run(*SLOSH, *tall, status=3).error
