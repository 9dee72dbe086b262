"""The other experiments with matter that boils, crushes and cracks, and one with a mixture."""

import math
from dataclasses import asdict, dataclass, field, replace
from random import Random

import numpy as np

from validation.combinations.bodies import MOST_STEP_COST, draw_experiment_with_bodies
from validation.combinations.experiments import (
    Experiment, Faults, direction, draw_experiment, draw_point, draw_sides, lasting, makes_no_energy, times,
)
from validation.combinations.options import draw_eos, draw_options, log_uniform, step_cost, uniform
from validation.combinations.problem import Keys, Material, Problem, State, Units
from validation.combinations.surfaces import distance, draw_body, draw_surface_experiment, with_surface
from validation.exact.eos_tables import EosTable
from validation.output import Output

COST = 10  # of a step, against one without a law or a surface


@dataclass(frozen=True)
class Matter(Material):
    """`general` replaces an ideal gas by a table or a vapour, and Mie and Grüneisen's law by Tillotson's. The
    pores and the strength are those of the latter."""

    general: str | None = None
    distension: float = 1
    pores: str = "p_alpha"
    law: str | None = None
    stress: float = 0.01
    share: float = 0.5  # a further constant of each law
    fracture: Keys = field(default_factory=dict)

    @property
    def is_condensed(self) -> bool:
        return self.eos == "mie_gruneisen"

    @property
    def has_strength(self) -> bool:
        return self.is_condensed and self.shear_speed > 0

    @property
    def can_fail(self) -> bool:
        is_brittle = self.has_strength and (bool(self.fracture) or self.law in ("drucker_prager", "rock"))
        return is_brittle or (bool(self.general) and self.is_condensed)

    @property
    def has_flaws(self) -> bool:
        return self.has_strength and bool(self.fracture.get("weibull"))

    def table(self, units: Units) -> EosTable | None:
        if self.general != "table" or self.eos != "ideal_gas" or self.heat_speed > 0:
            return None
        densities, temperatures = np.array([0, *np.geomspace(1e-3, 1e4, 9)]), np.geomspace(1e-9, 1e6, 12)
        rho, energies = np.meshgrid(densities, self.heat_capacity * temperatures)
        return EosTable(densities * units.density, temperatures * units.temperature,
                        (self.gamma - 1) * rho * energies * units.pressure, energies * units.speed**2)

    def vapour_keys(self, units: Units) -> Keys:
        """At T = 1 it condenses at 1 + share times its pressure, to a liquid of 30 times its density."""
        temperature = units.temperature
        heat, stiffness = units.speed**2 / temperature, 100 * units.pressure
        liquid, vapour, latent = 100 / 30 * heat, self.heat_capacity * heat, 4 * units.speed**2
        saturated = (1 + self.share) * self.pressure * units.pressure

        def entropy(gamma: float, capacity: float, pressure: float) -> float:
            return capacity * (gamma * math.log(temperature) - (gamma - 1) * math.log(pressure))

        return {
            "type": "liquid_vapour", "vapour": {"gamma": self.gamma, "heat_capacity": vapour}, "liquid": {
                "gamma": 2, "stiffness": stiffness, "heat_capacity": liquid,
                "energy": (self.gamma * vapour - 2 * liquid) * temperature - latent,
                "entropy": entropy(self.gamma, vapour, saturated) -
                entropy(2, liquid, saturated + stiffness) - latent / temperature,
            }
        }

    def eos_keys(self, units: Units) -> Keys:
        energy = units.speed**2
        if table := self.table(units):
            return {"type": "table", "file": table}  # the bench writes it
        if self.general == "vapour" and self.eos == "ideal_gas":
            return self.vapour_keys(units)
        if self.general and self.is_condensed:
            modulus = self.distension * units.pressure
            return {
                "type": "tillotson", "a": 0.4, "b": self.gamma - 0.4, "bulk_modulus": modulus,
                "nonlinear_modulus": self.slope * modulus, "e0": 0.2 * energy, "alpha": 5, "beta": 5,
                "incipient_vaporisation": 0.1 * energy, "complete_vaporisation": 0.5 * energy,
            }
        return super().eos_keys(units)

    def porosity(self, units: Units) -> Keys:
        if self.pores == "epsilon_alpha":
            return {"elastic_strain": self.stress, "kappa": 0.5 + self.share / 2}
        keys = {
            "elastic_pressure": self.stress * units.pressure,
            "solid_pressure": 10 * self.stress * units.pressure
        }
        return keys | ({"sound_speed": 0.8 * units.speed, "exponent": 3} if self.share < 0.5 else {})

    def strength_keys(self, units: Units) -> Keys:
        stress, share = self.stress * self.shear_speed**2 * units.pressure, self.share
        melting = {"melting_temperature": 5 * units.temperature}
        laws: dict[str | None, Keys] = {
            None: {}, "drucker_prager": {
                "plasticity": {
                    "friction_angle": 15 + 25 * share, "cohesion": stress * (share > 0.3),
                    "dilatancy_angle": 5 * (share > 0.6),
                }
            }, "rock": {
                "plasticity": {
                    "cohesion": stress, "friction": 1 + share, "limit": 20 * stress, "damaged_friction": 0.6
                }
                | (melting
                   | {"simon_pressure": 0.1 * units.pressure, "simon_exponent": 3} if share > 0.5 else {}),
                "damage": {"type": "ivanov", "ductility": 0.1 / units.pressure, "brittle_pressure": stress},
            }, "steinberg_guinan": {
                "plasticity": melting | {
                    "yield_stress": stress, "max_yield_stress": 3 * stress, "beta": 30, "n": share,
                    "a": 4 / units.pressure, "b": 0.1 / units.temperature,
                    "room_temperature": units.temperature, "gamma": self.gamma,
                }
            },
        }
        keys = {
            key: value | {"type": self.law} if key == "plasticity" else value
            for key, value in laws[self.law].items()
        }
        if self.fracture:
            keys["fracture"] = self.fracture | {
                "strength": stress, "energy": stress * self.stress * units.length * share
            }
        return keys

    def keys(self, units: Units) -> Keys:
        keys: Keys = {"heat": {"reference_temperature": units.temperature}} | super().keys(units)
        if self.has_strength and (self.law or self.fracture):
            keys = {
                key: value
                for key, value in keys.items() if key not in ("viscosity", "relaxation_time", "plasticity")
            }
            keys |= self.strength_keys(units)
        if self.is_condensed and self.distension > 1:
            keys["density"] *= self.distension
            keys["porosity"] = {"type": self.pores, "distension": self.distension} | self.porosity(units)
        return keys


