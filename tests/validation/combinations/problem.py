"""A problem in units of its domain, density and speed of sound, and its case file in any frame."""

import math
from dataclasses import dataclass, field, replace
from itertools import combinations
from typing import Any

AXES = "xyz"
NAMES = "abc"  # of the bodies
Keys = dict[str, Any]
Vector = tuple[float, ...]


@dataclass(frozen=True)
class Units:
    length: float = 1
    density: float = 1
    speed: float = 1
    temperature: float = 1
    origin: float = 0  # the lower corner, in lengths

    @property
    def time(self) -> float:
        return self.length / self.speed

    @property
    def pressure(self) -> float:
        return self.density * self.speed**2


@dataclass(frozen=True)
class Frame:
    """The problem's axis i lies along the case's axis `axes[i]`, and points in the direction `signs[i]`."""

    axes: tuple[int, ...] = (0, 1, 2)
    signs: tuple[int, ...] = (1, 1, 1)

    @property
    def handedness(self) -> int:
        """−1 for a mirror image."""
        exchanges = sum(first > second for first, second in combinations(self.axes, 2))
        return math.prod(self.signs) * (-1 if exchanges % 2 else 1)

    def arranged(self, items: list[Any]) -> list[Any]:
        return [items[self.axes.index(axis)] for axis in range(len(items))]


@dataclass(frozen=True)
class State:
    """Formulas of the problem's coordinates X, Y and Z, and its time T."""

    density: str = "1"
    pressure: str = "0"
    velocity: tuple[str, ...] = ("0", "0", "0")
    where: str | None = None
    alpha: str | None = None
    body: int = 0
    temperature: str | None = None  # in place of the density
    distortion: tuple[Vector, ...] = ()  # by rows
    fractions: Vector = ()  # of a mixture, in place of the density
    shock: tuple[float, Vector] | None = None  # its Mach number and direction, in place of the state


@dataclass(frozen=True)
class Side:
    type: str
    state: State = State()  # of a wall, the velocity; of a traction, the pressure and, as velocity, the load
    friction: float = 0  # of a rigid wall
    width: float = 0  # of an absorbing layer
    temperature: str | None = None  # of a wall
    kind: str = "velocity"  # of an inlet; a mass flux or a reservoir takes the velocity as its direction
    speed: str = "0"  # of a mass flux: its inward part at the density 1


@dataclass(frozen=True)
class Source:
    at: Vector | None  # as shares of the domain
    force: tuple[str, ...] = ("0", "0", "0")
    heat: str = "0"
    moment: str = "0"  # isotropic


@dataclass(frozen=True)
class Obstacle:
    where: str
    type: str
    velocity: tuple[str, ...] = ("0", "0", "0")
    angular_velocity: Vector = (0, 0, 0)
    centre: Vector | None = None  # of one that turns, as shares of the domain


