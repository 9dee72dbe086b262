"""Radially symmetric motion, with swirl, of an elastic GPR solid in plane strain, independent of Panta.

Lagrangian rings on a staggered grid, with the artificial viscosity of von Neumann and Richtmyer. The forces
on the nodes do exactly the work that the rings take up, so only the time stepping changes the total energy.
The solid is an ideal gas with shear stiffness and starts with A = I. Masses and volumes are per radian.

`python3 -m validation.exact.radial` writes explosion_radial.csv and rotor_radial.csv in validation/reference.
"""

from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

import numpy as np

from validation.tables import Array, Table

RINGS = 5000
TABLE_RADII = (np.arange(250) + 0.5) / 250
TABLE_DECIMALS = 10  # Hides the round-off in undisturbed material.
CFL = 1.0  # The classical Runge-Kutta method is stable up to 1.39.
LINEAR_VISCOSITY, QUADRATIC_VISCOSITY = 0.2, 1.0


class Material(NamedTuple):
    gamma: float
    shear_speed: float


class Start(NamedTuple):
    density: Array | float
    pressure: Array | float
    radial_velocity: Array | float = 0.0
    angular_velocity: Array | float = 0.0


class Problem(NamedTuple):
    """The material lies between two frictionless walls, of which the inner one may shrink to the axis."""

    material: Material
    start: Callable[[Array], Start]
    end: float
    walls: tuple[float, float] = (0, 1)


def explosion_start(r: Array) -> Start:
    inside = r <= 0.5
    return Start(density=np.where(inside, 1, 0.1), pressure=np.where(inside, 1, 1e-3))


def rotor_start(r: Array) -> Start:
    radius = 0.2
    return Start(density=1, pressure=1, angular_velocity=np.where(r <= radius, 1 / radius, 0))


# As in params/. No wave reaches r = 1 by the end.
PROBLEMS = {
    "explosion": Problem(Material(gamma=2, shear_speed=0.2), explosion_start, end=0.25),
    "rotor": Problem(Material(gamma=1.4, shear_speed=0.25), rotor_start, end=0.5),
}


class State(NamedTuple):
    """The unknowns, or their rates. The first three belong to the nodes, the others to the rings between."""

    r: Array
    u: Array  # dr/dt
    h: Array  # r v, the specific angular momentum
    twist: Array  # The angle by which the outer node has turned against the inner one.
    e: Array

    def advanced(self, rate: "State", dt: float) -> "State":
        return State(*(value + dt * change for value, change in zip(self, rate)))


class Tensor(NamedTuple):
    """Symmetric, in the directions r, t (tangential) and z."""

    rr: Array
    tt: Array
    rt: Array
    zz: Array | float

    def deviator(self) -> "Tensor":
        mean = (self.rr + self.tt + self.zz) / 3
        return Tensor(self.rr - mean, self.tt - mean, self.rt, self.zz - mean)

    def squared_norm(self) -> Array:
        return self.rr**2 + self.tt**2 + 2 * self.rt**2 + self.zz**2


def midpoints(values: Array) -> Array:
    return (values[:-1] + values[1:]) / 2


def to_nodes(inner: Array, outer: Array) -> Array:
    """Sums what each ring gives to its inner and to its outer node."""
    return np.append(inner, 0) + np.append(0, outer)


def angular_velocity(state: State) -> Array:
    """ω = h / r². The innermost ring does not twist, which defines ω on the axis."""
    omega = state.h[1:] / state.r[1:] ** 2
    return np.append(omega[0], omega)


def viscous_speed(jump: Array, wave_speed: Array | float) -> Array:
    """The artificial stress across a jump in velocity is ρ times this speed times the jump."""
    return LINEAR_VISCOSITY * wave_speed + QUADRATIC_VISCOSITY * np.abs(jump)


class Grid:
    """What the motion leaves unchanged: the rings' first places R and the masses."""

    def __init__(self, problem: Problem, rings: int) -> None:
        self.problem = problem
        self.nodes = np.linspace(*problem.walls, rings + 1)
        self.R, self.dR = midpoints(self.nodes), np.diff(self.nodes)
        self.mass = problem.start(self.R).density * self.R * self.dR
        self.node_mass = to_nodes(self.mass, self.mass) / 2

    def node_mean(self, values: Array | float) -> Array:
        return to_nodes(self.mass * values, self.mass * values) / (2 * self.node_mass)

    def initial_state(self) -> State:
        start, r = self.problem.start(self.R), self.nodes
        u = self.node_mean(start.radial_velocity)
        u[[0, -1]] = 0
        e = np.full_like(self.R, start.pressure / ((self.problem.material.gamma - 1) * start.density))
        return State(r, u, r**2 * self.node_mean(start.angular_velocity), np.zeros_like(e), e)


