"""The command lines of scripts/validate and scripts/benchmark."""

import json
import os
import shutil
from dataclasses import replace
from pathlib import Path

import pytest

from validation import benchmark, timing, validate
from validation.program import RunFailed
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


def test_benchmark_times_every_workload(
    monkeypatch: pytest.MonkeyPatch, capsys: pytest.CaptureFixture[str]
) -> None:
    monkeypatch.setattr(benchmark, "WORKLOADS", [replace(each, steps=1) for each in timing.WORKLOADS])
    options = ["--panta", os.environ["PANTA"], "--repeats", "1", "--baseline", "echo ns_per_dof_step 1e-3"]
    assert benchmark.main(options) == 0
    printed = capsys.readouterr().out
    assert all(workload.name in printed for workload in timing.WORKLOADS)
    assert "B (target <= 0.8: MISS)" in printed


def test_baseline_time_is_read_from_its_output() -> None:
    assert timing.time_baseline("echo cpu 2.05 ns_per_dof_step 290.5 steps 209") == 290.5
    for command in ("echo cpu 2.05", "echo ns_per_dof_step 0", "echo ns_per_dof_step 290; exit 1"):
        with pytest.raises(RunFailed, match="baseline"):
            timing.time_baseline(command)
