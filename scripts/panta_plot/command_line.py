"""The command line of panta-plot."""

import sys

from panta_plot import BadInput, view
from panta_plot.folder import Folder
from panta_plot.options import KINDS, parse
from panta_plot.plotter import Plotter

BAD_INPUT, IO_FAILURE, INTERRUPTED = 2, 4, 130


def names_by_kind(run: Folder) -> dict[str, list[str]]:
    return {
        "lines": run.line_names(), "probes": run.probe_names(), "tracers": run.tracer_names(),
        "surfaces": run.surface_names(),
    }


def lacks(plotter: Plotter) -> dict[str, str]:
    """For each kind of picture that cannot be drawn, what the run lacks."""
    run, found = plotter.run, {}
    if not run.snapshot_files():
        pictures = "fields", "mesh", "view", "schlieren", "radiograph", "animation"
        found = dict.fromkeys(pictures, "snapshots (output.snapshots)")
    elif (snapshot := run.snapshots()[-1]).dimension == 1:
        found = dict.fromkeys(("schlieren", "radiograph"), "second dimension, which that picture needs")
    elif "schlieren" not in snapshot.arrays:
        found["schlieren"] = "schlieren among output.fields"
    if not run.fragment_files():
        found["fragments"] = "fragments (output.fragments)"
    for kind, names in names_by_kind(run).items():
        if not plotter.chosen(names):
            found[kind] = f"{kind} {'by those names' if names else f'(output.{kind})'}"
    if not (run.folder / "history.csv").exists():
        found["history"] = "history.csv"
    return found


def check_folder(plotter: Plotter) -> None:
    run = plotter.run
    if not run.folder.is_dir():
        raise BadInput(f"{run.folder} is not a folder; give the output of a run, such as output/vortex")
    names = [name for of_kind in names_by_kind(run).values() for name in of_kind]
    if not (names or run.snapshot_files() or (run.folder / "history.csv").exists()):
        runs = sorted(str(path.parent) for path in run.folder.glob("*/history.csv"))
        raise BadInput(f"{run.folder} holds no results of Panta" + (f"; {runs[0]} does" if runs else ""))
    for name in plotter.options.names or []:
        if name not in names:
            raise BadInput(f"there is no line or probe '{name}'. There are: {', '.join(names) or 'none'}")
    if plotter.options.mirror and not run.is_axisymmetric():
        raise BadInput("--mirror is for runs with domain.geometry axisymmetric")


def can_draw_view(plotter: Plotter) -> bool:
    """If it cannot, that is an error only where the view was asked for by name."""
    is_named = "view" in plotter.options.kinds
    if not plotter.has_surface_in_3d():
        if is_named:
            raise BadInput("view is for 3D runs with a free surface, and alpha among output.fields")
        return False
    if not view.is_available():
        lack = "the 3D view needs scikit-image (Debian: python3-skimage)"
        if is_named:
            raise BadInput(lack)
        print(f"panta-plot: warning: {lack}", file=sys.stderr)
    return view.is_available()


def kinds_to_draw(plotter: Plotter) -> list[str]:
    options, lacking = plotter.options, lacks(plotter)
    kinds = options.kinds
    if not kinds and options.reference:
        in_time = [kind for kind in ("probes", "tracers") if kind not in lacking] or ["probes"]
        kinds = in_time if plotter.is_reference_in_time() else ["lines"]
    for kind in kinds:
        if kind in lacking:
            raise BadInput(f"{options.folder} has no {lacking[kind]}")
    usual = [kind for kind in KINDS if kind not in ("radiograph", "animation")]
    if options.names:
        usual = list(names_by_kind(plotter.run))
    elif options.fields and "fields" not in lacking:
        usual = ["fields"]
    kinds = kinds or [kind for kind in usual if kind not in lacking]
    return [kind for kind in kinds if kind != "view" or can_draw_view(plotter)]


def main(command_line: list[str] | None = None) -> int:
    try:
        plotter = Plotter(parse(sys.argv[1:] if command_line is None else command_line))
        check_folder(plotter)
        for kind in kinds_to_draw(plotter):
            for path in getattr(plotter, kind)():
                print(f"Wrote {path}", flush=True)
    except (BadInput, OSError) as error:
        print(f"panta-plot: error: {error}", file=sys.stderr)
        return BAD_INPUT if isinstance(error, BadInput) else IO_FAILURE
    except KeyboardInterrupt:
        return INTERRUPTED
    return 0
