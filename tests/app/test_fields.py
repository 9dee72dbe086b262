"""The further fields, formulas, integrals, peaks and means, against exact solutions."""

import math

import numpy as np
import pytest
from cases import BLAST, SLABS, SOLID, WAVE

from panta_plot.folder import Folder
from support.runner import Runner, settings
from validation import PARAMS

MESHES = ["cartesian", "voronoi"]
STEEL = "material={density: 7800, youngs_modulus: 200e9, poisson_ratio: 0.3}"


def solve(panta: Runner, case: object, *changes: str) -> Folder:
    return Folder(panta.solve(str(case), *settings(*changes), "--overwrite").folder)


def largest_error(run: Folder) -> float:
    return float(max(error["Linf"] for error in run.summary["errors"].values()))


@pytest.mark.parametrize("mesh", MESHES)
@pytest.mark.parametrize("scheme, cells, tolerance", [
    ("{degree: 3}", 6, 0.005), ("{method: fv, degree: 3}", 20, 0.01),
])
def test_the_enstrophy_of_taylor_and_green(
    panta: Runner, mesh: str, scheme: str, cells: int, tolerance: float
) -> None:
    run = solve(
        panta, PARAMS / "taylor_green.yaml", f"mesh={{type: {mesh}, cells: [{cells}, {cells}]}}",
        f"scheme={scheme}", "constants={nu: 0.1, mach: 0.05}", "time.end=0.2", "output.history_every=0.05",
        "output.derived.spin=vorticity_z^2 / 2", "output.integrals={enstrophy: spin, volume: 1}",
        "output.fields=[vorticity]", "output.probes.eye=[pi/2, pi/2]",
    )
    history = run.history()
    assert history["time"] == pytest.approx([0, 0.05, 0.1, 0.15, 0.2], abs=history["dt"].max())
    enstrophy = 2 * math.pi**2 * np.exp(-0.4 * history["time"])
    assert history["enstrophy"] == pytest.approx(enstrophy, rel=tolerance)
    assert history["volume"] == pytest.approx(4 * math.pi**2, rel=1e-12)
    assert run.probe("eye")["vorticity_z"][-1] == pytest.approx(2 * math.exp(-0.04), rel=0.04)
    snapshot = run.snapshots()[-1]
    x, y, _ = (sum(snapshot.boxes()) / 2).T
    exact = 2 * np.sin(x) * np.sin(y) * math.exp(-0.04)
    assert snapshot.scalar("vorticity_z") == pytest.approx(exact, abs=0.06)
    assert snapshot.scalar("spin") == pytest.approx(snapshot.scalar("vorticity_z") ** 2 / 2)


@pytest.mark.parametrize("domain, cells, velocity, vorticity", [
    ("{lower: [0, 0, 0], upper: [1, 2, 3]}", [2, 2, 2], "[z^2, 2*x, 3*y]", ["3", "2*z", "2"]),
    ("{lower: [0, 0], upper: [1, 1], geometry: axisymmetric}", [3, 3], "[y^2, 0, x*y]",
     ["2*x", "-y", "-2*y"]),
    ("{lower: [0], upper: [1], geometry: cylindrical}", [3], "[0, x, x^2]", ["0", "-2*x", "2"]),
])
def test_vorticity_in_space_and_around_an_axis(
    panta: Runner, domain: str, cells: list[int], velocity: str, vorticity: list[str]
) -> None:
    exact = ", ".join(f"vorticity_{axis}: {value}" for axis, value in zip("xyz", vorticity))
    run = solve(
        panta, WAVE, f"domain={domain}", f"mesh.cells={cells}", "boundaries.all=open", "time.end=0",
        f"initial=[{{pressure: 1, velocity: {velocity}}}]", f"exact={{{exact}}}", "output=null",
    )
    assert largest_error(run) < 1e-11


@pytest.mark.parametrize("mesh", MESHES)
def test_a_spinning_disc_has_its_vorticity_up_to_its_rim(panta: Runner, mesh: str) -> None:
    run = solve(
        panta, SOLID, "domain={lower: [-1, -1], upper: [1, 1]}", f"mesh={{type: {mesh}, cells: [20, 20]}}",
        "scheme.method=fv", "free_surface={}", "boundaries.all=wall", "time.end=0.05",
        "initial=[{where: x^2 + y^2 < 0.6, velocity: [-y/100, x/100]}]",
        "output={integrals: {area: 1, circulation: vorticity_z, rim: {of: 1, over: material}}}",
    )
    history = run.history()
    assert history["area"] == pytest.approx(0.6 * math.pi, rel=1e-3)
    assert history["circulation"] == pytest.approx(0.02 * history["area"], rel=0.01)
    assert history["rim"] == pytest.approx(2 * math.pi * math.sqrt(0.6), rel=0.01)


