"""Solutions of the Navier-Stokes equations in one dimension."""

import math

import numpy as np

from validation.tables import Array


def stokes_velocity(x: Array, time: float, kinematic_viscosity: float) -> Array:
    """What becomes of a jump from -1 to 1 in the transverse velocity."""
    return np.array([math.erf(value) for value in x / (2 * math.sqrt(kinematic_viscosity * time))])


def becker_density(x: Array, mach: float, viscosity: float, gamma: float = 1.4) -> Array:
    """A viscous shock at Prandtl number 3/4, facing gas of unit density and sound speed at x > 0.

    The speed u relative to the shock, divided by its value far ahead, falls from 1 to `behind`, and is half
    way there at x = 0. It solves ln(1 - u) - behind ln(u - behind) = level(x).
    """
    behind = ((gamma - 1) * mach**2 + 2) / ((gamma + 1) * mach**2)
    level = (1 - behind) * math.log((1 - behind) / 2) - 0.75 * (mach**2 - 1) / (gamma * mach * viscosity) * x
    low, high = np.full_like(x, behind), np.ones_like(x)
    for _ in range(45):
        u = (low + high) / 2
        too_slow = np.log(1 - u) - behind * np.log(u - behind) > level
        low, high = np.where(too_slow, u, low), np.where(too_slow, high, u)
    return 2 / (low + high)
