"""What must hold in every experiment: conservation, symmetry, and the same bits on any ranks."""

import json
import shutil
from dataclasses import dataclass, replace
from pathlib import Path
from random import Random

import numpy as np

from validation import bits
from validation.combinations.experiments import Experiment, Faults
from validation.combinations.files import write_profile
from validation.combinations.problem import AXES, NAMES, CaseWriter, Frame, Keys, Problem, Vector
from validation.output import Output
from validation.program import Program, RunFailed
from validation.scheme import Settings
from validation.tables import Array

CONSERVATION = 1e-12
# Shares of the amplitude by which the answers in two frames may differ. WENO reconstructs one axis after
# another, so exchanging them changes its result within its error. The nodes in a polygon are no mirror image
# of those in the mirrored one.
SYMMETRY, ROUND_OFF, WENO_SYMMETRY, VORONOI_SYMMETRY = 1e-5, 1e-10, 0.03, 3e-3
IMPLICIT_SYMMETRY, SOLVER_TOLERANCE = 1e-3, 1e-8  # multigrid coarsens a mirror image differently
NOISE_MARGIN = 30
# A fraction below 2e-10 is reset, and round-off decides in which step.
RESET = 1e-9
# Round-off decides whether a speck below this fraction is there at all, so it counts as void.
SPECK = 1e-3


def as_yaml(case: Keys) -> str:
    return "".join(f"{key}: {json.dumps(value)}\n" for key, value in case.items())


def as_stl(writer: CaseWriter) -> str:
    """Along an axis that the problem lacks, it lies at the share ½."""
    def vertex(shares: Vector) -> str:
        across = [(share - 0.5) * writer.units.length for share in shares[writer.dimension:]]
        return "vertex {!r} {!r} {!r}\n".format(*writer.point(shares[: writer.dimension]), *across)

    loops = ("".join(map(vertex, triangle)) for triangle in writer.problem.part)
    facets = (f"facet normal 0 0 0\nouter loop\n{loop}endloop\nendfacet\n" for loop in loops)
    return f"solid part\n{''.join(facets)}endsolid part\n"


@dataclass(frozen=True)
class Bench:
    """Runs the variants of one problem in a folder."""

    program: Program
    folder: Path

    def write(self, name: str, problem: Problem, frame: Frame = Frame()) -> Path:
        writer = CaseWriter(problem, frame)
        case = writer.case()
        ends = zip(problem.probes, reversed(problem.probes))
        case["output"]["lines"] = {
            f"p{i}": {"from": writer.point(start), "to": writer.point(end[::-1]), "points": 5}
            for i, (start, end) in enumerate(ends)
        }
        path = self.folder / f"{name}.yaml"
        self.folder.mkdir(parents=True, exist_ok=True)
        if problem.tracer:
            case["output"]["tracers"] = {"t": writer.point(problem.tracer)}
        if "tracers" in problem.outputs:  # which gives their counts
            first, last = (writer.point((share,) * writer.dimension) for share in (0.0317, 0.9613))
            many = {"from": first, "to": last, "points": problem.outputs["tracers"]}
            case["output"]["tracers"] = {"many": many}
        if problem.part:
            case["shapes"] = {"part": {"file": f"{name}.stl"}}
            path.with_suffix(".stl").write_text(as_stl(writer))
        if problem.profile:
            case["tables"] = {"profile": write_profile(problem.profile, path.with_suffix(".csv"))}
        for body, material in case.get("materials", {"": case.get("material")}).items():
            if table := material.get("eos", {}).get("file"):
                material["eos"]["file"] = f"{name}_{body}.txt"
                (self.folder / material["eos"]["file"]).write_text(table.as_swift())
        path.write_text(as_yaml(case))
        return path

    def run(
        self, case: Path, name: str, settings: Settings | None = None, ranks: int = 1,
        restart: str | None = None,
    ) -> Output:
        return replace(self.program, ranks=ranks).run(case, settings or {}, self.folder / name, restart)

    def finish(self, name: str, problem: Problem, frame: Frame = Frame()) -> Output:
        output = self.run(self.write(name, problem, frame), name)
        if output.summary["status"] != "finished":
            raise RunFailed(f"the time step has collapsed: {output.summary['steps']} steps were too few")
        return output

    def clear(self) -> None:
        shutil.rmtree(self.folder, ignore_errors=True)


