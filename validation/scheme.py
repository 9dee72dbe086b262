"""A scheme with its resolution, as overrides for a case file."""

from dataclasses import dataclass

Settings = dict[str, object]


@dataclass(frozen=True)
class Scheme:
    method: str
    degree: int
    cells: tuple[int, ...]

    @property
    def name(self) -> str:
        return f"{self.method}{self.degree}"

    @property
    def settings(self) -> Settings:
        return {"scheme.method": self.method, "scheme.degree": self.degree, "mesh.cells": self.cells}


def dg(degree: int, *cells: int) -> Scheme:
    return Scheme("dg", degree, cells)


def fv(degree: int, *cells: int) -> Scheme:
    return Scheme("fv", degree, cells)
