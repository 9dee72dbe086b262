"""Sources and loaded sides, against the waves and the totals that they must give."""

import numpy as np
import pytest
from cases import SOLID

from support.results import Results
from support.runner import Runner, settings

PLANE = settings(
    "domain={lower: [0, 0], upper: [1, 1]}", "mesh.cells=[8, 8]", "scheme.degree=2", "output.probes={}",
    "time.end=0.05",
)
COLD_GAS = settings("material={density: 1, eos: {type: ideal_gas, gamma: 1.4}}", "initial=[{pressure: 1e-8}]")


def pulse(time: np.ndarray, derivative: int = 0) -> np.ndarray:
    """That of the case file."""
    s = (time - 0.12) / 0.035
    return np.asarray(1e-7 * np.exp(-s**2) * [1, -2 * s / 0.035, (4 * s**2 - 2) / 0.035**2][derivative])


def assert_close(found: np.ndarray, exact: np.ndarray, tolerance: float) -> None:
    assert np.abs(found - exact).max() < tolerance * np.abs(exact).max()


def gain(results: Results, name: str) -> float:
    return float(results.history[name][-1] - results.history[name][0])


def test_a_point_force_across_the_plane_sends_out_a_shear_wave(panta: Runner) -> None:
    source = settings("sources=[{at: [0.513], force: [0, 0, pulse]}]")
    probe = panta.solve(SOLID, *source).table("probes/a.csv")
    assert_close(probe["velocity_z"], pulse(probe["time"] - 0.187) / 2, 0.02)


def test_a_moment_sends_out_its_derivative(panta: Runner) -> None:
    source = settings("sources=[{at: [0.313], moment: pulse}]", "mesh.cells=[120]")
    probe = panta.solve(SOLID, *source).table("probes/a.csv")
    assert_close(probe["velocity_x"], pulse(probe["time"] - 0.387 / 2, 1) / 8, 0.02)


@pytest.mark.parametrize("load", [
    ["boundaries.x_lower={type: traction, pressure: pulse}"],
    ["boundaries.x_lower=traction", "sources=[{at: [0], force: [pulse]}]"],
    ["free_surface={}", "initial.0.where=x > 0.1", "sources=[{at: [0.1], force: [pulse]}]",
     "output.probes.a=[0.8]"],
])
def test_a_load_on_the_surface_goes_in_whole(panta: Runner, load: list[str]) -> None:
    probe = panta.solve(SOLID, *settings("time.end=0.6", *load)).table("probes/a.csv")
    assert_close(probe["velocity_x"], pulse(probe["time"] - 0.35) / 2, 0.02)


@pytest.mark.parametrize("mesh, tolerance", [
    ("scheme.method=dg", 1e-6), ("scheme.method=fv", 1e-6), ("mesh.refinement={levels: 1}", 1e-6),
    ("mesh.type=voronoi", 0.02),
])
def test_a_flash_of_heat_in_a_cold_gas_is_not_missed(panta: Runner, mesh: str, tolerance: float) -> None:
    flash = "sources=[{at: [0.02, 0.6], heat: 100 * (t > 0.03 && t < 0.0301)}]"
    results = panta.solve(SOLID, *PLANE, *COLD_GAS, *settings("boundaries.all=periodic", mesh, flash))
    assert gain(results, "energy") == pytest.approx(0.01, rel=tolerance)


@pytest.mark.parametrize("mesh", ["scheme.method=dg", "scheme.method=fv", "mesh.type=voronoi"])
@pytest.mark.parametrize("load, total", [
    ("sources=[{heat: flash}]", "energy"),
    ("boundaries.x_lower={type: traction, pressure: flash}", "momentum_x"),
])
def test_a_smooth_pulse_that_sweeps_by_within_a_step_is_not_missed(
    panta: Runner, mesh: str, load: str, total: str
) -> None:
    flash = "definitions.flash=1e-4 * exp(-((t - 0.0213 - 1e-4 * (x + y)) / 2e-5)^2)"
    sides = "boundaries={all: periodic, x_lower: traction, x_upper: traction}"
    results = panta.solve(SOLID, *PLANE, *settings(flash, sides, mesh, load))
    assert gain(results, f"supplied_{total}") == pytest.approx(2e-9 * np.sqrt(np.pi), rel=0.01)


@pytest.mark.parametrize("mesh", ["cartesian", "voronoi"])
def test_a_step_that_the_heat_outruns_is_repeated(panta: Runner, mesh: str) -> None:
    """The sound speed is sqrt(0.56 t), so a step beyond 0.5 would cross two cells."""
    heat = settings("boundaries.all=periodic", "time.end=2", f"mesh.type={mesh}", "sources=[{heat: 1}]")
    history = panta.solve(SOLID, *PLANE, *COLD_GAS, *heat, *settings("scheme.method=fv")).history
    assert history["retries"][1] > 0 and history["dt"][1] < 0.5
    assert history["energy"][-1] == pytest.approx(2)


