"""A measured value beside its target. NaN meets no target."""

import math
from dataclasses import dataclass
from typing import SupportsFloat


@dataclass(frozen=True)
class Result:
    quantity: str
    value: float
    target: str
    passed: bool
    detail: str = ""

    @property
    def verdict(self) -> str:
        return "pass" if self.passed else "MISS"


def at_most(quantity: str, value: SupportsFloat, limit: float) -> Result:
    return Result(quantity, float(value), f"<= {limit:.4g}", float(value) <= limit)


def at_least(quantity: str, value: SupportsFloat, limit: float) -> Result:
    return Result(quantity, float(value), f">= {limit:.4g}", float(value) >= limit)


def positive(quantity: str, value: SupportsFloat) -> Result:
    return Result(quantity, float(value), "> 0", float(value) > 0)


def within(quantity: str, value: SupportsFloat, expected: float, tolerance: float) -> Result:
    """The tolerance is relative."""
    passed = abs(float(value) - expected) <= tolerance * abs(expected)
    return Result(quantity, float(value), f"{expected:.5g} +- {100 * tolerance:g}%", bool(passed))


def convergence_order(quantity: str, errors: list[float], cells: tuple[int, int], least: float) -> Result:
    order = math.log(errors[0] / errors[1]) / math.log(cells[1] / cells[0])
    return at_least(f"{quantity}, {cells[0]} to {cells[1]} cells", order, least)


def design_order(quantity: str, errors: list[float], cells: tuple[int, int], degree: int) -> Result:
    """The order of convergence between two grids, which may fall short of degree + 1 by 0.4."""
    return convergence_order(quantity, errors, cells, degree + 1 - 0.4)


def failure(reason: str) -> Result:
    return Result("the run", math.nan, "finishes", False, reason)
