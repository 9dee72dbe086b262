"""Sources, and sides that are loaded, heated or absorbing."""

import math

import numpy as np

from validation.check import Results, Trial
from validation.figures import Convergence, Curve
from validation.output import Output, volumes
from validation.results import at_most, design_order
from validation.scheme import Scheme, Settings
from validation.tables import Array, Table, reference

CAVITY_LOAD, LAMB_IMPULSE, BULK_MODULUS = 1e6, 1e-8, 5 / 3  # as in the case files


def radial_and_hoop_stress(line: Table) -> tuple[Array, Array, Array]:
    """With the radius, along a line through the origin."""
    x, y = line["x"], line["y"]
    r = np.hypot(x, y)
    radial = (x**2 * line["stress_xx"] + 2 * x * y * line["stress_xy"] + y**2 * line["stress_yy"]) / r**2
    return r, radial, line["stress_zz"]


def blake(trial: Trial, case: str, scheme: Scheme, limit: float) -> Results:
    exact, output = reference("blake"), trial.run(f"loads/{case}", scheme)
    for name in output.line_names():
        r, *stresses = radial_and_hoop_stress(output.line(name))
        for part, stress in zip(("rr", "hoop"), stresses):
            wanted = exact[f"sigma_{part}_Pa"]
            trial.show(Curve("r", f"stress {part}, {name}", (r, stress), (exact["r_m"], wanted)))
            error = np.abs(np.interp(exact["r_m"], r, stress) - wanted) / CAVITY_LOAD
            yield at_most(f"error of stress {part} on the cavity's wall, {name}", error[0], limit)
            yield at_most(f"largest error of stress {part} beyond it, {name}", error[1:].max(), limit)


def lamb(trial: Trial, scheme: Scheme, limit: float) -> Results:
    exact = reference("lamb_point_force")
    probe = trial.run("loads/lamb_point_force", scheme).probe("surface")
    time, velocity = probe["time"], probe["velocity_x"] / LAMB_IMPULSE
    displacement = np.append(0, np.cumsum(np.diff(time) * (velocity[1:] + velocity[:-1]) / 2))
    trial.show(Curve("time", "displacement", (time, displacement), (exact["t"], exact["w"])))
    error = np.interp(exact["t"], time, displacement) - exact["w"]
    yield at_most("L2 error of the displacement", np.linalg.norm(error) / np.linalg.norm(exact["w"]), limit)


def absorbed_pulse(trial: Trial, scheme: Scheme, width: float, limit: float) -> Results:
    """Kinetic and strain energy. The total would also hold the heat that the scheme's damping has made."""
    settings: Settings = {"constants.width": width, "output.fields": ["pressure", "von_mises"]}
    output = trial.run("loads/absorbed_pulse", scheme, settings)
    history, last = output.history(), output.snapshots()[-1]
    kinetic = history["kinetic_energy"]
    trial.show(Curve("time", "log10 of kinetic energy", (history["time"], np.log10(kinetic / kinetic[0]))))
    strain = last.field("pressure") ** 2 / (2 * BULK_MODULUS) + last.field("von_mises") ** 2 / 6
    yield at_most("energy left", (kinetic[-1] + strain @ volumes(last)) / kinetic[0], limit)


def combined_error(output: Output) -> float:
    return math.hypot(*(norms["L2"] for norms in output.summary["errors"].values()))


def order(trial: Trial, case: str, schemes: tuple[Scheme, Scheme]) -> Results:
    """The case is of one dimension; a second one is periodic."""
    plane: Settings = {}
    if len(schemes[0].cells) == 2:
        height = schemes[0].cells[1] / schemes[0].cells[0]
        plane = {
            "domain": {"lower": [0, 0], "upper": [1, height]}, "output.lines": {},
            "boundaries.y_lower": "periodic", "boundaries.y_upper": "periodic",
        }
    errors = [combined_error(trial.run(f"loads/{case}", scheme, plane)) for scheme in schemes]
    cells = schemes[0].cells[0], schemes[1].cells[0]
    trial.show(Convergence("L2 error", cells, errors, schemes[0].degree + 1))
    yield design_order("L2 order", errors, cells, schemes[0].degree)