@pytest.mark.parametrize("mesh", ["cartesian", "voronoi"])
def test_budgets_close_on_any_ranks_and_across_a_restart(panta: Runner, mesh: str) -> None:
    case = SOLID, *PLANE, *settings(
        f"mesh.type={mesh}",
        "free_surface={}", "gravity=[0, -0.1]", "initial.0.where=y < 0.55 + 0.2 * x",
        "initial.0.velocity=[0.05 * x * y]",
        "boundaries={x_lower: open, x_upper: {type: absorbing, width: 0.3}, y_lower: no_slip, y_upper: wall}",
        "sources=[{at: [0.3, 0.6], force: [0.01, -0.02], moment: 1e-3 * t}, {force: [y], heat: 0.1}]",
    )
    whole = panta.solve(*case, output="whole")
    for name in ("mass", "momentum_x", "momentum_y", "energy"):
        supplied = gain(whole, f"supplied_{name}")
        assert abs(supplied) > 1e-6
        assert gain(whole, name) - gain(whole, f"void_{name}") == pytest.approx(supplied, abs=1e-14, rel=0)
    panta.solve(*case, *settings("time.max_steps=5"), ranks=2)
    assert panta.solve(*case, "--restart", "auto").differences(whole) == []


@pytest.mark.parametrize(
    "variant", ["scheme.method=dg", "scheme.method=fv", "free_surface={}", "mesh.type=voronoi"]
)
def test_a_wall_heats_a_solid_as_fourier_has_it(panta: Runner, variant: str) -> None:
    """A half-space takes in 2 ΔT sqrt(κ ρ c t/π). With the surface, its band holds the wall."""
    heat = settings(
        "material.eos.gamma=1e-3", "material.heat_capacity=1", "time.end=0.3", "mesh.cells=[100]",
        "scheme.degree=2", "material.heat={wave_speed: 3, conductivity: 0.02, reference_temperature: 1}",
        variant, "boundaries={x_lower: {type: wall, temperature: 1.01}, x_upper: wall}",
    )
    is_strip = "scheme" not in variant
    if is_strip:
        heat += settings(
            "free_surface={}",
            "domain={lower: [0, 0], upper: [0.5, 0.03]}", "mesh.cells=[50, 3]", "initial.0.where=y < 0.015",
            "boundaries.all=wall", "output.probes={}", "scheme.method=fv",
        )
    results = panta.solve(SOLID, *heat)
    area = 0.015 if is_strip else 1
    assert gain(results, "energy") == pytest.approx(area * 0.02 * np.sqrt(0.02 * 0.3 / np.pi), rel=0.03)


@pytest.mark.parametrize("mesh", ["cartesian", "voronoi"])
def test_a_slow_pressure_on_a_disc_becomes_its_stress(panta: Runner, mesh: str) -> None:
    probe = panta.solve(SOLID, *PLANE, *settings(
        f"mesh.type={mesh}", "mesh.cells=[20, 20]", "scheme.method=fv", "boundaries={all: wall}",
        "time.end=5",
        "free_surface={pressure: '1e-4 * sin(pi/2 * min(1, t/4))^2'}", "output.probes.a=[0.6, 0.7]",
        "initial.0.where=(x - 0.5)^2 + (y - 0.5)^2 < 0.16",
    )).table("probes/a.csv")
    assert [
        probe[f"stress_{name}"][-1] for name in ("xx", "yy", "xy")
    ] == pytest.approx([-1e-4, -1e-4, 0], abs=1e-6)


@pytest.mark.parametrize("mesh", ["cartesian", "voronoi"])
def test_a_side_loads_as_much_of_it_as_a_body_covers(panta: Runner, mesh: str) -> None:
    results = panta.solve(SOLID, *PLANE, *settings(
        f"mesh.type={mesh}", "mesh.cells=[12, 12]", "free_surface={}", "initial.0.where=y < 0.5 && x > 0.3",
        "boundaries={all: traction, x_upper: {type: traction, pressure: 2e-4, traction: [0, 1e-4]}}",
    ))
    assert [gain(results, f"momentum_{axis}") for axis in "xy"] == pytest.approx([-5e-6, 2.5e-6], rel=0.03)


def test_a_bad_formula_is_named(panta: Runner) -> None:
    error = panta.run(SOLID, *settings("sources=[{heat: 0}, {heat: sqrt(0.1 - t)}]"), status=2).error
    assert "sources.1" in error and "not finite" in error
