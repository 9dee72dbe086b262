"""The Riemann problem of an ideal gas, without vacuum (Toro, Riemann Solvers, chapter 4)."""

import math
from typing import NamedTuple

import numpy as np

from validation.tables import Array, Table


class Gas(NamedTuple):
    density: float
    velocity: float
    pressure: float

    def mirrored(self) -> "Gas":
        return self._replace(velocity=-self.velocity)


class Wave:
    """The wave that runs left into `ahead` and leaves `pressure` behind it."""

    def __init__(self, ahead: Gas, pressure: float, gamma: float) -> None:
        self.ahead = ahead
        self.gamma = gamma
        self.sound_speed = math.sqrt(gamma * ahead.pressure / ahead.density)
        ratio = pressure / ahead.pressure
        if ratio > 1:
            mach = math.sqrt(((gamma + 1) * ratio + gamma - 1) / (2 * gamma))
            compression = (gamma + 1) * mach**2 / ((gamma - 1) * mach**2 + 2)
            velocity = ahead.velocity - mach * self.sound_speed * (1 - 1 / compression)
            self.head = self.tail = ahead.velocity - mach * self.sound_speed
        else:
            compression = ratio ** (1 / gamma)
            sound_speed = self.sound_speed * math.sqrt(ratio / compression)
            velocity = ahead.velocity + 2 * (self.sound_speed - sound_speed) / (gamma - 1)
            self.head, self.tail = ahead.velocity - self.sound_speed, velocity - sound_speed
        self.behind = Gas(ahead.density * compression, velocity, pressure)

    def at(self, speed: float) -> Gas:
        if speed <= self.head:
            return self.ahead
        if speed >= self.tail:
            return self.behind
        sound_speed = self.sound_speed - (self.gamma - 1) / (self.gamma + 1) * (speed - self.head)
        compression = (sound_speed / self.sound_speed) ** (2 / (self.gamma - 1))
        pressure = self.ahead.pressure * compression**self.gamma
        return Gas(self.ahead.density * compression, speed + sound_speed, pressure)


class RiemannSolution:
    """The right wave is the mirror image of a left one."""

    def __init__(self, left: Gas, right: Gas, gamma: float = 1.4) -> None:
        def waves(pressure: float) -> tuple[Wave, Wave]:
            return Wave(left, pressure, gamma), Wave(right.mirrored(), pressure, gamma)

        def closing_speed(pressure: float) -> float:
            return sum(wave.behind.velocity for wave in waves(pressure))

        low, high = 1e-100 * left.pressure, 1e100 * left.pressure
        if closing_speed(low) <= 0:
            raise ValueError("these states leave a vacuum between them")
        for _ in range(70):
            pressure = math.sqrt(low * high)
            low, high = (pressure, high) if closing_speed(pressure) > 0 else (low, pressure)

        self._left, self._right = waves(pressure)
        self.star_left, self.star_right = self._left.behind, self._right.behind.mirrored()
        self.contact = self.star_left.velocity
        # The star regions lie between the contact and these two speeds.
        self.left_edge, self.right_edge = self._left.tail, -self._right.tail

    def at(self, speed: float) -> Gas:
        """The state at x / t = speed."""
        return self._left.at(speed) if speed < self.contact else self._right.at(-speed).mirrored()

    def sample(self, speeds: Array) -> Table:
        """The states under Panta's names for the fields."""
        states = np.array([self.at(speed) for speed in speeds])
        return dict(zip(("density", "velocity_x", "pressure"), states.T))