@dataclass(frozen=True)
class Material:
    """At the density 1 and `pressure` its sound speed and temperature are 1."""

    eos: str
    gamma: float
    pressure: float
    slope: float = 0
    heat_capacity: float = 1
    shear_speed: float = 0
    viscosity: float | None = None
    relaxation_time: float | None = None
    plasticity: tuple[float, float, float] | None = None  # yield stress, exponent and time
    heat_speed: float = 0
    thermal_time: float | None = None
    left_to_panta: tuple[str, ...] = ()  # of `shear_speed` and `wave_speed`, or `eos` for E and ν

    @property
    def signal_speed(self) -> float:
        return math.sqrt(1 + 4 / 3 * self.shear_speed**2 + self.heat_speed**2)

    @property
    def can_fail(self) -> bool:
        return False

    @property
    def has_flaws(self) -> bool:
        return False

    def other_units(self, units: Units, factor: int) -> Units:
        """In which the answer differs by round-off only."""
        return replace(units, density=units.density * factor, speed=factor)

    def eos_keys(self, units: Units) -> Keys:
        own: Keys = {
            "ideal_gas": {},
            "stiffened_gas": {"stiffness": (1 / self.gamma - self.pressure) * units.pressure},
            "mie_gruneisen": {"sound_speed": units.speed, "slope": self.slope},
        }
        return {"type": self.eos, "gamma": self.gamma, **own[self.eos]}

    def heat_keys(self, units: Units) -> Keys:
        wave_speed = self.heat_speed * math.sqrt(self.heat_capacity) * units.pressure / units.temperature
        keys = {"wave_speed": wave_speed, "reference_temperature": units.temperature}
        if self.thermal_time is not None:
            relaxation_time = self.thermal_time * units.time
            keys["conductivity"] = relaxation_time * wave_speed**2 * units.temperature / units.density
        return {key: value for key, value in keys.items() if key not in self.left_to_panta}

    def moduli(self, units: Units) -> Keys:
        shear = self.shear_speed**2  # over the bulk modulus
        return {
            "youngs_modulus": 9 * shear / (3 + shear) * units.pressure,
            "poisson_ratio": (3 - 2 * shear) / (6 + 2 * shear),
        }

    def keys(self, units: Units) -> Keys:
        keys = {
            "density": units.density,
            "eos": self.eos_keys(units),
            "heat_capacity": self.heat_capacity * units.speed**2 / units.temperature,
            "shear_speed": self.shear_speed * units.speed,
        }
        if self.viscosity is not None:
            keys["viscosity"] = self.viscosity * units.pressure * units.time
        if self.relaxation_time is not None:
            keys["relaxation_time"] = self.relaxation_time * units.time
        if self.plasticity is not None:
            stress, exponent, time = self.plasticity
            keys["plasticity"] = {
                "yield_stress": stress * units.pressure, "exponent": exponent, "time": time * units.time,
            }
        keys = {key: value for key, value in keys.items() if key not in self.left_to_panta}
        keys |= self.moduli(units) if "eos" in self.left_to_panta else {}
        return keys | ({"heat": self.heat_keys(units)} if self.heat_speed > 0 else {})


@dataclass(frozen=True)
class Body:
    """A material whose unit of density is `density`, and of speed `speed`. Its states are in those units,
    but for the pressure and the velocity."""

    material: Material
    density: float = 1
    speed: float = 1

    def keys(self, units: Units) -> Keys:
        return self.material.keys(
            replace(units, density=units.density * self.density, speed=units.speed * self.speed)
        )


@dataclass(frozen=True)
class Mesh:
    cells: tuple[int, ...]
    size: Vector
    is_voronoi: bool = False
    motion: str | tuple[str, str] = "fluid"
    refinement: Keys = field(default_factory=dict)

    @property
    def dimension(self) -> int:
        return len(self.cells)

    @property
    def spacing(self) -> Vector:
        return tuple(size / cells for size, cells in zip(self.size, self.cells))


@dataclass(frozen=True)
class Problem:
    mesh: Mesh
    scheme: Keys
    material: Material
    units: Units
    initial: tuple[State, ...] = ()
    sides: tuple[Side, ...] = ()  # lower and upper, axis by axis
    gravity: Vector = (0, 0, 0)
    cfl: float = 0.9
    end: float = 0
    most_steps: int = 0
    probes: tuple[Vector, ...] = ()  # as shares of the domain
    surface: Keys | None = None
    bodies: tuple[Body, ...] = ()  # in place of `material`, which is then the fastest one's
    contacts: tuple[Keys, ...] = ()
    has_reversed_entries: bool = False
    allows_polygons: bool = False  # with several bodies
    geometry: str = "planar"  # the last axis is the radius
    obstacles: tuple[Obstacle, ...] = ()
    sources: tuple[Source, ...] = ()
    part: tuple[tuple[Vector, ...], ...] = ()  # the triangles of the shape `part`, in shares of the domain
    profile: tuple[tuple[float, float], ...] = ()  # the rows of the table `profile`
    tracer: Vector | None = None  # as shares of the domain
    ambient_pressure: float | None = None  # of the states whose pressure is ""
    outputs: Keys = field(default_factory=dict)  # further keys of `output`
    surface_tension: float = 0  # between the two bodies, or of the one against the void
    softens_with_heat: bool = False  # whether it falls with the temperature
    contact_angle: float | None = None  # of the first body, on all walls
    is_implicit: bool = False

    @property
    def has_resets(self) -> bool:
        return self.surface is not None or self.may_part or self.is_implicit

    @property
    def may_part(self) -> bool:
        materials = [body.material for body in self.bodies] or [self.material]
        if not self.mesh.is_voronoi and any(material.can_fail for material in materials):
            return True
        return len(self.bodies) > 1 or bool(self.obstacles) or any(s.type == "rigid" for s in self.sides)


