"""A plane pulse of sound that meets a rigid cylinder. The radius and the speed of sound are 1."""

import numpy as np
from scipy.special import h1vp, hankel1, jvp

from validation.tables import Array

# The spectrum has fallen to 1e-11 where the wave number is 10 over the pulse's width.
HIGHEST_WAVE_NUMBER, WAVE_NUMBERS, EXTRA_ORDERS = 10, 200, 12


def pressure(radii: Array, angles: Array, time: float, start: float, width: float) -> Array:
    """With a row for each angle. The incident pulse is exp(−((x − start − t)/width)²).

    A wave exp(ik(x − t)) is scattered into −Σ εₙ iⁿ Jₙ′(k)/Hₙ′(k) Hₙ(kr) cos nθ exp(−ikt), with ε₀ = 1 and
    otherwise εₙ = 2. The midpoint rule sums that over the pulse's spectrum.
    """
    step = HIGHEST_WAVE_NUMBER / width / WAVE_NUMBERS
    total = np.exp(-(((np.outer(np.cos(angles), radii) - start - time) / width) ** 2))
    for k in step * (np.arange(WAVE_NUMBERS) + 0.5):
        n = np.arange(int(k) + EXTRA_ORDERS)
        weights = -np.where(n == 0, 1, 2) * 1j**n * jvp(n, k) / h1vp(n, k)
        scattered = (weights * np.cos(np.outer(angles, n))) @ hankel1(n[:, None], k * radii)
        spectrum = width / np.sqrt(np.pi) * np.exp(-((k * width / 2) ** 2) - 1j * k * (start + time))
        total += step * (spectrum * scattered).real
    return np.asarray(total)
