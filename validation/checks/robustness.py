"""Hard cases that must finish with the default settings."""

from validation.check import Results, Trial
from validation.figures import Curve, Picture
from validation.results import positive
from validation.scheme import Scheme


def finishes(trial: Trial, case: str, scheme: Scheme) -> Results:
    output = trial.run(case, scheme)
    line, snapshot = output.line("axis"), output.snapshots()[-1]
    for field in ("density", "pressure"):
        trial.show(Curve("x", field, (line["x"], line[field])))
        yield positive(f"least {field} at the end", snapshot.field(field).min())
    if len(scheme.cells) == 2:
        trial.show(Picture(output, "density"), Picture(output, "troubled"))