def conserved_totals(problem: Problem) -> list[str]:
    """No wall lets mass through. One at rest does no work; one that slips pushes only along its normal."""
    types = [side.type for side in problem.sides]
    if not set(types) <= {"periodic", "wall", "no_slip", "rigid"}:
        return []
    is_pressed = problem.surface_tension or (problem.surface and problem.surface.get("pressure"))
    if problem.sources or is_pressed or any(side.temperature for side in problem.sides):
        return ["mass"]
    if any(problem.gravity) or any(part != "0" for side in problem.sides for part in side.state.velocity):
        return ["mass"]
    if any(each.centre or set(each.velocity) != {"0"} for each in problem.obstacles):
        return ["mass"]
    is_free = [index >= len(types) or types[index] == "periodic" for index in (0, 2, 4)]
    is_rough = "no_slip" in types or problem.obstacles or any(side.friction for side in problem.sides)
    momenta = [f"momentum_{axis}" for axis, free in zip(AXES, is_free) if free and not is_rough]
    return ["mass", "energy", *momenta]


def conserves(problem: Problem, output: Output) -> Faults:
    history = output.history()
    mass = history["mass"][0]
    energy = abs(history["energy"][0]) + mass * problem.units.speed**2
    names = conserved_totals(problem) if history["mass"].any() else []  # obstacles may cover all
    for name in names + [f"mass_{body}" for body in NAMES[: len(problem.bodies)] if names]:
        scale = {"mass": mass, "energy": energy}.get(name, np.sqrt(mass * energy))
        if name.startswith("mass_"):
            scale = max(history[name][0], 1e-6 * mass)
        kept = history[name] - (history[f"void_{name}"] if problem.has_resets else 0)
        change = np.abs(kept - kept[0]).max() / scale
        if not change <= CONSERVATION:
            yield f"a closed box has changed its {name} by {change:.3g}"


def closes_budgets(problem: Problem, output: Output) -> Faults:
    """The totals change by what has been supplied, and by resets."""
    history = output.history()
    if "supplied_mass" not in history:
        return
    mass = history["mass"].max()
    energy = np.abs(history["energy"]).max() + mass * problem.units.speed**2
    for name in ["mass", "energy", *(f"momentum_{axis}" for axis in AXES)]:
        kept = history[name] - history[f"supplied_{name}"] - history[f"void_{name}"]
        scale = {"mass": mass, "energy": energy}.get(name, np.sqrt(mass * energy))
        if not (change := np.abs(kept - kept[0]).max()) <= CONSERVATION * scale:
            yield f"the budget of the {name} is out by {change / scale:.3g}"


def draw_frame(random: Random, experiment: Experiment) -> Frame | None:
    """Another frame with the same mesh. Flips and fitting to jumps break a Voronoi mesh's symmetry."""
    problem = experiment.problem
    dimension = problem.mesh.dimension
    if any(material.has_flaws
           for material in [body.material for body in problem.bodies] or [problem.material]):
        return None  # they lie elsewhere
    if problem.geometry != "planar":
        return Frame(signs=(-1, 1, 1)) if dimension == 2 else None
    if problem.mesh.is_voronoi:
        is_periodic = any(side.type == "periodic" for side in problem.sides)
        if is_periodic or experiment.name != "tap" or not isinstance(problem.mesh.motion, str):
            return None
        return Frame(signs=(1 if problem.mesh.cells[1] % 2 == 1 else -1, -1, 1))
    axes = random.sample(range(dimension), dimension) if random.random() < 0.5 else list(range(dimension))
    signs = [random.choice([-1, 1]) for _ in range(3)]
    signs[random.randrange(dimension)] = -1
    return Frame((*axes, *range(dimension, 3)), tuple(signs))


def sampled(problem: Problem, output: Output, frame: Frame) -> Array:
    """Density, pressure and velocity at the end, in the problem's own frame and units."""
    units, columns = problem.units, []
    for index in range(len(problem.probes)):
        line = output.line(f"p{index}")
        fields = [line["density"] / units.density, line["pressure"] / units.pressure]
        for axis, sign in zip(frame.axes, frame.signs):
            fields.append(sign * line[f"velocity_{AXES[axis]}"] / units.speed)
        is_speck = line["alpha"] - problem.surface.get("floor", 0.01) < SPECK if problem.surface else False
        halves = [abs(line[f"alpha_{body}"] - 0.5) < RESET for body in NAMES[: len(problem.bodies)]]
        is_tied = np.any(halves, axis=0)  # round-off chooses whose state is read
        columns += [np.where(is_speck | is_tied, 0, field) for field in fields]
    return np.array(columns)