def as_matter(random: Random, problem: Problem, plain: Material) -> Matter:
    """Its waves keep their speeds. A solid that conducts has room for few carried scalars."""
    law = random.choice([None, "drucker_prager", "rock", "steinberg_guinan"])
    flaws = {"modulus": 5, "seed": random.randrange(99)}
    fractures: list[Keys] = [{}, {}, {"weibull": None}, {"weibull": flaws}]
    fracture = random.choice(fractures)
    if problem.mesh.is_voronoi or problem.mesh.refinement:
        fracture = {}
    is_porous = law != "steinberg_guinan" and random.random() < 0.4
    matter = Matter(**asdict(plain), general=random.choice([None, "table", "vapour"]), law=law,
                    fracture=fracture, distension=uniform(random, 1.1, 1.8) if is_porous else 1,
                    pores=random.choice(["p_alpha", "epsilon_alpha"]), stress=log_uniform(random, 1e-3, 0.03),
                    share=uniform(random, 0.05, 0.95),
                    )
    has_three_scalars = (law and is_porous) or (law == "steinberg_guinan" and matter.can_fail)
    is_crowded = plain.shear_speed > 0 and bool(fracture or has_three_scalars)
    return replace(matter, heat_speed=0) if is_crowded else matter


@dataclass(frozen=True)
class Mixture(Material):
    """Of this fluid and others, each with its density."""

    others: tuple[tuple[Material, float], ...] = ()

    def keys(self, units: Units) -> Keys:
        def component(material: Material, density: float) -> Keys:
            own = Material.keys(material, replace(units, density=units.density * density))
            return {key: own[key] for key in ("density", "eos", "heat_capacity")}

        components = {f"c{k}": component(*each) for k, each in enumerate([(self, 1), *self.others])}
        keys = {key: value for key, value in super().keys(units).items() if key != "density"}
        return keys | {"eos": {"type": "mixture", "components": components}}