def test_the_fields_of_a_gas(panta: Runner) -> None:
    run = solve(panta, WAVE, "output.fields=[mach, sound_speed, internal_energy, schlieren]",
                "output.derived.phase=x - t")
    line = run.line("axis")
    assert list(line)[-5:] == ["schlieren", "mach", "sound_speed", "internal_energy", "phase"]
    assert line["phase"] == pytest.approx(line["x"] - 0.3)
    density = 1 + 0.2 * np.sin(2 * np.pi * line["phase"])
    assert line["sound_speed"] == pytest.approx(np.sqrt(1.4 / density), rel=1e-4)
    assert line["mach"] == pytest.approx(np.sqrt(density / 1.4), rel=1e-4)
    assert line["internal_energy"] == pytest.approx(2.5 / density, rel=1e-4)
    slope = 0.4 * np.pi * np.cos(2 * np.pi * line["phase"])
    assert line["schlieren"] == pytest.approx(np.abs(slope), abs=0.01)


@pytest.mark.parametrize("changes, tolerance", [
    (["domain={lower: [0], upper: [0.11], geometry: cylindrical}", "mesh.cells=[10]",
      "boundaries={all: open}"], 0.005),
    (["mesh.cells=[22, 22]", "scheme.method=fv"], 0.02),
    (["mesh={type: voronoi, cells: [16, 16]}", "scheme.method=fv"], 0.04),
])
def test_lames_ring(panta: Runner, changes: list[str], tolerance: float) -> None:
    """In plane strain, with σ_r, σ_θ = A ∓ B/r²."""
    cosine, sine = (1, 0) if "cylindrical" in changes[0] else (0.8, 0.6)
    run = solve(
        panta, PARAMS / "walls/pressurised_ring.yaml", STEEL, *changes,
        "output={fields: [displacement, strain, principal_stress]}",
        f"output.probes.middle={[0.075 * cosine, 0.075 * sine]}",
    )
    a, b, nu = 1e7 / 3, 1e5 / 3 / 0.075**2, 0.3
    hoop_strain = (1 + nu) / 200e9 * ((1 - 2 * nu) * a + b)
    found = {name: values[-1] for name, values in run.probe("middle").items()}
    assert found["displacement_x"] == pytest.approx(0.075 * cosine * hoop_strain, rel=tolerance)
    strains = [found[f"strain_{k}"] for k in ("xx", "xy", "yy")]
    across = np.dot([sine**2, -2 * sine * cosine, cosine**2], strains)
    assert across == pytest.approx(hoop_strain, rel=tolerance)
    stresses = [found[f"principal_stress_{k}"] for k in (1, 2, 3)]
    assert stresses == pytest.approx([a + b, 2 * nu * a, a - b], abs=tolerance * (a + b))


@pytest.mark.parametrize("mesh", ["{cells: [4, 4]}", "{type: voronoi, cells: [6, 6]}",
                                  "{cells: [4, 4], refinement: {levels: 1, where: x < 0.3}}"])
def test_a_falling_body_has_its_displacement_through_periodic_sides(panta: Runner, mesh: str) -> None:
    run = solve(
        panta, SOLID, "domain={lower: [0, 0], upper: [1, 1]}", f"mesh={mesh}", "scheme.degree=1",
        "boundaries.all=periodic", "gravity=[0, -2]", "initial=[{velocity: [3, 0]}]", "output=null",
        "exact={displacement_x: 3 * t, displacement_y: -t^2}",
    )
    assert largest_error(run) < (1e-5 if "levels" in mesh else 1e-12)  # as far as the velocity is exact


