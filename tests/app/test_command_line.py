"""Options, bad input, and the rules for the output folder."""

import json
import os
import pty
import re
import shutil
from contextlib import suppress

import pytest
from cases import BLAST, SLABS, WAVE

from support.runner import Runner, settings
from validation import PARAMS


def test_questions_are_answered_once(panta: Runner) -> None:
    version = panta.run("--version", ranks=2).stdout
    assert re.fullmatch(r"panta [\d.]+ \(commit \S+, compiler .+, instruction set \S+\)\n", version)
    assert "--wall-time" in panta.run("--help").stdout
    assert "material" in json.loads(panta.run("--schema").stdout)["properties"]
    assert "every_wall" in panta.run("--key-reference").stdout
    assert "Steinberg" in panta.run("--materials").stdout


@pytest.mark.parametrize(
    "arguments, words",
    [
        ([], "no case file"),
        (["absent.yaml"], "absent.yaml"),
        ([WAVE, "--frobnicate"], "--frobnicate"),
        ([WAVE, "--wall-time", "soon"], "--wall-time"),
        ([WAVE, "--output", ""], "--output"),
        ([WAVE, "--restart", "absent.h5"], "absent.h5"),
        ([WAVE, "--set", "time.ned=1"], "time.ned"),
        ([WAVE, "--set", "constants.amplitude=2"], "density"),
        ([BLAST, "--set", "mesh.cells=[1000000, 1000000]"], "memory"),
        ([BLAST, "--set", "mesh.cells=[1000000, 1000000]", "--check"], "--ranks"),
        ([WAVE, "--ranks", "2"], "--check"),
        ([WAVE, "--check", "--ranks", "0"], "at least 1"),
        (["--example", "vortx"], "--examples"),
    ],
)
def test_bad_input_exits_2_and_writes_nothing(panta: Runner, arguments: list[str], words: str) -> None:
    assert words in panta.run(*arguments, status=2).error
    assert not list(panta.folder.iterdir())


def test_bad_input_that_one_rank_meets_is_printed_once(panta: Runner) -> None:
    hole = settings("initial.0.density=1 - 2 * (x > 0.9)")
    assert "density" in panta.run(WAVE, *hole, ranks=3, status=2).error


def test_check_writes_nothing_and_foresees_the_run(panta: Runner) -> None:
    report = panta.run("--set", "mesh.cells=[7]", WAVE, "--check").stdout
    assert not list(panta.folder.iterdir())
    estimates = dict(re.findall(r"^# (.+): (\S+)", report, re.MULTILINE))
    assert float(estimates["estimated memory"]) > 0

    (panta.folder / "resolved.yaml").write_text(report)
    results = panta.solve("resolved.yaml")
    assert results.summary["cells"] == 7
    assert float(estimates["first time step"]) == pytest.approx(results.history["dt"][1], rel=1e-5)
    assert float(estimates["estimated steps"]) == pytest.approx(results.summary["steps"], rel=0.15)


def test_check_says_what_sets_the_step_and_what_the_run_will_cost(panta: Runner) -> None:
    changes = settings("mesh.cells=[40, 40]", "materials.heavy.shear_speed=3", "output.every=0.02")
    report = panta.run(SLABS, *changes, "--check").stdout
    assert "where heavy has sound at 1, pressure waves at 3.606, shear waves at 3, flow at 1" in report
    assert re.search(r"^# estimated run time: \d", report, re.MULTILINE) and "too thin" not in report
    (megabytes,) = re.findall(r"^# estimated files: (\S+) MB", report, re.MULTILINE)
    written = sum(map(len, panta.solve(SLABS, *changes).files().values()))
    assert float(megabytes) == pytest.approx(written / 1e6, rel=0.2)


