"""The exact solutions, against independent values and the equations that they solve."""

import numpy as np
import pytest

from validation.checks.shock_tubes import toro_problem
from validation.exact import scattering
from validation.exact.any_eos import GeneralRiemannSolution
from validation.exact.diffusion import becker_density, stokes_velocity
from validation.exact.riemann import Gas, RiemannSolution
from validation.tables import Array, reference_row


@pytest.mark.parametrize("test", range(1, 6))
def test_star_states_match_the_table(test: int) -> None:
    row = reference_row("toro_star_states", test=test)
    solution, _ = toro_problem(test)
    for star, density in ((solution.star_left, row["rho_starL"]), (solution.star_right, row["rho_starR"])):
        assert star == pytest.approx((density, row["u_star"], row["p_star"]), rel=1e-6, abs=1e-12)


@pytest.mark.parametrize("test", range(1, 6))
def test_riemann_solution_conserves_mass_momentum_and_energy(test: int) -> None:
    """This fixes the speeds of the shocks and the shape of the fans, which the star states do not."""
    solution, end = toro_problem(test)
    speeds = np.linspace(-0.5, 0.5, 40001) / end
    rho, u, p = solution.sample(speeds).values()
    energy = p / 0.4 + rho * u**2 / 2
    for state, flux in ((rho, rho * u), (rho * u, rho * u**2 + p), (energy, (energy + p) * u)):
        expected = (state[0] + state[-1]) / 2 + end * (flux[0] - flux[-1])
        assert state.mean() == pytest.approx(expected, abs=1e-4 * np.abs(state).max())


@pytest.mark.parametrize("left, right", [
    (Gas(1, 0.75, 1), Gas(0.125, 0, 0.1)), (Gas(1, 2, 1), Gas(2, -1, 3)), (Gas(1, -0.5, 1), Gas(2, 0.7, 3)),
])
def test_the_solver_for_any_equation_of_state_agrees_for_an_ideal_gas(left: Gas, right: Gas) -> None:
    speeds = np.linspace(-3, 3, 101)
    general = GeneralRiemannSolution(left, right, lambda rho, p: p / (0.4 * rho)).sample(speeds)
    for name, values in RiemannSolution(left, right).sample(speeds).items():
        assert general[name] == pytest.approx(values, abs=1e-4)


def test_vacuum_is_refused() -> None:
    with pytest.raises(ValueError, match="vacuum"):
        RiemannSolution(Gas(1, -4, 0.4), Gas(1, 4, 0.4))


def test_becker_profile_joins_the_states_of_a_mach_2_shock() -> None:
    assert becker_density(np.array([-1.0, 0, 1]), 2, 0.02) == pytest.approx([8 / 3, 16 / 11, 1])


def test_becker_profile_has_constant_fluxes_of_momentum_and_energy() -> None:
    gamma, heat_capacity, mu, mass_flux = 1.4, 2.5, 0.02, -2
    x = np.linspace(-0.1, 0.1, 4001)

    def derivative(values: Array) -> Array:
        return np.gradient(values, x, edge_order=2)

    rho = becker_density(x, 2, mu)
    u = mass_flux / rho
    stress = 4 / 3 * mu * derivative(u)
    pressure = (4 + 1 / gamma) - mass_flux * u + stress
    temperature = pressure / ((gamma - 1) * heat_capacity * rho)
    heat_flux = -gamma * heat_capacity * mu / 0.75 * derivative(temperature)
    energy_flux = mass_flux * (gamma * heat_capacity * temperature + u**2 / 2) - stress * u + heat_flux
    assert energy_flux == pytest.approx(mass_flux * (1 / (gamma - 1) + 2), rel=1e-4)


def test_stokes_profile_solves_the_diffusion_equation() -> None:
    x, nu = np.linspace(-0.5, 0.5, 1001), 3e-3
    rate = (stokes_velocity(x, 1.001, nu) - stokes_velocity(x, 0.999, nu)) / 0.002
    velocity = stokes_velocity(x, 1, nu)
    assert rate[1:-1] == pytest.approx(nu * np.diff(velocity, 2) / 0.001**2, abs=1e-4)
    assert velocity[[0, -1]] == pytest.approx([-1, 1])


def test_scattered_sound_starts_as_the_pulse_and_does_not_enter_the_cylinder() -> None:
    angles, radii = np.linspace(0, np.pi, 7), np.array([1, 1 + 1e-6, 2.5])
    pulse = np.exp(-(((np.outer(np.cos(angles), radii) + 3) / 0.5) ** 2))
    assert scattering.pressure(radii, angles, 0, start=-3, width=0.5) == pytest.approx(pulse, abs=1e-5)
    on_wall, beside, _ = scattering.pressure(radii, angles, 2.5, start=-3, width=0.5).T
    assert on_wall.max() > 1
    assert np.abs(beside - on_wall).max() / 1e-6 < 1e-4