class Flow:
    """A state and what follows from it."""

    def __init__(self, grid: Grid, state: State) -> None:
        self.grid, self.state = grid, state
        gamma, self.c_s = grid.problem.material
        self.r, self.dr = midpoints(state.r), np.diff(state.r)
        self.rho = grid.mass / (self.r * self.dr)
        self.p = (gamma - 1) * self.rho * state.e
        self.c = np.sqrt(gamma * self.p / self.rho)
        self.G = self._metric()
        self.devG = self.G.deviator()
        self.omega = angular_velocity(state)
        self.du, self.dv = np.diff(state.u), self.r * np.diff(self.omega)

    def _metric(self) -> Tensor:
        """G = AᵀA, where A = F⁻¹ and F = [[∂r/∂R, 0], [r ∂θ/∂R, r/R]]."""
        A_rr, A_tt = self.grid.dR / self.dr, self.grid.R / self.r
        A_tr = -self.grid.R * self.state.twist / self.dr
        return Tensor(A_rr**2 + A_tr**2, A_tt**2, A_tr * A_tt, 1.0)

    def elastic_stress(self) -> Tensor:
        """σ = −ρ c_s² G devG."""
        G, D, k = self.G, self.devG, -self.rho * self.c_s**2
        return Tensor(
            k * (G.rr * D.rr + G.rt * D.rt),
            k * (G.tt * D.tt + G.rt * D.rt),
            k * (G.rr * D.rt + G.rt * D.tt),
            k * G.zz * D.zz,
        )

    def viscous_stress(self) -> tuple[Array, Array]:
        """Its rr and rt components: against compression, and against any shear."""
        compression = np.minimum(self.du, 0)
        return (
            self.rho * viscous_speed(compression, self.c) * compression,
            self.rho * viscous_speed(self.dv, self.c_s) * self.dv,
        )

    def rate(self) -> State:
        """With the total stress T, a ring takes up the power r T_rr Δu + Δr T_tt u + r² T_rt Δω."""
        sigma, (q_rr, q_rt) = self.elastic_stress(), self.viscous_stress()
        normal = self.r * (sigma.rr - self.p + q_rr)
        hoop = self.dr * (sigma.tt - self.p) / 2
        torque = self.r**2 * (sigma.rt + q_rt)
        u_t = to_nodes(normal - hoop, -normal - hoop) / self.grid.node_mass + self.state.r * self.omega**2
        u_t[[0, -1]] = 0
        h_t = to_nodes(torque, -torque) / self.grid.node_mass
        heating = self.r * (q_rr * self.du + q_rt * self.dv)
        e_t = (heating - self.p * np.diff(self.state.r * self.state.u)) / self.grid.mass
        return State(self.state.u, np.asarray(u_t, dtype=float), h_t, np.diff(self.omega), e_t)

    def time_step(self) -> float:
        """From the viscosity and the bound λ² = c² + c_s² g (4/3 g + 3δ) of docs/methods/model.md."""
        delta = np.sqrt(2 / 3 * self.devG.squared_norm())
        g = self.G.zz - self.devG.zz + delta
        speed = np.sqrt(self.c**2 + self.c_s**2 * g * (4 / 3 * g + 3 * delta))
        damping = 2 * viscous_speed(np.hypot(self.du, self.dv), speed)
        return CFL * float(np.min(self.dr / (speed + damping)))

    def energy(self) -> float:
        """The total of e + ¼ c_s² devG:devG + ½ v·v."""
        internal = self.state.e + self.c_s**2 / 4 * self.devG.squared_norm()
        kinetic = (self.state.u**2 + (self.state.r * self.omega) ** 2) / 2
        return float(np.sum(self.grid.mass * internal) + np.sum(self.grid.node_mass * kinetic))

    def angular_momentum(self) -> float:
        return float(np.sum(self.grid.node_mass * self.state.h))

    def sample(self, radii: Array) -> Table:
        """The stresses leave out the artificial viscosity."""
        sigma = self.elastic_stress()
        return {
            "radius": radii,
            "density": np.interp(radii, self.r, self.rho),
            "radial_velocity": np.interp(radii, self.state.r, self.state.u),
            "tangential_velocity": np.interp(radii, self.state.r, self.state.r * self.omega),
            "pressure": np.interp(radii, self.r, self.p),
            "total_stress_rr": np.interp(radii, self.r, sigma.rr - self.p),
            "total_stress_rt": np.interp(radii, self.r, sigma.rt),
        }


def runge_kutta_step(flow: Flow, dt: float) -> Flow:
    """The classical method of order four."""
    rates = [flow.rate()]
    for fraction in (1 / 2, 1 / 2, 1):
        rates.append(Flow(flow.grid, flow.state.advanced(rates[-1], fraction * dt)).rate())
    state = flow.state
    for rate, weight in zip(rates, (1 / 6, 1 / 3, 1 / 3, 1 / 6)):
        state = state.advanced(rate, weight * dt)
    return Flow(flow.grid, state)


def solve(problem: Problem, rings: int) -> Flow:
    """Raises FloatingPointError if the run breaks down."""
    grid = Grid(problem, rings)
    flow, remaining = Flow(grid, grid.initial_state()), problem.end
    with np.errstate(invalid="raise", divide="raise", over="raise"):
        while remaining > 0:
            dt = min(flow.time_step(), remaining)
            if not dt > 0:
                raise FloatingPointError("a ring has turned inside out")
            flow, remaining = runge_kutta_step(flow, dt), remaining - dt
    return flow


def mean_differences(table: Table, other: Table) -> dict[str, float]:
    return {name: float(np.mean(np.abs(table[name] - other[name]))) for name in table if name != "radius"}


def write_reference(name: str, folder: Path, rings: int = RINGS) -> None:
    problem = PROBLEMS[name]
    table, coarse = (solve(problem, count).sample(TABLE_RADII) for count in (rings, rings // 2))
    header = [
        f"# Radial profiles of params/{name}.yaml at t = {problem.end}.",
        "# Stresses include the pressure and are positive in tension.",
        "# Source: python3 -m validation.exact.radial, an axisymmetric Lagrangian computation (staggered",
        f"# grid, artificial viscosity) on {rings} rings. With half as many, the columns move on average by",
        *(f"#   {column} {change:.1e}" for column, change in mean_differences(table, coarse).items()),
        ",".join(table),
    ]
    rows = np.column_stack(list(table.values())).round(TABLE_DECIMALS) + 0.0  # The sum turns -0 into 0.
    np.savetxt(folder / f"{name}_radial.csv", rows, "%.6g", ",", header="\n".join(header), comments="")


def main() -> None:
    for name in PROBLEMS:
        write_reference(name, Path(__file__).parents[1] / "reference")


if __name__ == "__main__":
    main()
