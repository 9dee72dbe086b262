"""What a check wants drawn. plots.py draws it."""

from dataclasses import dataclass

from panta_plot.curves import Curve
from validation.output import Output

__all__ = ["Convergence", "Curve", "Panel", "Picture"]


@dataclass(frozen=True)
class Convergence:
    label: str
    cells: tuple[int, int]
    errors: list[float]
    order: int


@dataclass(frozen=True)
class Picture:
    """A field of a 2D run's snapshot; of a vector, its magnitude."""

    output: Output
    field: str
    index: int = -1


Panel = Curve | Convergence | Picture
