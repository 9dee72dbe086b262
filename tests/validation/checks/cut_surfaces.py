"""Free surfaces that lie across a coarse grid, and what reaches an open side."""

import math
from random import Random

import numpy as np

from validation.check import Results, Trial
from validation.checks import surface_energy, surfaces
from validation.checks.walls import in_material
from validation.combinations.experiments import ENERGY_MARGIN
from validation.combinations.invariants import Bench
from validation.combinations.options import draw_options
from validation.combinations.sweep import Draw
from validation.figures import Curve, Picture
from validation.output import Snapshot
from validation.results import Result, at_least, at_most, within
from validation.scheme import Scheme, Settings

HOOP_STRESS = 5 / 3  # Lamé's, over the pressure
FLAG_FALL = 0.129


def hoop_error(trial: Trial, scheme: Scheme) -> float:
    """The largest relative one on the bore, in the mean over the time after the load has risen."""
    degrees = np.linspace(0, 90, 19)
    normals = np.column_stack([np.cos(np.radians(degrees)), np.sin(np.radians(degrees))])
    probes = {f"a{angle:.0f}": list(0.05 * normal) for angle, normal in zip(degrees, normals)}
    output = trial.run("walls/pressurised_ring", scheme, {"output.probes": probes})
    hoop = []
    for probe, (cos, sin) in zip(map(output.probe, probes), normals):
        xx, xy, yy = (probe[f"stress_{part}"] for part in ("xx", "xy", "yy"))
        stress = xx * sin**2 - 2 * xy * sin * cos + yy * cos**2
        hoop.append(stress[probe["time"] > 4.1e-4].mean() / 1e7)
    trial.show(Curve("degrees", "hoop stress / P", (degrees, np.array(hoop))), Picture(output, "von_mises"))
    return float(np.abs(np.array(hoop) / HOOP_STRESS - 1).max())


def ring(trial: Trial, schemes: tuple[Scheme, ...], tolerance: float) -> Results:
    """Each mesh must do better than the one before."""
    for scheme in schemes:
        error = hoop_error(trial, scheme)
        yield at_most(f"largest error of the hoop stress, {scheme.cells[0]} cells", error, tolerance)
        tolerance = min(tolerance, error)


def warnings(trial: Trial) -> Result:
    logs = (log.read_text().lower() for log in trial.folder.glob("*.log"))
    return at_most("warnings", sum(log.count("warning:") for log in logs), 0)


def polygon_plate(trial: Trial, scheme: Scheme, tolerance: float, least_kept: float, angle: float) -> Results:
    yield from surfaces.plate(trial, scheme.moving(), tolerance, least_kept, angle)
    yield warnings(trial)


def polygon_cantilever(trial: Trial, scheme: Scheme, tolerance: float) -> Results:
    yield from surface_energy.cantilever(trial, scheme.moving(), tolerance)
    yield warnings(trial)


def strain_energy(snapshot: Snapshot) -> float:
    """Of the spinning disc, whose bulk and shear moduli are 2.25 and 1."""
    mass, _, _ = surfaces.mass_moments(snapshot)
    return float(mass @ (snapshot.field("pressure") ** 2 / (2 * 2.25) + snapshot.field("von_mises") ** 2 / 6))


def disc(trial: Trial, scheme: Scheme, least_kept: float) -> Results:
    """It starts without stress, and loses half a per cent of its kinetic energy by stretching."""
    output = trial.run("spinning_disc", scheme)
    trial.show(Picture(output, "alpha"), Picture(output, "von_mises"))
    kinetic = output.history()["kinetic_energy"]
    kept = (kinetic[-1] + strain_energy(output.snapshots()[-1])) / kinetic[0]
    yield at_least("kinetic and elastic energy kept", kept, least_kept)
    yield at_most("kinetic and elastic energy kept", kept, surface_energy.MOST_KINETIC_ENERGY)


def flag_swing(trial: Trial, scheme: Scheme) -> tuple[float, float]:
    """How far the tip lies below its start at the end of its fall, and at the end of its rise."""
    output = trial.run("walls/flag", scheme)
    tip = output.tracer("A")
    drop = tip["y"][0] - tip["y"]
    trial.show(Curve("time", "y of the tip", (tip["time"], tip["y"])), Picture(output, "von_mises", 2))
    lowest = drop[tip["time"] < 0.8].argmax()
    return drop[lowest], drop[lowest:].min()


