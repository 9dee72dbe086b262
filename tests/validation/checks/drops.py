"""Surface tension: drops that rest, ring and wet, a capillary wave, a jet, and rising bubbles."""

import math

import numpy as np
import yaml
from scipy import ndimage, optimize

from validation import PARAMS
from validation.check import Results, Trial
from validation.figures import Curve, Picture
from validation.output import Snapshot, volumes
from validation.results import at_least, at_most, within
from validation.scheme import Scheme, Settings
from validation.tables import Array, reference

RAYLEIGH_GROWTH = 0.3433


def shares(snapshot: Snapshot, body: str | None = None) -> Array:
    """A body's share of each cell. A lone one is reported between the default floors."""
    if snapshot.bodies:
        return snapshot.field(f"alpha_{body or 'material'}")
    return (snapshot.field("alpha") - 0.01) / 0.98


def centres(snapshot: Snapshot) -> Array:
    lower, upper = snapshot.boxes()
    return (lower + upper) / 2


def on_grid(snapshot: Snapshot, values: Array) -> Array:
    """Of a uniform 2D mesh, indexed by x and y."""
    x, y = np.round(centres(snapshot)[:, :2], 9).T
    return values[np.lexsort((y, x))].reshape(len(np.unique(x)), -1)


def at_rest(trial: Trial, scheme: Scheme, laplace: float, tolerance: float, most_speed: float) -> Results:
    diameter = 0.8
    output = trial.run("drops/drop_at_rest", scheme, {"constants.La": laplace})
    history = output.history()
    trial.show(Curve("time", "kinetic energy", (history["time"], history["kinetic_energy"])))
    jump = output.probe("inside")["pressure"][-1] - output.probe("outside")["pressure"][-1]
    yield within("jump in pressure", jump, 2 / diameter, tolerance)
    speed = output.snapshots()[-1].scalar("velocity").max()
    yield at_most("fastest current, over √(σ/ρD)", speed * math.sqrt(diameter), most_speed)


def oscillation(trial: Trial, case: str, scheme: Scheme, shape: str, tolerance: float) -> Results:
    """The kinetic energy goes as exp(2 γ t) sin² ωt. The shape is planar, axisymmetric or spatial."""
    settings: Settings = {"constants.order": 2 if shape == "planar" else 3}
    if shape == "axisymmetric":
        settings["domain.geometry"] = shape
    if shape == "spatial":
        settings |= {"domain.lower": [0] * 3, "domain.upper": [1.5] * 3}
    output = trial.run(f"drops/{case}", scheme, settings)
    time, energy = (output.history()[name] for name in ("time", "kinetic_energy"))
    trial.show(Curve("time", "kinetic energy", (time, energy)), Picture(output, "pressure"))
    gas = 1e-3 * (case == "drop_in_air")
    exact = math.sqrt(6 / (1 + gas) if shape == "planar" else 24 / (3 + 2 * gas))

    def ringing(t: Array, size: float, growth: float, frequency: float) -> Array:
        return size * np.exp(2 * growth * t) * np.sin(frequency * t) ** 2

    (_, growth, frequency), _ = optimize.curve_fit(ringing, time, energy / energy.max(), (1, 0, exact))
    yield within("frequency", frequency, exact, tolerance)
    yield at_most("amplitude after a period, over that before", math.exp(2 * math.pi * growth / frequency), 1)


def warm_layer(trial: Trial, scheme: Scheme, tolerance: float, is_covered: bool = False) -> Results:
    """A like liquid of the same depth above it halves the flow."""
    settings: Settings = {}
    if is_covered:
        case = yaml.safe_load((PARAMS / "drops/warm_layer.yaml").read_text())
        liquid, (layer,) = case["material"], case["initial"]
        settings = {
            "material": None, "free_surface": None, "materials": {"above": liquid, "below": liquid},
            "contact": [{"between": ["above", "below"], **case["free_surface"]}],
            "initial": [layer | {"material": "above", "where": 1}, layer | {"material": "below"}],
            "domain.upper": [1, "2*H"], "boundaries.y_upper": "no_slip",
        }
    output = trial.run("drops/warm_layer", scheme, settings)
    trial.show(Picture(output, "velocity"))
    k, depth, height = math.pi, 0.51 * math.pi, 0.21 * math.pi
    ratio = (depth * math.cosh(depth) - math.sinh(depth)) / (depth * math.sinh(depth))
    shape = ratio * (math.sinh(height) + height * math.cosh(height)) - height * math.sinh(height)
    exact = 1e-4 / (2 * 0.1 * k) * shape / (ratio * math.cosh(depth) - math.sinh(depth))
    yield within("velocity of the return flow",
                 output.probe("deep")["velocity_x"][-1], exact / (1 + is_covered), tolerance)


def cap_radius(volume: float, degrees: float) -> float:
    angle = math.radians(degrees)
    return math.sqrt(volume / (angle - math.sin(angle) * math.cos(angle)))


