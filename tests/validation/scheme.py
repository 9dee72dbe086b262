"""A scheme with its resolution, as overrides for a case file."""

from dataclasses import dataclass, field, replace

Settings = dict[str, object]


@dataclass(frozen=True)
class Scheme:
    method: str
    degree: int
    cells: tuple[int, ...]
    more: Settings = field(default_factory=dict)

    @property
    def name(self) -> str:
        return f"{self.method}{self.degree}"

    @property
    def settings(self) -> Settings:
        own: Settings = {"scheme.method": self.method, "scheme.degree": self.degree, "mesh.cells": self.cells}
        return own | self.more

    def with_(self, settings: Settings) -> "Scheme":
        return replace(self, more=self.more | settings)

    def moving(self, **keys: object) -> "Scheme":
        """On a Voronoi mesh."""
        return self.with_({"mesh.type": "voronoi"} | {f"mesh.{key}": value for key, value in keys.items()})

    def refined(self, levels: int, factor: int = 2, **keys: object) -> "Scheme":
        return self.with_({"mesh.refinement": keys | {"levels": levels, "factor": factor}})


def dg(degree: int, *cells: int) -> Scheme:
    return Scheme("dg", degree, cells)


def fv(degree: int, *cells: int) -> Scheme:
    return Scheme("fv", degree, cells)
