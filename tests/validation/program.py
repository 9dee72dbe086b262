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


def log_of(folder: Path) -> Path:
    return folder.with_name(f"{folder.name}.log")


def failed(status: int, folder: Path) -> RunFailed:
    last_lines = log_of(folder).read_text(errors="replace").splitlines()[1:][-12:]
    return RunFailed("\n".join([f"exit status {status}; see {log_of(folder)}", *last_lines]))


@dataclass(frozen=True)
class Program:
    path: Path
    ranks: int = 1

    def start(
        self, case: str | Path, settings: Settings, folder: Path, restart: Path | str | None = None,
        environment: dict[str, str] | None = None,
    ) -> subprocess.Popen:
        """Starts a case file, or params/<case>.yaml. The command and what it prints go to <folder>.log."""
        command = ["mpirun", "-n", str(self.ranks)] if self.ranks > 1 else []
        file = case if isinstance(case, Path) else PARAMS / f"{case}.yaml"
        command += [str(self.path.absolute()), str(file), "--output", str(folder)]
        command += ["--restart", str(restart)] if restart else ["--overwrite"]
        for key, value in settings.items():
            command += ["--set", f"{key}={json.dumps(value)}"]

        folder.parent.mkdir(parents=True, exist_ok=True)
        with log_of(folder).open("a" if restart == "auto" else "w") as stream:
            print(shlex.join(command), file=stream, flush=True)
            return subprocess.Popen(
                command,
                stdin=subprocess.DEVNULL,
                stdout=stream,
                stderr=subprocess.STDOUT,
                env=MPI_ENVIRONMENT | dict(os.environ) | (environment or {}),
            )

    def run(
        self, case: str | Path, settings: Settings, folder: Path, restart: Path | str | None = None
    ) -> Output:
        status = self.start(case, settings, folder, restart).wait()
        if status != 0:
            raise failed(status, folder)
        return Output(folder)
