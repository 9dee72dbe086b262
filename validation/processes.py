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


def kill(run: subprocess.Popen) -> None:
    """The run may be mpirun, whose ranks have process groups of their own."""
    run.send_signal(signal.SIGSTOP)  # so that it starts no more of them
    if run.poll() is None:
        for rank in children(run.pid):
            with suppress(ProcessLookupError):
                os.kill(rank, signal.SIGKILL)
        run.kill()


def scratch_in(folder: Path | str) -> dict[str, str]:
    """The environment that sends to `folder` the files which Open MPI leaves after a kill."""
    return dict.fromkeys(["TMPDIR", "OMPI_MCA_btl_vader_backing_directory"], str(folder))
