"""The other experiments with materials that harden, fail or thin, and one that tears them."""

from dataclasses import asdict, dataclass, field, replace
from random import Random

from validation.combinations.bodies import MOST_STEP_COST, draw_experiment_with_bodies
from validation.combinations.experiments import (
    Experiment, direction, draw_experiment, draw_point, draw_sides, lasting, makes_no_energy, times,
)
from validation.combinations.options import draw_options, log_uniform, step_cost, uniform
from validation.combinations.problem import Keys, Material, Problem, State, Units
from validation.combinations.surfaces import distance, draw_body, draw_surface_experiment, with_surface

COST = 8  # of a step, against one without a law or a surface
# The density and sound speed of the library's metals.
METALS = {
    "copper": (8930, 3940), "aluminium_6061": (2703, 5240), "steel_4340": (7830, 4578),
    "titanium_6al4v": (4430, 5130),
}


@dataclass(frozen=True)
class MaterialWithLaws(Material):
    law: str | None = None  # of strength
    stress: float = 0  # its scale
    time: float = 1  # its scale
    exponent: float = 1
    damage: Keys = field(default_factory=dict)
    spall_strength: float | None = None  # unless it is a gas
    cold_pressure: float = 0  # turns an ideal gas into JWL's, and above ½ a solid into a liquid
    metal: str | None = None  # replaces all other keys

    @property
    def spalls(self) -> bool:
        return self.spall_strength is not None and self.eos != "ideal_gas"

    @property
    def is_liquid(self) -> bool:
        return self.eos == "mie_gruneisen" and self.cold_pressure > 0.5

    @property
    def can_fail(self) -> bool:
        return (self.spalls and not self.is_liquid) or bool(self.damage) or self.metal is not None

    def other_units(self, units: Units, factor: int) -> Units:
        if not self.metal:
            return super().other_units(units, factor)
        return replace(units, length=units.length * (1 + factor * 1e-14))  # the library is in SI

    def eos_keys(self, units: Units) -> Keys:
        if self.is_liquid:
            expansion = self.gamma / 4 * self.heat_capacity / units.temperature  # Γ0 is about γ/4
            return {
                "type": "liquid", "sound_speed": units.speed, "expansion": expansion,
                "softening": self.cold_pressure, "stiffening": 4 * self.slope,
            }
        if self.eos != "ideal_gas" or self.cold_pressure == 0:
            return super().eos_keys(units)
        a = self.cold_pressure * self.pressure * units.pressure
        return {"type": "jwl", "a": a, "b": a / 20, "r1": 4.2, "r2": 1.1, "omega": self.gamma - 1}

    def strength_keys(self, units: Units) -> Keys:
        stress, time, n = self.stress * units.pressure, self.time * units.time, self.exponent
        warmth = f"(1 + 0.1 * (temperature / {units.temperature!r})^2)"
        squeeze = f"(1 + max(pressure, 0) / {units.pressure!r})"
        yield_stresses = {
            "perfect": stress,
            "hardening": f"{stress!r} * (1 + 5 * plastic_strain^{n}) * {squeeze} / {warmth}",
            "softening": f"{stress!r} * (0.3 + exp(-10 * plastic_strain))",
            "viscoplastic": f"{stress!r} * (0.1 + ({time!r} * strain_rate)^{n})",
        }
        fluid = {"type": "herschel_bulkley", "consistency": stress * time**n, "index": n}
        laws: dict[str | None, Keys] = {
            None: {},
            "johnson_cook": {"plasticity": {
                "type": "johnson_cook", "a": stress, "b": 2 * stress, "n": n, "c": 0.025, "m": 1.1,
                "reference_rate": 1e-6 / units.time, "room_temperature": units.temperature,
                "melting_temperature": 4 * units.temperature,
            }},
            "power_law_fluid": {"viscosity": fluid},
            "herschel_bulkley": {"viscosity": fluid | {"yield_stress": stress}},
            "creep": {"relaxation_time": f"{time!r} / (1 + (von_mises / {stress!r})^{4 * n}) * {squeeze}"},
            "melt": {"relaxation_time": f"{time!r} * abs(density) / {units.density!r} / {warmth}"},
        }
        for name, formula in yield_stresses.items():
            laws[name] = {"plasticity": {"type": "von_mises", "yield_stress": formula}}
        return laws[self.law]

    def keys(self, units: Units) -> Keys:
        if self.metal:
            return {"from": self.metal}
        keys = {"heat": {"reference_temperature": units.temperature}} | super().keys(units)
        if self.law:
            keys.pop("relaxation_time", None)
        if self.spalls:
            name = "cavitation_margin" if self.is_liquid else "spall_strength"
            keys[name] = (self.spall_strength or 0) * units.pressure
        return keys | self.strength_keys(units) | ({"damage": self.damage} if self.damage else {})