def fills_no_cell(problem: Problem, output: Output) -> bool:
    """Where the lines look."""
    return all(output.line(f"p{index}")["alpha"].max() < 0.5 for index in range(len(problem.probes)))


def is_symmetric(
    bench: Bench, experiment: Experiment, output: Output, frame: Frame, may_shorten: bool = True,
) -> Faults:
    """WENO's weights and the limiter's switches magnify round-off. A run in other units shows by how much.

    A splash that breaks up, or a sheet that fills no cell, can magnify it beyond all bounds, and is then
    judged half way.
    """
    problem = experiment.problem
    turned = replace(problem, has_reversed_entries=True)
    own = sampled(problem, output, Frame())
    other = sampled(problem, bench.finish("turned", turned, frame), frame)
    is_weno = problem.scheme["method"] == "fv" and problem.scheme["degree"] > 0
    size = max(1, np.abs(own).max())
    # The joint of a divided solid lies elsewhere, and a slit on the verge of counting may count in one frame.
    has_notch = any(" parts" in (bench.folder / f"{name}.log").read_text() for name in ("case", "turned"))
    if has_notch or (is_weno and frame.axes != Frame().axes):
        difference, share = np.abs(own - other).mean(), WENO_SYMMETRY
    else:
        difference = np.abs(own - other).max()
        share = VORONOI_SYMMETRY if problem.mesh.is_voronoi else SYMMETRY
    least = RESET if problem.has_resets else ROUND_OFF
    if problem.is_implicit:
        share, least = max(share, IMPLICIT_SYMMETRY), SOLVER_TOLERANCE
    if difference <= size * (share * experiment.amplitude + least):
        return
    most = 1 if problem.may_part else WENO_SYMMETRY  # contacts that chatter are chaotic
    is_chaotic = False
    for factor in (3, 7, 11):
        rescaled = replace(problem, units=problem.material.other_units(problem.units, factor))
        noise = np.abs(own - sampled(rescaled, bench.finish("rescaled", rescaled), Frame())).max()
        if difference <= min(NOISE_MARGIN * noise, size * most * experiment.amplitude):
            return
        is_chaotic = is_chaotic or difference <= NOISE_MARGIN * noise
    if is_chaotic and may_shorten and (output.history()["flattened"].any() or fills_no_cell(problem, output)):
        half = replace(problem, end=problem.end / 2)
        shorter = replace(experiment, problem=half)
        yield from is_symmetric(bench, shorter, bench.finish("half", half), frame, may_shorten=False)
        return
    yield f"in the frame of turned.yaml the answer differs by {difference / size:.3g}"


def has_same_bits(bench: Bench, output: Output, ranks: tuple[int, int]) -> Faults:
    """Stops half way on some ranks, and goes on with others."""
    case, half = bench.folder / "case.yaml", {"time.max_steps": (output.summary["steps"] + 1) // 2}
    bench.run(case, "split", dict(half), ranks[0])
    bench.run(case, "split", ranks=ranks[1], restart="auto")
    if differing := bits.differences(bench.folder / "case", bench.folder / "split"):
        yield f"on {ranks[0]} and, after a restart, {ranks[1]} ranks these differ: {', '.join(differing[:6])}"


def agrees_on_ranks(bench: Bench, experiment: Experiment, ranks: int) -> Faults:
    """An implicit solve depends on them within its tolerance. It is judged before the flow magnifies that."""
    case, short = bench.folder / "case.yaml", {"time.max_steps": 3}
    one, other = (bench.run(case, f"ranks_{n}", dict(short), n).history() for n in (1, ranks))
    scale = one["mass"][0] * (experiment.amplitude * experiment.problem.units.speed) ** 2
    difference = abs(one["kinetic_energy"][-1] - other["kinetic_energy"][-1])
    if not difference <= SYMMETRY * scale:
        yield f"on {ranks} ranks the kinetic energy differs by {difference / scale:.3g}"
