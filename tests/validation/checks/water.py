"""The library's water: shocks, cavities, and what must not make any."""

import numpy as np

from validation.check import Results, Trial
from validation.checks.laws import strip
from validation.figures import Curve
from validation.results import at_least, at_most, within
from validation.scheme import Scheme, Settings

DENSITY, SOUND_SPEED, ATMOSPHERE = 997, 1497, 101325


def in_pipe(scheme: Scheme) -> Settings:
    return strip(scheme, 1) | {"output.probes.valve": [0.1, 0.02][: len(scheme.cells)]}


def shock(trial: Trial, scheme: Scheme) -> Results:
    """At 440 m/s the jump conditions with IAPWS-95 give 1.038 GPa and 336.4 K."""
    settings = in_pipe(scheme) | {
        "constants": {"speed": -440, "reservoir": ATMOSPHERE}, "boundaries.x_upper": "open", "time.end": 2e-4,
    }
    probe = trial.run("laws/water_hammer", scheme, settings).probe("valve")
    yield within("pressure", probe["pressure"][-1], 1.038e9, 0.01)
    yield within("temperature", probe["temperature"][-1], 336.4, 0.03)


def hammer(trial: Trial, scheme: Scheme) -> Results:
    """The reservoir brakes the column at p/ρL while the cavity has no pressure. It comes back at its speed
    u, and strikes the valve with ρcu."""
    speed, reservoir = 2, 2e5
    probe = trial.run("laws/water_hammer", scheme, in_pipe(scheme)).probe("valve")
    time, pressure, blow = probe["time"], probe["pressure"], DENSITY * SOUND_SPEED * speed
    trial.show(Curve("time", "pressure", (time, pressure)))
    struck = pressure > blow / 2
    yield at_least("least pressure", pressure.min(), 0)
    yield within("life of the cavity", time[np.argmax(struck)], 2 * DENSITY * speed / reservoir, 0.03)
    yield within("pressure of the collapse", np.median(pressure[struck]), blow, 0.1)


def sound_at_gauge_pressure(trial: Trial, scheme: Scheme) -> Results:
    """A standing wave of 0.9 bar about a pressure of 0 keeps its troughs."""
    amplitude = 9e4
    settings = in_pipe(scheme) | {
        "initial.0": {"temperature": 298, "velocity": [f"{amplitude / DENSITY / SOUND_SPEED} * sin(pi * x)"]},
        "boundaries.x_upper": "wall", "time.end": 2 / SOUND_SPEED,
    }
    pressure = trial.run("laws/water_hammer", scheme, settings).probe("valve")["pressure"]
    yield within("least pressure", pressure.min(), -amplitude * np.cos(0.1 * np.pi), 0.01)


def warm_front(trial: Trial, scheme: Scheme) -> Results:
    """Water of 370 K is carried through water of 280 K, and makes no sound."""
    temperature = "x > 0.05 && x < 0.45 ? 370 : 280"
    settings = in_pipe(scheme) | {
        "initial.0": {"pressure": ATMOSPHERE, "temperature": temperature, "velocity": [50]},
        "boundaries.x_lower": "periodic", "boundaries.x_upper": "periodic", "time.end": 2e-3,
    }
    pressure = trial.run("laws/water_hammer", scheme, settings).probe("valve")["pressure"]
    yield at_most("change of the pressure", np.abs(pressure / ATMOSPHERE - 1).max(), 0.01)