def coarse_flag(trial: Trial, scheme: Scheme, least_share: float) -> Results:
    fall, left = flag_swing(trial, scheme)
    yield at_least("share of the fall that comes back", 1 - left / fall, least_share)


def flag(trial: Trial, scheme: Scheme, tolerance: float, most_left: float) -> Results:
    fall, left = flag_swing(trial, scheme)
    yield within("fall", fall, FLAG_FALL, tolerance)
    yield at_most("distance from the start when it is back", abs(left), most_left)


def lasting_load(trial: Trial, scheme: Scheme, least_steps: float) -> Results:
    """The end, against the time soon after the load has risen."""
    output = trial.run("walls/loaded_bracket", scheme)
    tip, history = output.tracer("tip"), output.history()
    time, sag = tip["time"], tip["y"][0] - tip["y"]
    trial.show(Curve("time", "sag of the tip", (time, sag)), Picture(output, "von_mises"))
    yield at_least("steps", output.summary["steps"], least_steps)
    early, late = (sag[(time > start) & (time < start + 100)].mean() for start in (100, time[-1] - 100))
    yield within("sag over the first", late / early, 1, 0.02)
    first, last = (in_material(each, "von_mises").max() for each in output.snapshots()[1:])
    yield within("largest von Mises stress over the first", last / first, 1, 0.05)
    loading, resting = np.split(history["kinetic_energy"], [np.searchsorted(history["time"], 100)])
    yield at_most("most kinetic energy, over that while the load rises", resting.max() / loading.max(), 1)


def surface_probe(trial: Trial, scheme: Scheme, tolerance: float) -> Results:
    output = trial.run("walls/surface_probe", scheme)
    exact = -1e4 / (2600 * math.sqrt(3000**2 + 4 / 3 * 2300**2))
    for name, table in (("probe", output.probe("ground")), ("tracer", output.tracer("ground"))):
        trial.show(Curve("time", f"velocity of the {name}", (table["time"], table["velocity_x"])))
        yield within(f"peak velocity of the {name}", table["velocity_x"].min(), exact, tolerance)


def open_tap(trial: Trial, scheme: Scheme, shear_speed: float) -> Results:
    """In the filled box, and under a surface that meets two open sides."""
    filled: Settings = {"material.shear_speed": shear_speed}
    hill = filled | {"free_surface": {}, "initial.0.where": "y < 0.53 + 0.3*x"}
    for name, settings in (("filled", filled), ("with a surface", hill)):
        output = trial.run("walls/open_tap", scheme, settings)
        share = surface_energy.kinetic_share(trial, output)
        yield at_most(f"most kinetic energy over the first, {name}", share.max(), ENERGY_MARGIN)


def crossed_sides(trial: Trial, scheme: Scheme, cases: int) -> Results:
    """Each case draws where the interface and the obstacle lie. Every other one has one material only."""
    shares = []
    for seed in range(cases):
        random = Random(seed)
        x, y = random.sample([random.uniform(0, 1), random.choice([0, 1]) + random.uniform(-0.1, 0.1)], 2)
        angle, radius = random.uniform(0, 2 * math.pi), random.uniform(0.08, 0.28)
        output = trial.run("walls/crossed_sides", scheme, {
            "obstacles.stone.where": f"(x - ({x}))^2 + (y - ({y}))^2 < {radius**2}",
            "initial.1.where": f"(x - 0.5) * cos({angle}) + (y - 0.5) * sin({angle}) < {0.3 + seed % 2}",
            "materials.light.shear_speed": random.choice([0, 0.5]),
        })
        shares.append(surface_energy.kinetic_share(trial, output).max())
    yield at_most(f"most kinetic energy over the first, in {cases} cases", max(shares), ENERGY_MARGIN)


def drawn_tap(trial: Trial, draw: Draw, seed: int) -> Results:
    """A tap of the sweep, without its allowance for open sides."""
    random = Random(seed)
    output = Bench(trial.program, trial.folder).finish("case", draw(random, draw_options(random)).problem)
    share = surface_energy.kinetic_share(trial, output)
    yield at_most("most kinetic energy over the first", share.max(), ENERGY_MARGIN)
