"""What a check wants drawn. plots.py draws it."""

from dataclasses import dataclass

from validation.output import Output
from validation.tables import Array


@dataclass(frozen=True)
class Curve:
    """Panta's values along a line, with the reference if there is one."""

    x_label: str
    y_label: str
    computed: tuple[Array, Array]
    reference: tuple[Array, Array] | None = None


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