class CaseWriter:
    """Poses a problem in a frame."""

    def __init__(self, problem: Problem, frame: Frame = Frame()) -> None:
        self.problem, self.frame, self.units = problem, frame, problem.units
        self.dimension = problem.mesh.dimension

    def vector(self, components: tuple[object, ...], unit: float) -> list[object]:
        def scaled(value: object, factor: float) -> object:
            if isinstance(value, str):
                return 0 if value == "0" else f"{factor!r} * ({value})"
            return factor * float(value)  # type: ignore[arg-type]

        return self.frame.arranged([scaled(v, sign * unit) for v, sign in zip(components, self.frame.signs)])

    def tensor(self, rows: tuple[Vector, ...]) -> list[object]:
        return self.frame.arranged([self.vector(row, sign) for row, sign in zip(rows, self.frame.signs)])

    def point(self, shares: Vector) -> list[float]:
        turned = [share if sign > 0 else 1 - share for share, sign in zip(shares, self.frame.signs)]
        lengths = [self.units.origin + share * size for share, size in zip(turned, self.problem.mesh.size)]
        return self.frame.arranged([length * self.units.length for length in lengths])

    def definitions(self) -> Keys:
        corner = self.point((0,) * self.dimension)
        names: Keys = {name: 0 for name in "XYZ"}
        for i, axis in enumerate(self.frame.axes[: self.dimension]):
            unit = self.frame.signs[i] * self.units.length
            names["XYZ"[i]] = f"({AXES[axis]} - ({corner[axis]!r})) / {unit!r}"
        return names | {"T": f"t / {self.units.time!r}"}

    def state(self, state: State) -> Keys:
        bodies = self.problem.bodies
        optional = {
            "where": state.where, "alpha": state.alpha, "material": bodies and NAMES[state.body],
            "distortion": state.distortion and self.tensor(state.distortion),
        }
        density = self.units.density * (bodies[state.body].density if bodies else 1)
        thermal: Keys = {"density": f"{density!r} * ({state.density})"}
        if state.temperature:
            thermal = {"temperature": f"{self.units.temperature!r} * ({state.temperature})"}
        if state.fractions:
            thermal = {"fractions": {f"c{k}": share for k, share in enumerate(state.fractions)}}
        if state.pressure == "hydrostatic":
            thermal["pressure"] = state.pressure
        elif state.pressure:
            thermal["pressure"] = f"{self.units.pressure!r} * ({state.pressure})"
        keys: Keys = {key: value for key, value in optional.items() if value}
        if state.shock:
            mach, direction = state.shock
            return keys | {"shock": {"mach": mach, "direction": self.vector(direction, 1)[: self.dimension]}}
        return keys | thermal | {"velocity": self.vector(state.velocity, self.units.speed)}

    def inlet(self, side: Side) -> Keys:
        keys = self.state(side.state)
        pressure = keys.pop("pressure", None)
        bodies = self.problem.bodies
        material = bodies[side.state.body].material if bodies else self.problem.material
        if material.heat_speed > 0 and side.kind != "reservoir":
            keys.pop("density", None)  # it then holds the temperature at the reference density
        if side.kind == "velocity":
            return keys
        keys["direction"] = keys.pop("velocity")
        if side.kind == "reservoir":
            return keys | {"total_pressure": pressure}
        return keys | {"mass_flux": f"{self.units.density * self.units.speed!r} * ({side.speed})"}

    def wetting(self) -> Keys:
        angle = self.problem.contact_angle
        return {"contact_angle": {"of": NAMES[0], "degrees": angle}} if angle else {}

    def tension(self) -> Keys:
        tension = self.problem.surface_tension * self.units.pressure * self.units.length
        formula = f"{tension} * (1 + 0.1 * exp(-abs(temperature) / 300))"
        return {"surface_tension": formula if self.problem.softens_with_heat else tension} if tension else {}

    def boundaries(self) -> Keys:
        keys = {}
        for index, side in enumerate(self.problem.sides):
            i, is_upper = divmod(index, 2)
            end = "upper" if is_upper == (self.frame.signs[i] > 0) else "lower"
            state = self.state(side.state)
            given = {
                "state": state, "no_slip": {"velocity": state["velocity"]},
                "rigid": {"friction": side.friction}, "absorbing": {"width": side.width * self.units.length},
                "inlet": self.inlet(side), "outlet": {"pressure": state.get("pressure")},
                "traction": {
                    "pressure": state.get("pressure"),
                    "traction": self.vector(side.state.velocity, self.units.pressure),
                },
            }
            if side.type in ("wall", "no_slip"):
                given[side.type] = given.get(side.type, {}) | self.wetting()
            if side.temperature:
                temperature = f"{self.units.temperature!r} * ({side.temperature})"
                given[side.type] = given.get(side.type, {}) | {"temperature": temperature}
            keys[f"{AXES[self.frame.axes[i]]}_{end}"] = {"type": side.type} | given.get(side.type, {})
        if self.problem.geometry != "planar" and self.units.origin == 0:
            del keys[f"{AXES[self.dimension - 1]}_lower"]
        return keys

    def obstacle(self, obstacle: Obstacle) -> Keys:
        keys: Keys = {"where": obstacle.where, "type": obstacle.type} | self.wetting()
        keys["velocity"] = self.vector(obstacle.velocity, self.units.speed)
        if obstacle.centre:
            spin = self.vector(obstacle.angular_velocity, self.frame.handedness / self.units.time)
            keys["angular_velocity"] = spin if self.dimension == 3 else spin[2]
            keys["centre"] = self.point(obstacle.centre)
        return keys

    def obstacles(self) -> Keys:
        entries = {f"o{i}": self.obstacle(each) for i, each in enumerate(self.problem.obstacles)}
        return {"obstacles": entries} if entries else {}

    def source(self, source: Source) -> Keys:
        units = self.units
        force = units.pressure * units.length ** (self.dimension - 1 if source.at else -1)
        keys: Keys = {
            "force": self.vector(source.force, force), "heat": f"{force * units.speed!r} * ({source.heat})",
        }
        if source.at:
            keys |= {"at": self.point(source.at), "moment": f"{force * units.length!r} * ({source.moment})"}
        return keys

    def mesh(self) -> Keys:
        mesh = self.problem.mesh
        keys: Keys = {"cells": self.frame.arranged(list(mesh.cells))}
        if mesh.is_voronoi:
            keys |= {"type": "voronoi", "motion": mesh.motion}
            if not isinstance(mesh.motion, str):
                keys["motion"] = self.vector(mesh.motion, self.units.speed)
        if mesh.refinement:
            keys["refinement"] = dict(mesh.refinement)
            if mesh.refinement["indicator"] == "velocity_x":
                keys["refinement"]["indicator"] = f"velocity_{AXES[self.frame.axes[0]]}"
        return keys

    def materials(self) -> Keys:
        problem = self.problem
        if not problem.bodies:
            return {"material": problem.material.keys(self.units)}
        entries = [(name, body.keys(self.units)) for name, body in zip(NAMES, problem.bodies)]
        ordered = dict(reversed(entries) if problem.has_reversed_entries else entries)
        tension = [{"between": list(NAMES[:2])}
                   | self.tension()] if self.tension() and not problem.surface else []
        return {"materials": ordered, "contact": [*problem.contacts, *tension]}

    def case(self) -> Keys:
        problem, units = self.problem, self.units
        corners = [self.point((share,) * self.dimension) for share in (0, 1)]
        sources = list(map(self.source, problem.sources))
        surface = problem.surface and problem.surface | self.tension()
        if surface and "pressure" in surface:
            surface = surface | {"pressure": surface["pressure"] * units.pressure}
        ambient = None if problem.ambient_pressure is None else problem.ambient_pressure * units.pressure
        optional = {"free_surface": surface, "sources": sources or None, "ambient_pressure": ambient}
        fields = ["density", "velocity", "pressure"] + ["alpha"] * bool(problem.surface)
        return {key: value for key, value in optional.items() if value is not None} | {
            "definitions": self.definitions(),
            "domain": {
                "lower": list(map(min, *corners)), "upper": list(map(max, *corners)),
                "geometry": problem.geometry,
            },
            **self.obstacles(),
            "mesh": self.mesh(),
            "scheme": problem.scheme,
            **self.materials(),
            "gravity": self.vector(problem.gravity, units.speed / units.time),
            "initial": [self.state(state) for state in problem.initial],
            "boundaries": self.boundaries(),
            "time": {"end": problem.end * units.time, "cfl": problem.cfl, "max_steps": problem.most_steps}
            | ({"acoustics": "implicit"} if problem.is_implicit else {}),
            "output": problem.outputs | {"fields": fields + problem.outputs.get("fields", [])},
        }