def keeps_fractions(problem: Problem, output: Output) -> Faults:
    yield from makes_no_energy(problem, output)
    last = output.snapshots()[-1]
    if not (furthest := np.abs(last.scalar("mass_fraction_c0") - 0.5).max()) <= 0.5 + 1e-3:
        yield f"a mass fraction is {furthest:.6g} from ½"


def mixing(random: Random, problem: Problem) -> Experiment:
    """A ball of another composition and pressure is thrown through a mixture, which may lie in the void."""
    count, ambient = random.choice([2, 2, 3]) if problem.mesh.dimension < 3 else 2, 0.05
    has_void = random.random() < 0.25

    def fluid(density: float | None) -> tuple[Material, float]:
        eos = draw_eos(random)
        while has_void and eos["eos"] == "ideal_gas":
            eos = draw_eos(random)
        is_gas = eos["eos"] == "ideal_gas"
        density = density or (eos["gamma"] * ambient if is_gas else log_uniform(random, 0.5, 5))
        return replace(Material(**eos), pressure=0), density

    def fractions() -> tuple[float, ...]:
        weights = [random.choice([0, 1, log_uniform(random, 1e-3, 1)]) for _ in range(count)]
        weights[random.randrange(count)] = 1
        return tuple(weight / sum(weights) for weight in weights)

    viscous: Keys = random.choice([{}, {"shear_speed": 0.5, "viscosity": log_uniform(random, 1e-5, 1e-2)}])
    material = Mixture(**asdict(fluid(1)[0]) | (viscous if count == 2 else {}),
                       others=tuple(fluid(None) for _ in range(count - 1)))
    speed, pressure = log_uniform(random, 0.01,
                                  0.3), random.choice([ambient, ambient * uniform(random, 1, 5)])
    ball = State(
        pressure=str(pressure), fractions=fractions(), velocity=times(direction(random, problem), speed),
        where=f"{distance(problem, draw_point(random, 0.3, 0.7))} < {uniform(random, 0.15, 0.3)}",
    )
    rest = State(pressure=str(ambient), fractions=fractions(),
                 where=draw_body(random, problem) if has_void else None)
    problem = replace(
        problem, material=material, initial=(rest, ball), scheme=problem.scheme | {"flux": "contact"},
        surface=with_surface(random, problem).surface if has_void else None,
    )
    sides = draw_sides(random, problem, ["periodic", "open", "wall", "no_slip"], State())
    problem = lasting(replace(problem, sides=tuple(sides)), 1.5, 4 if problem.mesh.refinement else 20, 200,
                      COST)
    return Experiment("mixing", problem, keeps_fractions, 1)


def draw_experiment_with_matter(random: Random, problem: Problem) -> Experiment:
    while step_cost(problem) > MOST_STEP_COST / 3 or problem.material.eos == "stiffened_gas":
        problem = draw_options(random)
    draw = random.choice(3 * [draw_experiment] + 2 * [draw_surface_experiment, mixing] +
                         [draw_experiment_with_bodies])
    experiment = draw(random, problem)
    if draw is mixing:
        return experiment
    problem = experiment.problem
    bodies = tuple(
        replace(body, material=as_matter(random, problem, body.material)) for body in problem.bodies)
    material = as_matter(random, problem, problem.material)
    if experiment.name == "atmosphere":  # its balance is that of the plain law
        material = replace(material,
                           general=None if material.general != "table" or material.is_condensed else "table",
                           distension=1, law=None, fracture={})
    problem = replace(problem, material=material, bodies=bodies)
    if problem.may_part:
        problem = replace(problem, scheme=problem.scheme | {"limiter": True})
    return replace(experiment, problem=problem)