@pytest.mark.parametrize("heavy, words", [
    ("abs(y - 0.7) < 0.02", "heavy is about 1.5 cells thick"),
    ("y > 0.35 && y < 0.8", "the gap between light and heavy is about 1 cells wide"),
    ("abs(x - 0.5) < 0.05 && y > 0.3", "the contact between light and heavy is about 4 cells wide"),
])
def test_check_says_what_is_too_thin(panta: Runner, heavy: str, words: str) -> None:
    changes = settings("mesh.cells=[40, 40]", f"initial.0.where={heavy}", "output=null")
    (line,) = re.findall(r"^# too thin.*", panta.run(SLABS, *changes, "--check").stdout, re.MULTILINE)
    assert words in line


def test_check_estimates_for_a_job_larger_than_this_machine(panta: Runner) -> None:
    report = panta.run(BLAST, *settings("mesh.cells=[20000, 20000]"), "--check", "--ranks", "1000").stdout
    total, share = re.findall(r"^# estimated memory.*: (\S+) (\S+)$", report, re.MULTILINE)
    assert (total[0], total[1], share[1]) == (share[0], "TB", "GB")
    assert not list(panta.folder.iterdir())


def test_examples_are_the_shipped_files(panta: Runner) -> None:
    titles = dict(re.findall(r"^(\S+) *(.*)$", panta.run("--examples").stdout, re.MULTILINE))
    assert {PARAMS / f"{name}.yaml" for name in titles} == set(PARAMS.rglob("*.yaml"))
    assert titles["dam_break"] == "Dam break"
    for name in ("vortex", "paper/taylor_bar"):
        assert panta.run("--example", name).stdout == (PARAMS / f"{name}.yaml").read_text()


def test_the_resolved_case_repeats_the_run(panta: Runner) -> None:
    panta.run(WAVE, *settings("constants.amplitude=0.1", "scheme.degree=2"))
    assert panta.solve("output/wave/case.yaml").differences(panta.results("output/wave")) == []


def test_results_survive_a_second_run_and_a_bad_overwrite(panta: Runner) -> None:
    results = panta.solve(WAVE)
    before = results.files()
    assert "--overwrite" in panta.run(WAVE, "--output", "out", status=2).error
    panta.run(WAVE, "--output", "out", "--overwrite", *settings("constants.amplitude=2"), status=2)
    assert results.files() == before


def test_overwrite_removes_only_the_earlier_run(panta: Runner) -> None:
    results = panta.solve(WAVE)
    mine = {"notes.txt", "probes/backup.csv", "lines/exact_0001.csv", "checkpoints/checkpoint_1.h5.keep"}
    for name in mine:
        shutil.copy(results.folder / "probes/middle.csv", results.folder / name)
    shorter = [BLAST, *settings("time.end=0.01")]
    panta.solve(*shorter, "--overwrite")
    assert results.files().keys() == panta.solve(*shorter, output="clean").files().keys() | mine


def test_a_users_own_case_yaml_is_never_replaced(panta: Runner) -> None:
    shutil.copy(WAVE, panta.folder / "case.yaml")
    assert "case.yaml" in panta.run("case.yaml", "--output", ".", "--overwrite", status=2).error
    assert panta.results(".").files() == {"case.yaml": WAVE.read_bytes()}


def test_progress_is_plain_in_a_log_even_under_mpirun(panta: Runner) -> None:
    log = panta.run(WAVE, ranks=2).stdout
    assert re.search(r"^t = 0.3 .* step \d+ .* dt = .* Mdof/s .* left$", log, re.MULTILINE)
    assert "\033" not in log


@pytest.mark.parametrize("ranks", [1, 2])
def test_progress_rewrites_itself_on_a_terminal(panta: Runner, ranks: int) -> None:
    screen, terminal = pty.openpty()
    panta.run(WAVE, ranks=ranks, stdout=terminal)
    os.close(terminal)
    shown = b""
    with open(screen, "rb", buffering=0) as file, suppress(OSError):
        while block := file.read(4096):
            shown += block
    assert re.search(rb"left[^\n]*\r\033\[KFinished", shown)
