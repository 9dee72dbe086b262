"""Sand, cracks and craters."""

import math

import numpy as np

from validation.check import Results, Trial
from validation.checks.drops import centres, on_grid, shares
from validation.checks.solids import front
from validation.figures import Curve, Picture
from validation.output import Output
from validation.results import Result, at_least, at_most, within
from validation.scheme import Scheme, Settings

# The run-out of a square column, over its width: Lube et al., Phys. Rev. E 72, 2005, and Lajeunesse, Monnier
# and Homsy, Phys. Fluids 17, 2005.
RUN_OUTS = 1.2, 1.8


def sand_column(trial: Trial, scheme: Scheme, run_outs: tuple[float, float] = RUN_OUTS) -> Results:
    """The front is where the heap is thinner than a fiftieth of its first height."""
    output = trial.run("matter/sand_column", scheme)
    history, last = output.history(), output.snapshots()[-1]
    trial.show(Picture(output, "pressure", 2), Picture(output, "pressure"), Picture(output, "velocity"),
               Curve("time", "kinetic energy", (history["time"], history["kinetic_energy"])))
    heights = on_grid(last, shares(last)).mean(axis=1) * 0.12
    run_out = front(np.unique(centres(last)[:, 0].round(9)), heights, 0.002) / 0.1 - 1
    yield Result("run-out, over the first width", run_out, "{} to {}".format(*run_outs),
                 run_outs[0] <= run_out <= run_outs[1])
    yield at_most("root mean square of the speed at the end",
                  math.sqrt(2 * history["kinetic_energy"][-1] / history["mass"][-1]), 0.01)
    yield at_least("least pressure", min(each.scalar("pressure").min() for each in output.snapshots()), 0)


def sand_slope(trial: Trial, scheme: Scheme, degrees: float) -> Results:
    history = trial.run("matter/sand_slope", scheme, {"constants.degrees": degrees}).history()
    speed = history["momentum_y"] / history["mass"]
    trial.show(Curve("time", "speed", (history["time"], speed)))
    late = abs(speed[history["time"] > 0.5].mean())
    yield at_most("late speed", late, 0.01) if degrees < 30 else at_least("late speed", late, 0.2)


def broken_bar(trial: Trial, scheme: Scheme, tolerance: float) -> Results:
    output = trial.run("matter/broken_bar", scheme)
    history, last = output.history(), output.snapshots()[-1]
    trial.show(Curve("x", "damage", (centres(last)[:, 0], last.scalar("damage"))))
    yield within("energy of the crack", history["work"][-1], 20, tolerance)
    yield at_most("stress that is left, over the strength", np.abs(last.scalar("stress_xx")).max() / 3e6, 0.1)


def crack_of(output: Output, turn: float = 0) -> tuple[float, float]:
    """The angle of the line from the tip of the notch that fits the failed cells above it, and its length."""
    last = output.snapshots()[-1]
    axes = np.array([[math.cos(turn), -math.sin(turn)], [math.sin(turn), math.cos(turn)]])
    x, y = (centres(last)[:, :2] @ axes - (0.051, 0.025)).T
    is_crack = (last.scalar("damage") >= 1) & (y > np.maximum(0.005, x / 2)) & (x > -0.01)
    if not is_crack.any():
        return math.nan, math.nan
    return math.degrees(math.atan2(y[is_crack].mean(),
                                   x[is_crack].mean())), float(np.hypot(x, y)[is_crack].max())


def kalthoff_winkler(trial: Trial, schemes: tuple[Scheme, ...]) -> Results:
    energies = []
    for scheme in schemes:
        output = trial.run("matter/kalthoff_winkler", scheme)
        trial.show(Picture(output, "damage"))
        angle, length = crack_of(output)
        yield within(f"angle on {scheme.cells[0]} cells", angle, 70, 0.1)
        energies.append(output.history()["work"][-1] / length)
    yield within("energy for a unit length, against the coarser mesh", energies[-1], energies[0], 0.15)


def turned_kalthoff_winkler(trial: Trial, scheme: Scheme) -> Results:
    """An obstacle takes the place of the plane of symmetry. The crack then lies along no axis of the mesh."""
    turn = math.radians(35)
    output = trial.run("matter/kalthoff_winkler", scheme, {
        "constants.turn": turn, "domain": {"lower": [-0.061, -0.004], "upper": [0.085, 0.142]},
        "obstacles.mirror": {"type": "wall", "where": "Y < 0"},
    })
    trial.show(Picture(output, "damage"))
    yield within("angle", crack_of(output, turn)[0], 70, 0.1)


def crater_of(output: Output, index: int = -1) -> tuple[float, float]:
    """Its radius at the first level of the ground, and its depth. The ground is what has half its density."""
    def first_gap(name: str, axis: str, inward: slice) -> float:
        line = output.line(name, index)
        mass = (line["alpha"] * line["density"])[inward]
        return abs(float(line[axis][inward][np.argmax(mass < mass[0] / 2)]))

    return first_gap("level", "y", slice(None, None, -1)), first_gap("axis", "x", slice(None))


def aluminium_crater(trial: Trial, scheme: Scheme, material: str, tolerance: float = 0.1) -> Results:
    settings: Settings = {"material": material}
    output = trial.run("matter/aluminium_crater", scheme, settings)
    trial.show(Picture(output, "density"), Picture(output, "temperature", 1))
    radius, depth = crater_of(output)
    yield within("radius", 1e3 * radius, 13, tolerance)
    yield within("depth", 1e3 * depth, 14, tolerance)


def basalt_crater(trial: Trial, scheme: Scheme, tolerance: float = 0.15) -> Results:
    """Schmidt and Housen (Int. J. Impact Eng. 5, 1987) have D = 1.6 (m/ρ)^⅓ (3.22 g a/U²)^−0.22 for rock. The
    transient crater is that of the greatest volume."""
    output = trial.run("matter/basalt_crater", scheme)
    snapshots = output.snapshots()
    volumes = [
        np.sum((1 - shares(each)) * centres(each)[:, 1] * (centres(each)[:, 0] < 0)) for each in snapshots
    ]
    index = int(np.argmax(volumes))
    trial.show(Picture(output, "density", index), Picture(output, "damage", 2),
               Picture(output, "temperature", 2))
    scaled = 1.6 * (4 * math.pi / 3) ** (1 / 3) * 5000 * (3.22 * 9.81 * 5000 / 12000**2) ** -0.22
    yield within("transient diameter", 2 * crater_of(output, index)[0], scaled, tolerance)
