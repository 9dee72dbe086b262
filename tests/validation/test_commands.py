"""The command lines of scripts/validate and scripts/benchmark."""

import json
import os
import shutil
from dataclasses import replace
from pathlib import Path

import pytest

from validation import benchmark, timing, validate
from validation.benchmarks import accuracy, speed
from validation.program import RunFailed
from validation.scheme import dg
from validation.suite import SUITE


def test_names_are_unique() -> None:
    assert len({check.name for check in SUITE}) == len(SUITE)


def test_names_select_whole_parts(capsys: pytest.CaptureFixture[str]) -> None:
    assert validate.main(["explosion", "--list", "toro/*/fv4"]) == 0
    expected = [f"toro/{test}/fv4" for test in range(1, 6)] + ["explosion/dg3", "explosion/fv2"]
    assert capsys.readouterr().out.split() == expected


@pytest.mark.parametrize(
    "arguments, message",
    [(["tor"], "no check is called"), (["--panta", "absent"], "no program"), (["--ranks", "0"], "at least")],
)
def test_bad_arguments_exit_2(arguments: list[str], message: str, capsys: pytest.CaptureFixture[str]) -> None:
    with pytest.raises(SystemExit, match="2"):
        validate.main(arguments)
    assert message in capsys.readouterr().err


def test_a_failed_run_is_a_miss_and_the_rest_still_run(tmp_path: Path) -> None:
    assert validate.main(["explosion", "--panta", str(shutil.which("false")), "--output", str(tmp_path)]) == 1
    results = json.loads((tmp_path / "results.json").read_text())
    assert [(result["passed"], result["value"]) for result in results] == [(False, None)] * 2
    assert (tmp_path / "results.md").read_text().count("MISS") == 2


def test_validate_writes_tables_and_plots(tmp_path: Path) -> None:
    names = ["vortex/table/dg3/10", "heat_wave/dg3/mild", "elastic_wave/1d/dg3"]
    assert validate.main([*names, "--panta", os.environ["PANTA"], "--output", str(tmp_path), "--plots"]) == 0
    assert {result["check"] for result in json.loads((tmp_path / "results.json").read_text())} == set(names)
    for name in names:
        assert (tmp_path / "plots" / f"{name.replace('/', '_')}.png").read_bytes().startswith(b"\x89PNG")


def test_benchmark_prints_its_tables(
    monkeypatch: pytest.MonkeyPatch, capsys: pytest.CaptureFixture[str]
) -> None:
    names = ("VORTEX", "UNLIMITED", "TWO_RANKS", "TENFOLD", "VORONOI", "VORONOI_TENFOLD")
    short = {name: replace(getattr(speed, name), scheme=dg(3, 8, 8), steps=1) for name in names}
    for name, workload in short.items():
        monkeypatch.setattr(speed, name, workload)
    monkeypatch.setattr(speed, "WORKLOADS", [short["VORTEX"], short["VORONOI"], short["VORONOI_TENFOLD"]])
    monkeypatch.setattr(accuracy, "ATTEMPTS", [accuracy.Attempt("DG 3", accuracy.COARSE, dg(3, 10, 10))])
    options = ["--panta", os.environ["PANTA"], "--repeats", "1", "--baseline", "echo ns_per_dof_step 1e-3"]
    assert benchmark.main(["speed", "accuracy", *options]) == 0
    printed = capsys.readouterr().out
    assert "(target <= 0.55: MISS)" in printed
    assert "| Euler vortex, 1.3e-3 | DG 3 | 14 × 14 |" in printed


def test_benchmark_refuses_an_unknown_part(capsys: pytest.CaptureFixture[str]) -> None:
    with pytest.raises(SystemExit, match="2"):
        benchmark.main(["sped"])
    assert "no part is called 'sped'" in capsys.readouterr().err


def test_baseline_time_is_read_from_its_output() -> None:
    assert timing.time_baseline("echo cpu 2.05 ns_per_dof_step 290.5 steps 209") == 290.5
    for command in ("echo cpu 2.05", "echo ns_per_dof_step 0", "echo ns_per_dof_step 290; exit 1"):
        with pytest.raises(RunFailed, match="baseline"):
            timing.time_baseline(command)
