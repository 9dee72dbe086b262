"""The installed tree, the package's guard, and the check of the CPU."""

import os
import platform
import shutil
import subprocess
from pathlib import Path

import pytest

from support.runner import MPIEXEC, PROGRAM, Runner
from validation import PARAMS

BUILD = Path(PROGRAM).parent
CMAKE = os.environ.get("PANTA_CMAKE", "cmake")


def test_the_installed_tree_can_be_moved_and_runs_and_plots_a_case(panta: Runner) -> None:
    panta.launch([CMAKE, "--install", str(BUILD), "--prefix", "first"]).wait()
    prefix = (panta.folder / "first").rename(panta.folder / "moved here")
    for name in ("panta/cluster/panta.sbatch", "doc/panta/LICENSE", "doc/panta/docs/reference/plotting.md"):
        assert (prefix / "share" / name).is_file()
    case = prefix / "share/panta/params/toro_1.yaml"
    panta.launch([str(prefix / "bin/panta"), str(case), "--set", "mesh.cells=[20]"]).wait()
    (panta.folder / "link").symlink_to(prefix / "bin/panta-plot")
    (panta.folder / "numpy.py").write_text("raise SystemExit('the working folder hides a module')")
    plot = panta.launch(["./link", "output/toro_1", "--fields", "density"], env={"PYTHONPATH": ""}).wait()
    assert plot.stdout == "Wrote output/toro_1/plots/density_0001.png\n"
    assert (panta.folder / plot.stdout.split()[1]).read_bytes().startswith(b"\x89PNG")


def test_panta_plot_says_what_python_lacks(panta: Runner) -> None:
    assert "h5py" in panta.launch([str(BUILD / "panta-plot"), "."], env={"PYTHON": "false"}).wait(2).stderr


def test_a_native_build_is_not_packaged(panta: Runner) -> None:
    assert "portable" in panta.launch([str(PARAMS.parent / "scripts/package"), "native"]).wait(2).stderr
    if os.environ.get("PANTA_ARCH") == "native":
        cpack = [str(Path(CMAKE).with_name("cpack")), "--config", str(BUILD / "CPackConfig.cmake"), "-B", "."]
        assert "-DPANTA_ARCH=x86-64-v3" in panta.launch(cpack).wait(1).stderr
        assert not list(panta.folder.glob("*.deb"))


@pytest.mark.skipif(platform.machine() != "x86_64" or not shutil.which("qemu-x86_64"), reason="needs QEMU")
@pytest.mark.skipif(os.environ.get("PANTA_SANITIZE") == "1", reason="QEMU cannot hold the shadow memory")
@pytest.mark.parametrize("launcher", [[], [MPIEXEC, "-n", "2"]], ids=["alone", "mpirun"])
@pytest.mark.parametrize("cpu, lacking", [("qemu64", {"sse4.2", "avx"}), ("Nehalem", {"avx"})])
def test_a_cpu_that_is_too_old_gets_one_message(
    panta: Runner, launcher: list[str], cpu: str, lacking: set[str]
) -> None:
    if "AVX" not in subprocess.check_output([PROGRAM, "--version"], text=True):
        pytest.skip("this build is for old CPUs")
    emulated = ["qemu-x86_64", "-cpu", cpu, PROGRAM, "--version"]
    if "CPU ISA level" in subprocess.run(emulated, capture_output=True, text=True).stderr:
        pytest.skip("the C library's own start-up code needs a newer CPU, as conda-forge's does")
    run = panta.launch([*launcher, *emulated]).wait(2)
    assert "newer CPU" in run.error
    assert lacking <= set(run.error.replace(". ", " ").split())
