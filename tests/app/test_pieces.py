"""Surfaces, fragments, lines of tracers and the history of each body, against what is known."""

import math

import numpy as np
import pytest
from cases import SLABS, SOLID, WAVE

from panta_plot.folder import Folder
from panta_plot.snapshot import Snapshot
from support.runner import Runner, settings
from validation import PARAMS

SPHERE = 4 * math.pi * 0.6**2, 4 / 3 * math.pi * 0.6**3  # its area and volume


def solve(panta: Runner, case: object, *changes: str, ranks: int = 1) -> Folder:
    return Folder(panta.solve(str(case), *settings(*changes), "--overwrite", ranks=ranks).folder)


@pytest.mark.parametrize("domain, cells, area, volume", [
    ("{lower: [-1, -1], upper: [1, 1]}", [20, 20], 2 * math.pi * 0.6, math.pi * 0.6**2),
    ("{lower: [-1, 0], upper: [1, 1], geometry: axisymmetric}", [20, 10], *SPHERE),
    ("{lower: [-1, -1, -1], upper: [1, 1, 1]}", [14, 14, 14], *SPHERE),
])
def test_an_obstacle_bears_the_buoyancy(
    panta: Runner, domain: str, cells: list[int], area: float, volume: float
) -> None:
    run = solve(
        panta, WAVE, f"domain={domain}", f"mesh.cells={cells}", "scheme.method=fv", "boundaries.all=wall",
        "gravity=[-2, 0, 0]", "ambient_pressure=100", "initial=[{pressure: hydrostatic}]", "exact=null",
        "obstacles.ball.where=x^2 + y^2 + z^2 < 0.36", "time.max_steps=0",
        "output={surfaces: [ball], integrals: {lift: {of: -(pressure - 102) * normal_x, over: ball}}}",
    )
    surface = run.surface("ball")
    assert surface["area"].sum() == pytest.approx(area, rel=0.02)
    assert surface["pressure"] == pytest.approx(102 - 2 * surface["x"], abs=0.01)
    outward = sum(surface[axis] * surface[f"normal_{axis}"] for axis in "xyz") / 0.6
    assert np.average(outward, weights=surface["area"]) == pytest.approx(1, abs=0.02)
    assert surface["traction_x"] @ surface["area"] == pytest.approx(2 * volume, rel=0.02)
    assert run.history()["lift"] == pytest.approx(2 * volume, rel=0.02)
    mesh = Snapshot(run.folder / "surfaces/ball_0000.hdf")
    assert mesh.points()[mesh.corners()].mean(axis=1)[:, 0] == pytest.approx(surface["x"], abs=1e-3)
    assert np.array_equal(mesh.scalar("pressure"), surface["pressure"])


def test_couettes_torque(panta: Runner) -> None:
    """It is 4π μ ω a² b² / (b² − a²)."""
    run = solve(panta, PARAMS / "walls/taylor_couette.yaml", "mesh.cells=[30, 30]", "output.surfaces=[rotor]")
    torque, history, wall = 0.4 * math.pi / 3, run.history(), run.surface("rotor")
    on_both = history["torque_z_rotor"][-1], history["torque_z_stator"][-1]
    assert on_both == pytest.approx((-torque, torque), rel=0.03)
    arms = wall["x"] * wall["traction_y"] - wall["y"] * wall["traction_x"]
    assert arms @ wall["area"] == pytest.approx(-torque, rel=0.1)


def test_the_force_between_bodies_is_what_changes_their_momentum(panta: Runner) -> None:
    """Three slabs strike each other, and rub."""
    rubbing = "contact=[{between: [light, heavy], type: friction, coefficient: 0.3}]"
    third = "materials.top={density: 3, eos: {type: stiffened_gas, gamma: 2, stiffness: 1}, shear_speed: 1}"
    regions = (
        "initial=[{material: top, where: y < 0.83 && y > 0.5, velocity: [0, -0.05]},"
        " {material: heavy, where: y < 0.61 && y > 0.2, velocity: [-1, -0.02]},"
        " {material: light, where: y < 0.375 && y > 0.15, velocity: [1, 0]}]"
    )
    history = solve(panta, SLABS, third, rubbing, regions, "mesh.cells=[3, 30]", "output=null").history()
    for axis in "xy":
        on_heavy, on_top = (
            history[f"force_{axis}_{pair}"] @ history["dt"] for pair in ("light_on_heavy", "heavy_on_top")
        )
        gains = [np.diff(history[f"momentum_{axis}_{name}"]).sum() for name in ("light", "heavy", "top")]
        assert abs(on_heavy) > 1e-4
        assert gains == pytest.approx([-on_heavy, on_heavy - on_top, on_top], abs=1e-9)
    assert not history["force_y_light_on_top"].any()


def test_that_holds_around_an_axis(panta: Runner) -> None:
    changes = "mesh.cells=[42, 11]", "constants.v=20", "time.end=1e-5"
    history = solve(panta, PARAMS / "materials/hertz_balls.yaml", *changes).history()
    force = history["force_x_ball_on_other"][1:]
    assert force.min() < -100 and not history["force_y_ball_on_other"].any()
    gains = np.diff(history["momentum_x_other"])
    assert force == pytest.approx(gains / history["dt"][1:], rel=1e-6, abs=1e-3)