def on_wall(trial: Trial, case: str, scheme: Scheme, degrees: float, tolerance: float) -> Results:
    """The radius is that of a circle through the cut cells, each at the distance which its share gives."""
    output = trial.run(f"drops/{case}", scheme, {"constants.angle": degrees})
    last, history = output.snapshots()[-1], output.history()
    trial.show(Picture(output, "alpha"),
               Curve("time", "surface energy", (history["time"], history["surface_energy"])))
    share, width = shares(last), math.sqrt(volumes(last)[0])
    is_cut = (share > 0.05) & (share < 0.95)
    if last.bodies:
        is_cut &= last.field("alpha_slope") == 0
    x, y = centres(last)[is_cut, :2].T

    def misses(circle: Array) -> Array:
        dx, dy = x - circle[0] * bool(last.bodies), y - circle[1]
        distance = np.hypot(dx, dy)
        return distance + (share[is_cut] - 0.5) * width * np.maximum(abs(dx), abs(dy)) / distance - circle[2]

    exact = cap_radius(math.pi * 0.5**2 / 2, degrees)
    radius = optimize.least_squares(misses, (0, -exact * math.cos(math.radians(degrees)), exact)).x[2]
    yield within("radius", radius, exact, tolerance)
    yield within("surface energy", history["surface_energy"][-1],
                 math.pi * 0.5**2 / exact * (1 if last.bodies else 0.5), tolerance)


def jet(trial: Trial, scheme: Scheme, tolerance: float) -> Results:
    """From rest the wave grows as cosh γt."""
    output = trial.run("drops/jet", scheme)
    snapshots = output.snapshots()
    trial.show(Picture(output, "alpha", 12), Picture(output, "alpha"))

    def amplitude(snapshot: Snapshot) -> float:
        radii = np.sqrt(on_grid(snapshot, 2 * shares(snapshot) * centres(snapshot)[:, 1]).sum(axis=1))
        return float(radii @ np.cos(math.pi * (np.arange(len(radii)) + 0.5) / len(radii)))

    growth = math.acosh(amplitude(snapshots[7]) / amplitude(snapshots[0])) / snapshots[7].time
    yield within("growth rate", growth, RAYLEIGH_GROWTH, tolerance)
    pieces = max(ndimage.label(on_grid(each, shares(each)) > 0.5)[1] for each in snapshots)
    yield at_least("pieces", pieces, 2)
    mass = output.history()["mass"]
    yield within("mass at the end", mass[-1], mass[0], 1e-6)


def capillary_wave(trial: Trial, scheme: Scheme, limit: float) -> Results:
    snapshots = trial.run("drops/capillary_wave", scheme).snapshots()
    exact = reference("capillary_wave")
    mode = np.array([shares(each, "lower") @ np.cos(2 * math.pi * centres(each)[:, 0]) for each in snapshots])
    phases = exact["omega0_t"][: len(mode)]
    trial.show(Curve("ω₀ t", "amplitude", (phases, mode / mode[0]), (exact["omega0_t"], exact["a_over_a0"])))
    errors = mode / mode[0] - exact["a_over_a0"][: len(mode)]
    yield at_most("root mean square of the error, over the first amplitude", np.sqrt(np.mean(errors**2)),
                  limit)


def rising_bubble(trial: Trial, scheme: Scheme, case: int, tolerances: tuple[float, ...]) -> Results:
    """Tolerances: of the first peak of the speed and, if given, of the centroid and the circularity."""
    constants = {1: {"rho": 100, "mu": 1, "sigma": 24.5}, 2: {"rho": 1, "mu": 0.1, "sigma": 1.96}}[case]
    output = trial.run("drops/rising_bubble", scheme, {f"constants.{k}": v for k, v in constants.items()})
    history, last, table = output.history(), output.snapshots()[-1], reference("hysing_series")
    exact = {name: column[table["case"] == case] for name, column in table.items()}
    speed = history["momentum_y_bubble"] / history["mass_bubble"]
    trial.show(Curve("time", "speed", (history["time"], speed), (exact["t"], exact["rise_velocity"])),
               Picture(output, "alpha_bubble"))
    early = exact["t"] <= 1.2
    yield within("first peak of the speed", np.interp(exact["t"][early], history["time"], speed).max(),
                 exact["rise_velocity"][early].max(), tolerances[0])
    if len(tolerances) == 1:
        return
    centroid = np.average(centres(last)[:, 1], weights=shares(last, "bubble"))
    yield within("centroid", centroid, float(np.interp(last.time, exact["t"], exact["centroid_y"])),
                 tolerances[1])
    circularity = math.pi * 0.25 * constants["sigma"] / history["surface_energy"]
    yield within("least circularity", circularity.min(), exact["circularity"][exact["t"] <= last.time].min(),
                 tolerances[2])
