"""Large meshes, and many ranks."""

from collections.abc import Iterator

from validation.output import Output
from validation.program import Program
from validation.scheme import Scheme, dg, fv
from validation.timing import COLUMN, QUIET, Bench, Summary, for_steps, mesh_name, nanoseconds, table

LARGE_MESHES = (34, 68)
ELASTIC_VARIABLES = 14
RANKS = (2, 4, 8, 16, 32)
# The mesh of one rank.
BLOCKS = [
    ("2D vortex, DG 3", "vortex", dg(3, 32, 32)),
    ("3D vortex, DG 3", "vortex", dg(3, 8, 8, 8).with_(COLUMN)),
    ("2D blast, FV 2, with troubled cells", "periodic_blast", fv(2, 64, 64)),
    ("Two gases, FV 2", "materials/two_gases", fv(2, 80, 40)),
    ("Slosh, implicit", "slow/slosh", fv(2, 32, 32)),
    ("Voronoi vortex, FV 2", "vortex", fv(2, 32, 32).moving()),
]


def large_row(name: str, summary: Summary) -> dict[str, str]:
    seconds, nodes, memory = summary["seconds"], summary["dof"], summary["job"]["peak_memory"]
    start = seconds["total"] - seconds["stepping"] - seconds["output"] - seconds["checkpoint"]
    return {
        "Nodes": f"{nodes / 1e6:.1f} million",
        "Job": name,
        "Start, ns": f"{1e9 * start / nodes:.0f}",
        "Step, ns": f"{nanoseconds(summary):.0f}",
        "Checkpoint, ns": f"{1e9 * seconds['checkpoint'] / nodes:.0f}",
        "Peak memory": f"{memory / 1e9:.2f} GB",
        "Against the state": f"{memory / (8 * ELASTIC_VARIABLES * nodes):.2f} ×",
    }


def large(bench: Bench) -> Iterator[str]:
    rows = []
    for cells in LARGE_MESHES:
        scheme, folder = dg(3, cells, cells, cells), bench.folder / "run"
        rows.append(large_row("2 steps", bench.run("elastic_wave_3d", for_steps(scheme, 2))))
        checkpoint = Output(folder).checkpoints()[-1]
        again = Program(bench.program).run("elastic_wave_3d", for_steps(scheme, 3), folder, checkpoint)
        rows.append(large_row("restart, 1 step", again.summary))
    yield table("3D elastic waves, DG 3: times for one node", rows)


def explosion(bench: Bench) -> Iterator[str]:
    """The step shrinks as the waves form, so a whole run on a coarse mesh gives the number of steps."""
    coarse, fine, steps = 32, 512, 50
    all_steps = bench.run("explosion", QUIET | dg(3, coarse, coarse).settings)["steps"] * fine // coarse
    summary = bench.run("explosion", for_steps(dg(3, fine, fine), steps))
    per_step = summary["seconds"]["stepping"] / steps
    yield table("Explosion, DG 3, on one core", [{
        "Mesh": mesh_name((fine, fine)),
        f"{steps} steps": f"{steps * per_step:.0f} s",
        "ns": f"{nanoseconds(summary):.0f}",
        "Troubled": f"{summary['troubled_fraction']:.1%}",
        "Peak memory": f"{summary['job']['peak_memory'] / 1e9:.2f} GB",
        "Projected steps": f"{all_steps}",
        "Projected time": f"{all_steps * per_step / 3600:.1f} h",
    }])


def ranks_row(bench: Bench, name: str, case: str, block: Scheme, ranks: int) -> dict[str, str]:
    cells = list(block.cells)
    for doubling in range(ranks.bit_length() - 1):
        cells[doubling % len(cells)] *= 2
    steps = 5
    job = bench.run(case, for_steps(block, steps) | {"mesh.cells": cells}, ranks)["job"]
    return {
        "Work": name,
        "Ranks": f"{ranks}",
        "Mesh": mesh_name(cells),
        "Peak memory": f"{job['peak_memory'] / 1e6:.1f} MB",
        "Messages": f"{job['messages'] / steps:.0f}",
        "Sent": f"{job['message_bytes'] / steps / 1e3:.0f} kB",
        "Collectives": f"{job['collectives'] / steps:.0f}",
    }


def many_ranks(bench: Bench) -> Iterator[str]:
    """Counts only: the ranks may outnumber the cores."""
    rows = (ranks_row(bench, *block, ranks) for block in BLOCKS for ranks in RANKS)
    yield table("The busiest rank, for one step", rows)