@pytest.mark.parametrize("scheme", ["{method: fv}", "{degree: 2}"])
def test_the_moments_of_a_flying_disc(panta: Runner, scheme: str) -> None:
    solid = "{density: 2, eos: {type: stiffened_gas, gamma: 2, stiffness: 1}, shear_speed: 1}"
    history = solve(
        panta, SLABS, f"scheme={scheme}", f"mesh.cells={[24, 24] if 'fv' in scheme else [8, 8]}",
        f"materials={{disc: {solid}}}", "output=null",
        "initial=[{where: (x - 0.4)^2 + (y - 0.5)^2 < 0.09, "
        "velocity: [0.3 - 0.1 * (y - 0.5), 0.1 * (x - 0.4)]}]",
    ).history()
    mass = 2 * math.pi * 0.09
    assert history["centroid_x_disc"] == pytest.approx(0.4 + 0.3 * history["time"], abs=3e-4)
    assert history["centroid_y_disc"] == pytest.approx(0.5, abs=3e-4)
    assert history["angular_momentum_z_disc"] == pytest.approx(mass * (0.1 * 0.09 / 2 - 0.5 * 0.3), rel=2e-3)
    assert history["internal_energy_disc"] == pytest.approx(mass, rel=1e-3)  # e = γ p∞ / (γ − 1) ρ


@pytest.mark.parametrize("mesh, scheme, ranks", [
    ("{cells: [40, 40]}", "{method: fv}", 3), ("{cells: [8, 8], refinement: {levels: 1}}", "{degree: 2}", 1),
    ("{type: voronoi, cells: [40, 40]}", "{method: fv}", 2),
])
def test_a_known_set_of_fragments(panta: Runner, mesh: str, scheme: str, ranks: int) -> None:
    """A ring, a disc within it, a block across a periodic side, and a speck below a cell."""
    regions = [
        ("abs(hypot(x - 0.5, y - 0.4) - 0.26) < 0.05", math.pi * 4 * 0.26 * 0.05, 1),
        ("abs(x - 0.5) > 0.35 && abs(y - 0.85) < 0.06", 0.3 * 0.12, 2),
        ("hypot(x - 0.5, y - 0.4) < 0.09", math.pi * 0.09**2, 3),
        ("hypot(x - 0.503, y - 0.9) < 0.005", math.pi * 0.005**2, 4),
    ]
    initial = ", ".join(f'{{where: "{where}", velocity: [0, {speed}]}}' for where, _, speed in regions)
    run = solve(
        panta, SOLID, "domain={lower: [0, 0], upper: [1, 1]}",
        "boundaries={all: wall, x_lower: periodic, x_upper: periodic}", f"mesh={mesh}",
        f"scheme={scheme}", "free_surface={}", f"initial=[{initial}]", "time.end=0",
        "output={fragments: true, snapshots: false}", ranks=ranks,
    )
    found = run.fragments()
    assert found["mass"] == pytest.approx([mass for _, mass, _ in regions], rel=0.02)
    assert found["mass"].sum() == pytest.approx(run.history()["mass"][0], rel=1e-12)
    assert found["velocity_y"] == pytest.approx([1, 2, 3, 4], rel=1e-9)
    assert found["y"] == pytest.approx([0.4, 0.85, 0.4, 0.9], abs=0.013)


def test_bodies_that_touch_are_fragments_of_their_own(panta: Runner) -> None:
    found = solve(panta, SLABS, "output.fragments=true").fragments()
    assert [list(found[name]) for name in ("body", "mass", "velocity_x")] == [
        [0, 1], pytest.approx([0.325, 0.75]), pytest.approx([1, -1]),
    ]


def test_a_line_of_tracers_leaves_out_the_void(panta: Runner) -> None:
    run = solve(panta, SLABS, "output.tracers={row: {from: [0.5, 0.05], to: [0.5, 0.95], points: 4}}")
    paths = run.tracer("row")
    assert list(paths["index"]) == [0, 1, 2] * len(run.history()["time"])
    assert paths["x"] == pytest.approx(0.5 + np.where(paths["index"] == 0, 1, -1) * paths["time"], abs=1e-6)


def test_overwriting_removes_surfaces_and_fragments(panta: Runner) -> None:
    solve(panta, SLABS, "output.fragments=true", "output.surfaces=[light]")
    assert not {"surfaces", "fragments"} & {path.name for path in solve(panta, SLABS).folder.iterdir()}


def test_the_parts_of_a_divided_solid_leave_no_void_between_them(panta: Runner) -> None:
    """One part only grazes a cell. A pore there would release the pressure."""
    solid = "{density: 2, eos: {type: stiffened_gas, gamma: 2, stiffness: 1}, shear_speed: 1}"
    state = "pressure: 0.1, velocity: [1e-12 * sin(x + y), 0]"
    around = "(x - 0.41131416)^2 + (y / 4.6667 - 0.46731416)^2 > 0.2352^2"
    history = solve(
        panta, SLABS, "domain={lower: [0, 0], upper: [1, 4.6667]}", "mesh.cells=[3, 7]", "scheme={degree: 2}",
        f"materials={{light: {solid}, heavy: {solid}}}", "time.max_steps=2", "output=null",
        f"initial=[{{material: light, {state}}}, {{material: heavy, where: {around}, {state}}}]",
    ).history()
    assert history["mass"][0] == pytest.approx(2 * 4.6667, rel=1e-12)
    assert history["kinetic_energy"].max() < 1e-20
