"""Kills a run as the crash of a node would: all ranks at once, with no chance to tidy up."""

import os
import signal
import subprocess
from contextlib import suppress
from pathlib import Path


def children(process: int) -> list[int]:
    ids = []
    for listing in Path(f"/proc/{process}/task").glob("*/children"):
        with suppress(OSError):
            ids += [int(word) for word in listing.read_text().split()]
    return ids


def ranks(process: int) -> list[int]:
    """Of mpirun: its descendants without children, since MPICH has a proxy between."""
    return [rank for child in children(process) for rank in ranks(child) or [child]]


def kill_tree(process: int) -> None:
    with suppress(ProcessLookupError):
        os.kill(process, signal.SIGSTOP)
        for child in children(process):
            kill_tree(child)
        os.kill(process, signal.SIGKILL)


def kill(run: subprocess.Popen) -> None:
    """The run may be mpirun, whose ranks have process groups of their own."""
    run.send_signal(signal.SIGSTOP)  # so that it starts no more of them
    if run.poll() is None:
        for child in children(run.pid):
            kill_tree(child)
        run.kill()


def scratch_in(folder: Path | str) -> dict[str, str]:
    """The environment that sends to `folder` the files which Open MPI leaves after a kill."""
    return dict.fromkeys(["TMPDIR", "OMPI_MCA_btl_vader_backing_directory"], str(folder))
