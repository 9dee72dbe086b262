"""Spall in a plate without strength, by von Neumann and Richtmyer's scheme on a mesh that moves with it."""

from dataclasses import dataclass

import numpy as np

from validation.tables import Array

COURANT = 0.85  # of the sound speed at rest, which the impact raises by a tenth
LINEAR_VISCOSITY, QUADRATIC_VISCOSITY = 0.05, 2.0


@dataclass(frozen=True)
class Metal:
    """Mie and Grüneisen's, with the shock speed c0 + s u and a constant ρΓ."""

    density: float
    sound_speed: float
    slope: float
    gamma: float
    spall_strength: float

    def pressure(self, strain: Array, energy: Array) -> Array:
        """From 1 − ρ0/ρ, and the energy of a unit of volume at rest."""
        hugoniot = self.density * self.sound_speed**2 * strain / (1 - self.slope * strain) ** 2
        return hugoniot + self.gamma * (energy - hugoniot * strain / 2)


def free_face(metal: Metal, flyer: float, speed: float, end: float, cells: int) -> tuple[Array, Array]:
    """The times, and the velocity of the far face of a target that is twice as thick as the flyer.

    The flyer has `cells` cells. One whose tension has reached the spall strength bears none from then on.
    """
    width, impedance = flyer / cells, metal.density * metal.sound_speed
    dt = COURANT * width / metal.sound_speed
    velocity = speed * np.heaviside(cells - np.arange(3 * cells + 1), 0.5)
    node_mass = np.pad(np.full(3 * cells - 1, 1.0), 1, constant_values=0.5) * metal.density * width
    strain, energy, stress = np.zeros((3, 3 * cells))
    is_broken = np.zeros(3 * cells, bool)
    times = dt * np.arange(round(end / dt))
    face = np.zeros_like(times)
    for step in range(len(times)):
        closing = -np.diff(velocity)
        squeeze = closing * (dt / width)
        strain += squeeze
        pressure = metal.pressure(strain, energy + stress * squeeze)
        is_broken |= pressure < -metal.spall_strength
        viscous = np.maximum(closing, 0) * (
            LINEAR_VISCOSITY * impedance + QUADRATIC_VISCOSITY * metal.density * closing
        )
        former, stress = stress, np.where(is_broken & (pressure < 0), 0, pressure + viscous)
        energy += (former + stress) / 2 * squeeze
        velocity -= dt * np.diff(stress, prepend=0, append=0) / node_mass
        face[step] = velocity[-1]
    return times, face


def pull_back(times: Array, velocity: Array) -> float:
    """The depth of the sawtooth in a plateau, from its slope and its area, which smearing leaves alone."""
    plateau = np.median(velocity[velocity > velocity.max() / 2])
    after = int(np.argmax(velocity > 0.99 * plateau))
    times, depth = times[after:], plateau - velocity[after:]
    tip = int(depth.argmax())
    ramp = np.flatnonzero(np.abs(depth[:tip] / depth[tip] - 0.5) < 0.2)
    slope = np.polyfit(times[ramp], depth[ramp], 1)[0]
    tooth = slice(tip // 2, tip + int(np.argmax(depth[tip:] < 0.02 * depth[tip])))
    return float(np.sqrt(2 * slope * np.trapz(depth[tooth], times[tooth])))
