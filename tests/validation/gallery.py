"""The command line of scripts/gallery, which runs the showcases and writes docs/gallery.md."""

import argparse
import platform
import re
import resource
import sys
from dataclasses import dataclass
from pathlib import Path

from PIL import Image

from panta_plot.fields import Style, axes_for, draw_field
from panta_plot.section import Section
from panta_plot.view import draw_view
from validation import PARAMS
from validation.arguments import program_path
from validation.output import Output
from validation.program import Program, RunFailed

DOTS_PER_INCH = 60
COLOURS = 128
CAMERA = (25, -60)

INTRODUCTION = """# Gallery

Each case runs as it ships, in the time given, on one core. To try one:

    panta --example dam_break > dam_break.yaml
    panta dam_break.yaml --output output/dam_break && panta-plot output/dam_break

`scripts/gallery` writes this page. The times are CPU seconds on {processor}, with
{version}.

| Picture | Case | Time |
|---|---|---|
"""


@dataclass(frozen=True)
class Showcase:
    case: str  # in params/
    field: str
    text: str
    index: int = -1  # of the snapshot
    with_mesh: bool = False
    mirrored: bool = False

    @property
    def picture(self) -> str:
        return f"pictures/gallery/{Path(self.case).name}.png"


SHOWCASES = [
    Showcase("double_mach", "density", "A shock of Mach 10 meets a wall at a slant."),
    Showcase("sedov", "density", "A blast wave in cold gas."),
    Showcase("explosion_adaptive", "density", "Refinement follows waves in a solid.", with_mesh=True),
    Showcase("lamb", "velocity", "Pressure, shear and Rayleigh waves leave a tap on a solid."),
    Showcase("beryllium_plate", "von_mises", "A free elastic plate bends."),
    Showcase("taylor_bar", "von_mises", "A plastic bar strikes a wall."),
    Showcase("cylinder_impact", "von_mises", "A quarter of a plastic cylinder, in 3D."),
    Showcase("hypervelocity", "density", "A disc and a thin plate turn into debris."),
    Showcase("dam_break", "velocity", "Water with a free surface."),
    Showcase("materials/two_discs", "von_mises", "Elastic bodies touch and rebound.", index=3),
    Showcase("materials/two_gases", "density", "A shock in air has crossed a cylinder of helium."),
    Showcase(
        "geometry/ball_on_plate", "velocity", "Two metals of the library, about an axis.", mirrored=True
    ),
    Showcase("laws/copper_bar", "plastic_strain", "A bar hardens as it flows.", mirrored=True),
    Showcase("geometry/wedge", "density", "An obstacle in a supersonic stream."),
    Showcase("slow/dam_in_air", "density", "Real water and air, with implicit acoustics."),
    Showcase("drops/rising_bubble", "velocity", "Surface tension holds a bubble together; half is shown."),
    Showcase("matter/sand_column", "pressure", "Sand runs out, and comes to rest."),
    Showcase("matter/kalthoff_winkler", "damage", "A brittle crack leaves a notch."),
]


def processor() -> str:
    info = Path("/proc/cpuinfo")
    found = re.search(r"model name\s*: (.*)", info.read_text()) if info.exists() else None
    return found[1] if found else platform.machine()


def children_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def draw(showcase: Showcase, output: Output, path: Path) -> None:
    snapshot = output.snapshots(showcase.mirrored)[showcase.index]
    style = Style(with_mesh=showcase.with_mesh)
    if snapshot.dimension == 3:
        figure = draw_view(snapshot, showcase.field, style, CAMERA)
    else:
        section = Section(snapshot)
        axes = axes_for(section, style)
        draw_field(axes, section, showcase.field, style)
        figure = axes.figure
    path.parent.mkdir(parents=True, exist_ok=True)
    figure.savefig(path, dpi=DOTS_PER_INCH, bbox_inches="tight")
    Image.open(path).convert("RGB").quantize(COLOURS).save(path, optimize=True)


def row(showcase: Showcase, title: str, seconds: float) -> str:
    file = f"{PARAMS.name}/{showcase.case}.yaml"
    case = f"**{title}.** {showcase.text}<br>[`{file}`](../{file})"
    return f"| ![{title}]({showcase.picture}) | {case} | {seconds:.0f} s |\n"


def write(showcases: list[Showcase], program: Program, runs: Path, docs: Path) -> None:
    rows = []
    for showcase in showcases:
        start = children_seconds()
        output = program.run(showcase.case, {}, runs / showcase.case)
        seconds = children_seconds() - start
        print(f"{showcase.case}: {seconds:.1f} s", flush=True)
        draw(showcase, output, docs / showcase.picture)
        rows.append(row(showcase, output.summary["title"], seconds))
    version = re.sub(r"commit [^,]*, ", "", output.summary["version"])
    introduction = INTRODUCTION.format(processor=processor(), version=version)
    (docs / "gallery.md").write_text(introduction + "".join(rows))


def main(command_line: list[str] | None = None) -> int:
    parser = argparse.ArgumentParser(
        prog="scripts/gallery", description="Runs the showcases, and rewrites the gallery and its pictures."
    )
    add = parser.add_argument
    add("--panta", type=program_path, default="build/panta", metavar="PATH",
        help="the program (default: %(default)s)")
    add("--output", type=Path, default="output/gallery", metavar="DIR",
        help="folder for the runs (default: %(default)s)")
    options = parser.parse_args(command_line)
    try:
        write(SHOWCASES, Program(options.panta), options.output, PARAMS.with_name("docs"))
    except RunFailed as error:
        print(error, file=sys.stderr)
        return 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
