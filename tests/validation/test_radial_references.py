"""The program behind the radial references, against its tables, the conservation laws and exact solutions."""

import numpy as np
import pytest

from validation.exact import radial
from validation.exact.radial import PROBLEMS, TABLE_RADII, Material, Problem, Start, mean_differences, solve
from validation.exact.riemann import Gas, RiemannSolution
from validation.tables import read_table, reference

COARSE_RINGS = 500
# 1.5 times the measured mean differences, in the order of the tables' columns.
TABLE_LIMITS = {
    "explosion": (1.4e-3, 3.0e-3, 0, 1.6e-3, 1.4e-3, 0),
    "rotor": (6.9e-3, 3.5e-3, 1.1e-2, 8.8e-3, 2.6e-3, 3.1e-3),
}

# So far from the axis that waves are plane.
FAR = 1e4
FAR_WALLS = (FAR - 0.5, FAR + 0.5)
OFFSETS = TABLE_RADII - 0.5

SOLID = Material(gamma=1.4, shear_speed=0.5)
AMPLITUDE = 1e-6  # Small enough for linear waves.
J1_ZERO, J2_ZERO = 3.8317059702, 5.1356223018


def bessel_j1(x):
    """J1(x) is the mean of cos(θ − x sin θ) over a period."""
    theta = np.linspace(0, 2 * np.pi, 64, endpoint=False)
    return np.cos(theta - np.outer(x, np.sin(theta))).mean(axis=1)


@pytest.mark.parametrize("name", PROBLEMS)
def test_a_coarse_run_matches_the_table(name, tmp_path):
    radial.write_reference(name, tmp_path, COARSE_RINGS)
    coarse, table = read_table(tmp_path / f"{name}_radial.csv"), reference(f"{name}_radial")
    assert list(coarse) == list(table)
    assert np.array_equal(coarse["radius"], table["radius"])
    differences = mean_differences(coarse, table)
    for (column, difference), limit in zip(differences.items(), TABLE_LIMITS[name], strict=True):
        assert difference <= limit, column


@pytest.mark.parametrize("name", PROBLEMS)
def test_energy_and_angular_momentum_are_conserved(name, monkeypatch):
    """Short steps leave no time error to hide a stress that is not the derivative of the energy."""
    monkeypatch.setattr(radial, "CFL", 0.1)
    first, last = (solve(PROBLEMS[name]._replace(end=end), 50) for end in (0, PROBLEMS[name].end))
    assert last.energy() == pytest.approx(first.energy(), rel=1e-8)
    assert last.angular_momentum() == pytest.approx(first.angular_momentum(), rel=1e-12, abs=0)


def test_a_gas_far_from_the_axis_follows_the_riemann_solution():
    left, right, end = Gas(1, 0, 1), Gas(0.125, 0, 0.1), 0.2

    def start(r):
        return Start(
            np.where(r < FAR, left.density, right.density), np.where(r < FAR, left.pressure, right.pressure)
        )

    gas = Material(gamma=1.4, shear_speed=0)
    table = solve(Problem(gas, start, end, FAR_WALLS), COARSE_RINGS).sample(FAR + OFFSETS)
    exact = RiemannSolution(left, right, gas.gamma).sample(OFFSETS / end)
    exact["radial_velocity"] = exact.pop("velocity_x")
    errors = mean_differences(exact, table)
    assert errors["density"] < 1.7e-3 and errors["pressure"] < 1.9e-3 and errors["radial_velocity"] < 3.7e-3


def test_a_slip_far_from_the_axis_spreads_at_the_shear_speed():
    """Between the fronts at ±c_s t the velocity is half the jump, and the stress ρ c_s times that."""
    density, end = 2, 0.48

    def start(r):
        return Start(density, pressure=1, angular_velocity=np.where(r > FAR, 2 * AMPLITUDE / r, 0))

    table = solve(Problem(SOLID, start, end, FAR_WALLS), COARSE_RINGS).sample(FAR + OFFSETS)
    v = table["tangential_velocity"] / AMPLITUDE
    stress = table["total_stress_rt"] / (density * SOLID.shear_speed * AMPLITUDE)
    front = SOLID.shear_speed * end
    assert np.interp([-front, 0, front], OFFSETS, v) == pytest.approx([0.5, 1, 1.5], abs=0.026)
    assert np.interp([-front, 0, front], OFFSETS, stress) == pytest.approx([0.5, 1, 0.5], abs=0.026)


@pytest.mark.parametrize(
    "column, k, speed, limit",
    [
        ("tangential_velocity", J2_ZERO, SOLID.shear_speed, 2.2e-3),
        ("radial_velocity", J1_ZERO, np.sqrt(SOLID.gamma + 4 / 3 * SOLID.shear_speed**2), 1.3e-3),
    ],
)
def test_a_cylinder_rings_in_its_bessel_modes(column, k, speed, limit):
    """The velocity is J1(kr) cos(k c t). What is left at a quarter period is the error in phase."""

    def start(r):
        velocity = AMPLITUDE * bessel_j1(k * r)
        return Start(1, 1, velocity, 0) if column == "radial_velocity" else Start(1, 1, 0, velocity / r)

    table = solve(Problem(SOLID, start, end=np.pi / (2 * k * speed)), 200).sample(TABLE_RADII)
    assert np.abs(table[column]).max() < limit * AMPLITUDE
