"""Starts the program."""

import json
import os
import shlex
import subprocess
from dataclasses import dataclass
from pathlib import Path

from validation import PARAMS
from validation.output import Output
from validation.scheme import Settings

# Checks run as root in containers, and on more ranks than there are cores.
MPI_ENVIRONMENT = {
    "OMPI_ALLOW_RUN_AS_ROOT": "1",
    "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
    "OMPI_MCA_rmaps_base_oversubscribe": "1",
    "OMPI_MCA_mpi_yield_when_idle": "1",
    "OMPI_MCA_hwloc_base_binding_policy": "none",
}


class RunFailed(Exception):
    """A run did not end as it should have."""


@dataclass(frozen=True)
class Program:
    path: Path
    ranks: int = 1

    def run(self, case: str, settings: Settings, folder: Path, restart: Path | None = None) -> Output:
        """Runs params/<case>.yaml. The command and all that it prints go to <folder>.log."""
        command = ["mpirun", "-n", str(self.ranks)] if self.ranks > 1 else []
        command += [str(self.path.absolute()), str(PARAMS / f"{case}.yaml"), "--output", str(folder)]
        command += ["--restart", str(restart)] if restart else ["--overwrite"]
        for key, value in settings.items():
            command += ["--set", f"{key}={json.dumps(value)}"]

        folder.parent.mkdir(parents=True, exist_ok=True)
        log = folder.with_name(f"{folder.name}.log")
        with log.open("w") as stream:
            print(shlex.join(command), file=stream, flush=True)
            status = subprocess.call(
                command,
                stdin=subprocess.DEVNULL,
                stdout=stream,
                stderr=subprocess.STDOUT,
                env=MPI_ENVIRONMENT | dict(os.environ),
            )
        if status != 0:
            last_lines = log.read_text(errors="replace").splitlines()[1:][-12:]
            raise RunFailed("\n".join([f"exit status {status}; see {log}", *last_lines]))
        return Output(folder)
