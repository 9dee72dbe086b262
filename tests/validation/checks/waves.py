"""Smooth elastic waves, oblique to the grid."""

import math

from validation.check import Results, Trial
from validation.figures import Convergence
from validation.results import design_order
from validation.scheme import Settings, dg


def elastic_order(trial: Trial, dimension: int, degree: int, cells: tuple[int, int]) -> Results:
    """Each wave runs alone, so that neither hides the other's error."""
    for wave, other in (("P", "s_amplitude"), ("S", "p_amplitude")):
        settings: Settings = {f"constants.{other}": 0, "output.snapshots": False}
        errors = []
        for count in cells:
            output = trial.run(f"elastic_wave_{dimension}d", dg(degree, *[count] * dimension), settings)
            errors.append(math.hypot(*(norms["L2"] for norms in output.summary["errors"].values())))
        trial.show(Convergence(f"L2 velocity error, {wave} wave", cells, errors, degree + 1))
        yield design_order(f"L2 order of the {wave} wave", errors, cells, degree)
