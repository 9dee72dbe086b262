"""panta_plot as pip installs it."""

import shutil
import sys

from support.runner import Runner, settings
from validation import PARAMS


def test_the_installed_package_draws_a_run_and_has_the_programs_version(panta: Runner) -> None:
    source = panta.folder / "source"  # a copy, since pip builds in place
    shutil.copytree(PARAMS.parent / "scripts/panta_plot", source / "scripts/panta_plot")
    shutil.copy(PARAMS.parent / "pyproject.toml", source)
    offline = ["--no-index", "--no-deps", "--no-build-isolation"]
    panta.launch([sys.executable, "-m", "pip", "install", *offline, "--target", "site", str(source)]).wait()
    shutil.rmtree(source)
    version = panta.run("--version").stdout.split()[1]
    assert (panta.folder / f"site/panta_plot-{version}.dist-info").is_dir()
    panta.solve(PARAMS / "toro_1.yaml", *settings("mesh.cells=[8]"))
    plot = panta.launch(["site/bin/panta-plot", "out", "history"], env={"PYTHONPATH": "site"}).wait()
    assert plot.stdout == "Wrote out/plots/history.png\n"
