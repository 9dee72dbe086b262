"""The command line of panta-plot."""

import shutil
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

from panta_plot.command_line import main
from panta_plot.curves import curves_of, read_reference
from panta_plot.folder import Folder
from support.runner import Runner, settings
from validation import PARAMS


@pytest.fixture(scope="module")
def tube(shared_panta: Runner) -> Path:
    small = settings("mesh.cells=[12]", "output.every=0.125", "output.probes={middle: [0.6]}")
    folder = shared_panta.solve(PARAMS / "toro_1.yaml", *small, output="tube").folder
    (folder.parent / "exact.csv").write_text("\ufeff# a comment\r\nposition, rho\r\n0, 1\r\n1, 0.125")
    (folder.parent / "words.csv").write_text("x,density\n0,dense\n")
    return folder


def plot(folder: Path, words: str, capsys: pytest.CaptureFixture[str]) -> list[str]:
    """Returns the names of the files that it says it wrote."""
    assert main([str(folder), "--dpi", "30", *words.split()]) == 0
    paths = [Path(line.removeprefix("Wrote ")) for line in capsys.readouterr().out.splitlines()]
    assert all(path.stat().st_size > 0 for path in paths)
    return [path.name for path in paths]


def test_the_bare_command_draws_all_that_varies(tube: Path, capsys: pytest.CaptureFixture[str]) -> None:
    stems = [f"{name}_0002" for name in ("density", "velocity_x", "pressure", "mesh", "line_axis")]
    assert plot(tube, "", capsys) == [f"{stem}.png" for stem in [*stems, "probe_middle", "history"]]


def test_a_tracer_is_drawn_against_time(panta: Runner, capsys: pytest.CaptureFixture[str]) -> None:
    folder = panta.solve(PARAMS / "toro_1.yaml", *settings("mesh.cells=[12]", "output.tracers.a=0.4")).folder
    assert plot(folder, "--names a", capsys) == ["tracer_a.png"]
    assert curves_of(Folder(folder).tracer("a"), ["x"], None, False)[0].x_label == "time"


def test_options_choose_time_field_and_format(tube: Path, capsys: pytest.CaptureFixture[str]) -> None:
    words = "--time 0.1 --fields stress_xx --range -1:0 --window -1:1 --mesh --format svg"
    assert plot(tube, words, capsys) == ["stress_xx_0001.svg"]


def test_an_animation_has_a_frame_for_each_output(tube: Path, capsys: pytest.CaptureFixture[str]) -> None:
    assert plot(tube, "animation", capsys) == ["density.gif"]
    with Image.open(tube / "plots/density.gif") as gif:
        assert gif.n_frames == 3


def test_a_line_goes_beside_its_reference(tube: Path, capsys: pytest.CaptureFixture[str]) -> None:
    exact = tube.parent / "exact.csv"
    assert plot(tube, f"--reference {exact} --column density=rho", capsys) == ["line_axis_0002.png"]
    reference = read_reference(exact, {"density": "rho"})
    density, velocity = curves_of(Folder(tube).line("axis"), ["density", "velocity"], reference, False)
    assert np.array_equal(density.reference, [[0, 1], [1, 0.125]])
    assert (velocity.x_label, velocity.y_label, velocity.reference) == ("x", "velocity_x", None)


def test_a_killed_run_is_drawn(tube: Path, tmp_path: Path, capsys: pytest.CaptureFixture[str]) -> None:
    (tmp_path / "history.csv").write_text((tube / "history.csv").read_text()[:-30])
    assert plot(tmp_path, "history --fields mass", capsys) == ["history.png"]


@pytest.mark.parametrize(
    "words, message",
    [
        ("absent", "absent is not a folder"),
        (".", "no results of Panta; tube does"),
        ("tube density", "--fields"),
        ("tube --fields density,presure", "no field 'presure'"),
        ("tube lines --fields speed", "no column 'speed'"),
        ("tube --index 7", "from 0 to 2"),
        ("tube --slice z=0", "3D"),
        ("tube view", "3D runs with a free surface"),
        ("tube radiograph", "second dimension"),
        ("tube fragments", "output.fragments"),
        ("tube --camera -30", "ELEVATION,AZIMUTH"),
        ("tube --range 1:0", "lower end"),
        ("tube --window 0:1,0:1", "--window needs"),
        ("tube --colormap rainbows", "no colour map"),
        ("tube --names centre", "axis, middle"),
        ("tube --reference absent.csv", "cannot read absent.csv"),
        ("tube --reference words.csv", "'dense'"),
        ("tube --reference exact.csv", "--column"),
        ("tube --reference exact.csv --column density=d", "no column 'd'"),
    ],
)
def test_bad_input_gets_one_line(
    tube: Path, words: str, message: str, capsys: pytest.CaptureFixture[str], monkeypatch: pytest.MonkeyPatch
) -> None:
    monkeypatch.chdir(tube.parent)
    assert main(words.split()) == 2
    printed = capsys.readouterr()
    assert (printed.out, printed.err.count("\n")) == ("", 1)
    assert message in printed.err


def test_damaged_and_unwritable_files_are_named(
    tube: Path, tmp_path: Path, capsys: pytest.CaptureFixture[str]
) -> None:
    shutil.copytree(tube / "snapshots", tmp_path / "snapshots")
    (tmp_path / "snapshots/snapshot_0002.hdf").write_bytes(b"\x89HDF")
    assert main([str(tmp_path)]) == 2
    assert "snapshot_0002.hdf" in capsys.readouterr().err
    assert main([str(tube), "--output", str(tube / "case.yaml")]) == 4
    assert "case.yaml" in capsys.readouterr().err
