"""The Riemann problem of a fluid with any convex equation of state."""

import math
from collections.abc import Callable

import numpy as np

from validation.exact.riemann import Gas
from validation.tables import Array, Table

Energy = Callable[[float, float], float]  # of a unit mass, from the density and the pressure


def jwl(density: float, a: float, b: float, r1: float, r2: float, omega: float) -> Energy:
    def energy(rho: float, p: float) -> float:
        v = density / rho
        cold = sum(c * (1 - omega / (r * v)) * math.exp(-r * v) for c, r in ((a, r1), (b, r2)))
        return (p - cold) / (omega * rho)

    return energy


def sound_speed(energy: Energy, rho: float, p: float) -> float:
    """From de = p dρ/ρ² along an isentrope."""
    h = 1e-5
    by_density = (energy(rho * (1 + h), p) - energy(rho * (1 - h), p)) / (2 * h * rho)
    by_pressure = (energy(rho, p * (1 + h)) - energy(rho, p * (1 - h))) / (2 * h * p)
    return math.sqrt((p / rho**2 - by_density) / by_pressure)


def root(falling: Callable[[float], float], low: float, high: float) -> float:
    for _ in range(45):
        middle = math.sqrt(low * high)
        low, high = (middle, high) if falling(middle) > 0 else (low, middle)
    return middle


def shock(energy: Energy, ahead: Gas, pressure: float) -> Array:
    rho, u, p = ahead
    mean = (p + pressure) / 2
    density = root(lambda r: energy(r, pressure) - energy(rho, p) - mean * (1 / rho - 1 / r), rho, 100 * rho)
    mass_flux = math.sqrt((pressure - p) / (1 / rho - 1 / density))
    speed = u - mass_flux / rho
    return np.array([[speed, *ahead], [speed, density, speed + mass_flux / density, pressure]])


def fan(energy: Energy, ahead: Gas, pressure: float) -> Array:
    """dρ = dp/c² and du = −dp/(ρc), by the midpoint rule."""
    rho, u, p = ahead
    rows = []
    for following in np.geomspace(p, pressure, 400):
        step = following - p
        middle = rho + step / 2 / sound_speed(energy, rho, p) ** 2
        c = sound_speed(energy, middle, p + step / 2)
        rho, u, p = rho + step / c**2, u - step / (middle * c), following
        rows.append([u - sound_speed(energy, rho, p), rho, u, p])
    return np.array(rows)


def left_wave(energy: Energy, ahead: Gas, pressure: float) -> Array:
    """Rows of x/t, ρ, u and p, from its head to its tail."""
    return (shock if pressure > ahead.pressure else fan)(energy, ahead, pressure)


class GeneralRiemannSolution:
    def __init__(self, left: Gas, right: Gas, energy: Energy) -> None:
        def waves(pressure: float) -> list[Array]:
            return [left_wave(energy, ahead, pressure) for ahead in (left, right.mirrored())]

        least, most = sorted((left.pressure, right.pressure))
        first, second = waves(root(lambda p: sum(wave[-1, 2] for wave in waves(p)), least / 300, most * 100))
        second = second[::-1] * (-1, 1, -1, 1)
        self.star_left, self.star_right = Gas(*first[-1, 1:]), Gas(*second[0, 1:])
        self.left_edge, self.contact, self.right_edge = first[-1, 0], first[-1, 2], second[0, 0]
        stars = [[self.contact, *star] for star in (self.star_left, self.star_right)]
        self._speeds, *self._columns = np.vstack([first, stars, second]).T

    def sample(self, speeds: Array) -> Table:
        """The states at x/t, under Panta's names for the fields."""
        names = ("density", "velocity_x", "pressure")
        return {name: np.interp(speeds, self._speeds, column) for name, column in zip(names, self._columns)}