@pytest.mark.parametrize("geometry, mesh, rate, drag", [
    ("planar", "{cells: [1, 3]}", 1 / 12, 1 / 2),
    ("planar", "{type: voronoi, cells: [5, 5], motion: fixed}", 1 / 12, 1 / 2),
    ("axisymmetric", "{cells: [1, 3]}", math.pi / 8, math.pi),
])
def test_poiseuilles_flow_rate(panta: Runner, geometry: str, mesh: str, rate: float, drag: float) -> None:
    """Gravity drives it from rest, and Panta chooses the shear speed."""
    run = solve(
        panta, WAVE, f"domain={{lower: [0, 0], upper: [1, 1], geometry: {geometry}}}", f"mesh={mesh}",
        "scheme.degree=2", "material.viscosity=0.2", "gravity=[0.02, 0]", "initial=[{pressure: 10}]",
        "boundaries={all: no_slip, x_lower: periodic, x_upper: periodic}", "exact=null",
        f"time.end={3 if geometry == 'planar' else 6}",
        "output={history_every: 1, integrals: {rate: {of: velocity_x * normal_x, over: x_upper}, "
        "drag: {of: -stress_xy * normal_y, over: y_upper}}}",
    )
    assert run.history()["rate"][-1] == pytest.approx(0.1 * rate, rel=0.01)
    assert run.history()["drag"][-1] == pytest.approx(0.02 * drag, rel=0.01)


@pytest.mark.parametrize("scheme, cells", [("{degree: 3}", 6), ("{method: fv, flux: contact}", 32)])
def test_air_diffuses_truly_with_the_chosen_speeds(panta: Runner, scheme: str, cells: int) -> None:
    history = solve(
        panta, WAVE, "domain.upper=[1e-3]", f"mesh.cells=[{cells}]", f"scheme={scheme}", "exact=null",
        "material={from: air, viscosity: 1.85e-5, heat: {conductivity: 0.0262}}", "time.end=2e-4",
        "definitions.wave=sin(2e3 * pi * x)",
        "initial=[{pressure: 101325, temperature: 298 + wave / 10, velocity: [0, wave / 100]}]",
        "output={history_every: 1, integrals: {shear: velocity_y * wave, heat: (temperature - 298) * wave}}",
    ).history()
    rates = [-np.diff(np.log(history[name]))[0] / (2e-4 * (2e3 * np.pi) ** 2) for name in ("shear", "heat")]
    assert rates == pytest.approx([1.85e-5 / 1.1845, 0.0262 / (1.1845 * 1004.7)], rel=0.02)


def test_a_formula_is_integrated_within_each_body(panta: Runner) -> None:
    integrals = "{all: density, thickness: alpha_heavy, flow: {of: density * velocity_x, over: x_lower}}"
    history = solve(panta, SLABS, f"output.integrals={integrals}").history()
    assert history["all"] == pytest.approx(history["mass"], rel=1e-12)
    assert history["thickness"] == pytest.approx(0.375, rel=1e-5)
    assert history["flow"] == pytest.approx(0.325 - 2 * 0.375, rel=1e-5)


@pytest.mark.parametrize("changes", [
    [], ["scheme.method=fv", "mesh.cells=[160]"],
    ["domain={lower: [0, 0], upper: [1, 0.15]}", "mesh={type: voronoi, cells: [40, 6]}", "scheme.degree=1"],
])
def test_a_peak_stays_after_a_pulse_has_passed(panta: Runner, changes: list[str]) -> None:
    sides = "boundaries={all: periodic, x_lower: {type: traction, pressure: pulse}, x_upper: absorbing}"
    run = solve(
        panta, SOLID, *changes, "definitions.pulse=1e-7 * exp(-((t - 0.2) / 0.08)^2)", "time.end=0.6",
        sides if changes and "voronoi" in changes[1] else sides.replace("all: periodic, ", ""),
        "output={derived: {push: -stress_xx}, peaks: [push, velocity_x], probes: {a: [0.21, 0]}}",
    )
    probe = run.probe("a")
    assert abs(probe["push"][-1]) < 1e-9
    assert (probe["peak_push"][-1], probe["peak_velocity_x"][-1]) == pytest.approx((1e-7, 5e-8), rel=0.02)


