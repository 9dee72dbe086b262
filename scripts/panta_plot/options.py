"""The options of panta-plot."""

import argparse
import math
from pathlib import Path
from typing import NoReturn

import matplotlib

from panta_plot import BadInput
from panta_plot.section import AXES, Plane

KINDS = (
    "fields", "mesh", "view", "schlieren", "radiograph", "lines", "probes", "tracers", "surfaces",
    "fragments", "history", "animation",
)


class Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise BadInput(f"{message}; see panta-plot --help")


def number(text: str) -> float:
    if not math.isfinite(float(text)):
        raise ValueError(text)
    return float(text)


def rate(text: str) -> float:
    if not 0.1 <= float(text) <= 50:
        raise argparse.ArgumentTypeError(f"{text} is not between 0.1 and 50")
    return float(text)


def resolution(text: str) -> int:
    if not 20 <= int(text) <= 1200:
        raise argparse.ArgumentTypeError(f"{text} is not between 20 and 1200")
    return int(text)


def names(text: str) -> list[str]:
    return [name.strip() for name in text.split(",")]


def interval(text: str) -> tuple[float, float]:
    try:
        low, high = map(number, text.split(":"))
    except ValueError:
        raise argparse.ArgumentTypeError(f"'{text}' is not LOW:HIGH, such as 0:1.5") from None
    if low >= high:
        raise argparse.ArgumentTypeError(f"in '{text}' the lower end must come first")
    return low, high


def intervals(text: str) -> list[tuple[float, float]]:
    return [interval(part) for part in text.split(",")]


def plane(text: str) -> Plane:
    axis, equals, position = text.partition("=")
    if axis not in list(AXES):
        raise argparse.ArgumentTypeError(f"'{text}' is not a plane, such as x or z=0.5")
    return Plane(AXES.index(axis), number(position) if equals else None)


def camera(text: str) -> tuple[float, float]:
    try:
        elevation, azimuth = map(number, text.split(","))
    except ValueError:
        raise argparse.ArgumentTypeError(f"'{text}' is not ELEVATION,AZIMUTH, such as 25,-60") from None
    return elevation, azimuth


def pair(text: str) -> tuple[str, str]:
    field, _, column = text.partition("=")
    if not (field and column):
        raise argparse.ArgumentTypeError(f"'{text}' is not FIELD=COLUMN")
    return field, column


def colormap(text: str) -> str:
    if text not in matplotlib.colormaps:
        raise argparse.ArgumentTypeError(f"Matplotlib has no colour map '{text}'; try viridis, turbo or RdBu")
    return text


def make_parser() -> Parser:
    parser = Parser(prog="panta-plot", description="Draws the results of a Panta run.", allow_abbrev=False)
    add = parser.add_argument
    add("folder", type=Path, metavar="OUTPUT_DIR", help="the run's output folder")
    add("kinds", nargs="*", metavar="KIND",
        help=f"what to draw: {', '.join(KINDS)} (default: all that the run has, but the last and "
        "the radiograph)")
    add("--fields", type=names, metavar="A,B",
        help="such as density,velocity,stress_xy (default: the main ones)")
    moment = parser.add_mutually_exclusive_group().add_argument
    moment("--time", type=number, metavar="T", help="take the output nearest this time (default: the last)")
    moment("--index", type=int, metavar="N", help="take the output with this number")
    add("--slice", type=plane, metavar="AXIS[=VALUE]",
        help="in 3D (default: z, through the material's centre)")
    add("--camera", type=camera, default=(25, -60), metavar="ELEVATION,AZIMUTH",
        help="of the view of 3D bodies, in degrees (default: 25,-60)")
    add("--mesh", action="store_true", help="draw the mesh over the fields")
    add("--mirror", action="store_true", help="draw both sides of the axis of an axisymmetric run")
    add("--show-void", action="store_true", help="draw the values where alpha < 0.5 too")
    add("--range", type=interval, metavar="LOW:HIGH", help="of the colours")
    add("--window", type=intervals, metavar="X0:X1,Y0:Y1", help="draw this part of the domain")
    add("--colormap", type=colormap, metavar="NAME", help="one of Matplotlib's")
    add("--names", type=names, metavar="A,B", help="draw these lines, probes, tracers or surfaces only")
    add("--reference", type=Path, metavar="CSV",
        help="for curves: position or time in the first column, and columns named as the fields")
    add("--column", type=pair, action="append", default=[], metavar="FIELD=COLUMN",
        help="the reference's column for a field, if their names differ; repeatable")
    add("--output", type=Path, metavar="DIR", help="where the pictures go (default: OUTPUT_DIR/plots)")
    add("--format", choices=["png", "pdf", "svg"], default="png", help="(default: png; animations are GIF)")
    add("--dpi", type=resolution, default=130, metavar="N", help="pixels to the inch (default: 130)")
    add("--fps", type=rate, default=8, metavar="N", help="an animation's frames a second (default: 8)")
    return parser


def parse(words: list[str]) -> argparse.Namespace:
    words = list(words)
    for index in reversed(range(len(words) - 1)):
        if words[index] in ("--range", "--window", "--camera"):  # or argparse takes -1:1 for an option
            words[index:index + 2] = ["=".join(words[index:index + 2])]
    options = make_parser().parse_intermixed_args(words)
    for kind in options.kinds:
        if kind not in KINDS:
            raise BadInput(f"cannot draw '{kind}'. Choose from {', '.join(KINDS)}; fields go after --fields")
    if options.column and not options.reference:
        raise BadInput("--column needs a --reference")
    return options