SOLIDS = ["perfect", "hardening", "softening", "viscoplastic", "johnson_cook", "johnson_cook"]
FLUIDS = ["power_law_fluid", "herschel_bulkley", "creep", "melt"]


def draw_damage(random: Random, law: str) -> Keys:
    curve = {"type": "johnson_cook", "d1": random.choice([-0.77, 0.05]), "d2": 1.45, "d3": -1.5}
    if law == "johnson_cook":
        curve |= {"d4": 0.01, "d5": 1.6}
    return random.choice([{}, {}, curve, {"type": "plastic_strain", "limit": log_uniform(random, 0.005, 1)}])


def with_laws(random: Random, plain: Material) -> MaterialWithLaws:
    """Its waves keep their speeds."""
    material = MaterialWithLaws(
        **asdict(plain), cold_pressure=random.choice([0, uniform(random, 0.1, 0.8)]),
        spall_strength=random.choice([None, log_uniform(random, 1e-3, 0.1)]),
    )
    if plain.shear_speed == 0 or random.random() < 0.1:
        return material
    law = random.choice(SOLIDS + FLUIDS)
    return replace(
        material, viscosity=None, plasticity=None, law=law, exponent=uniform(random, 0.25, 1.7),
        relaxation_time=1 if law in FLUIDS else None,  # marks a fluid; the law replaces it
        stress=log_uniform(random, 1e-6 if law in FLUIDS else 1e-4, 0.03) * min(1, plain.shear_speed**2),
        time=log_uniform(random, 1e-4, 10), damage=draw_damage(random, law) if law in SOLIDS else {},
    )


def tearing(random: Random, problem: Problem) -> Experiment:
    """A warm ball is pulled out of a body, which may fill the box. At times it is a metal of the library."""
    has_void = random.random() < 0.5
    problem = with_surface(random, problem)
    assert isinstance(problem.material, MaterialWithLaws)
    material = replace(problem.material, spall_strength=random.choice([0, log_uniform(random, 1e-3, 0.05)]))
    if random.random() < 0.3:
        metal = random.choice(list(METALS))
        material = replace(material, metal=metal, shear_speed=0.7, heat_speed=0)
        problem = replace(problem, units=Units(0.01, *METALS[metal], 298))
    speed = log_uniform(random, 0.01, 0.5)
    ball = State(
        velocity=times(direction(random, problem), speed), temperature=str(uniform(random, 1, 1.3)),
        where=f"{distance(problem, draw_point(random, 0.3, 0.7))} < {uniform(random, 0.15, 0.3)}",
    )
    problem = replace(
        problem, material=material, surface=problem.surface if has_void else None,
        initial=(State(where=draw_body(random, problem) if has_void else None), ball),
        sides=tuple(draw_sides(random, problem, ["periodic", "open", "wall", "no_slip"], State())),
    )
    problem = lasting(problem, material.signal_speed + speed, 4 if problem.mesh.refinement else 20, 300, COST)
    return Experiment("tearing", problem, makes_no_energy, 1)


def draw_experiment_with_laws(random: Random, problem: Problem) -> Experiment:
    while step_cost(problem) > MOST_STEP_COST:
        problem = draw_options(random)
    material = problem.material
    if material.shear_speed == 0 and random.random() < 0.7:
        material = replace(material, shear_speed=uniform(random, 0.15, 0.9))
    draws = 3 * [draw_experiment] + 2 * [draw_surface_experiment, tearing] + [draw_experiment_with_bodies]
    draw = random.choice(draws)
    experiment = draw(random, replace(problem, material=with_laws(random, material)))
    problem = experiment.problem
    bodies = tuple(replace(body, material=with_laws(random, body.material)) for body in problem.bodies)
    problem = replace(problem, bodies=bodies)
    if experiment.name == "atmosphere":  # only an ideal gas is isothermal there
        problem = replace(problem, material=replace(problem.material, heat_speed=0))
    if problem.may_part:
        problem = replace(problem, scheme=problem.scheme | {"limiter": True})
    return replace(experiment, problem=problem)