@pytest.mark.parametrize("changes", [
    [], ["mesh.refinement={levels: 1, where: x < t}"],
    ["domain={lower: [0, 0], upper: [1, 0.5]}", "mesh={type: voronoi, cells: [12, 6]}", "scheme.degree=2",
     "initial.0.velocity=[1, 0]", "output.lines.axis={from: [0, 0.2], to: [1, 0.2]}", "output.probes=null"],
])
def test_a_mean_is_taken_at_a_place(panta: Runner, changes: list[str]) -> None:
    run = solve(panta, WAVE, *changes, "output.means=[density]", "output.means_from=0.1")

    def exact(x: np.ndarray) -> np.ndarray:
        return 1 + (np.cos(2 * np.pi * (x - 0.3)) - np.cos(2 * np.pi * (x - 0.1))) / (2 * np.pi)

    assert not run.line("axis", 0)["mean_density"].any()
    assert run.line("axis")["mean_density"] == pytest.approx(exact(run.line("axis")["x"]), abs=3e-3)
    snapshot = run.snapshots()[-1]
    assert snapshot.scalar("mean_density") == pytest.approx(exact(sum(snapshot.boxes())[:, 0] / 2), abs=3e-3)


def test_plastic_work_is_the_yield_stress_times_the_strain(panta: Runner) -> None:
    """Simple shear has the plastic strain (γ − σ_y/√3 G)/√3."""
    law = "plasticity: {type: von_mises, yield_stress: 1e8}"
    metal = f"{{density: 8000, youngs_modulus: 130e9, poisson_ratio: 0.3, {law}}}"
    history = solve(
        panta, PARAMS / "laws/simple_shear.yaml", "material=null", f"materials.metal={metal}",
        "time.end=0.05 / rate", "output.fields=[plastic_work]",
    ).history()
    strain = (0.05 - 1e8 / math.sqrt(3) / 50e9) / math.sqrt(3)
    assert history["plastic_work_metal"][-1] == pytest.approx(1e8 * strain * 1e-4, rel=0.005)


ALL_OUTPUTS = [
    "output.fields=[vorticity, schlieren, mach]", "output.derived.speed=hypot(velocity_x, velocity_y)",
    "output.peaks=[speed]", "output.means=[speed, pressure]", "output.history_every=0.03",
    "output.integrals={a: speed * x, b: {of: pressure, over: y_lower}}", "output.fragments=true",
    "output.tracers={grid: {from: [0.1, 0.1], to: [0.9, 0.75], points: [3, 2]}}",
]


@pytest.mark.parametrize("case, changes", [
    (BLAST, ["mesh.refinement.levels=1"]), (BLAST, ["mesh.type=voronoi"]),
    (SLABS, ["gravity=[0, -1]", "output.surfaces=[heavy]", "output.fields=[displacement, vorticity]"]),
])
def test_neither_ranks_nor_a_restart_change_a_bit(panta: Runner, case: object, changes: list[str]) -> None:
    words = [str(case), *settings(*ALL_OUTPUTS, *changes)]
    undisturbed = panta.solve(*words, output="alone")
    panta.solve(*words, *settings(f"time.max_steps={undisturbed.summary['steps'] // 2}"), ranks=3)
    assert panta.solve(*words, "--restart", "auto").differences(undisturbed) == []


@pytest.mark.parametrize("case, changes", [
    (SLABS, ["gravity=[0, -1]"]), (BLAST, ["mesh.refinement.levels=1"]),
    (BLAST, ["mesh.type=voronoi", "scheme.method=fv"]), (BLAST, ["mesh.type=voronoi"]),
])
def test_outputs_do_not_change_the_solution(panta: Runner, case: object, changes: list[str]) -> None:
    plain = solve(panta, case, *changes).history()
    of_solids = ["exact.displacement_x=0"] if case == SLABS else []
    watched = solve(panta, case, *changes, *ALL_OUTPUTS, *of_solids).history()
    assert watched["kinetic_energy"][-1] == pytest.approx(plain["kinetic_energy"][-1], rel=1e-13)


def test_a_restart_keeps_what_is_carried(panta: Runner) -> None:
    panta.solve(WAVE, *settings("time.end=0.1"))
    words = *settings("output.peaks=[pressure]"), "--output", "out", "--restart", "auto"
    assert "now asks for [peak_pressure]" in panta.run(WAVE, *words, status=2).error


def test_an_integral_cannot_take_the_name_of_a_column(panta: Runner) -> None:
    assert "output.integrals.mass" in panta.run(WAVE, *settings("output.integrals.mass=1"), status=2).error
    assert not list(panta.folder.iterdir())
