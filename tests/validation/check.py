"""A check, and the trial in which it runs."""

import shutil
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Concatenate, ParamSpec

from validation.figures import Panel
from validation.output import Output
from validation.program import Program, RunFailed
from validation.results import Result, failure
from validation.scheme import Scheme, Settings

Results = Iterator[Result]
Arguments = ParamSpec("Arguments")


class Trial:
    """Gives each run of one check a folder of its own, and collects what the check wants drawn."""

    def __init__(self, program: Program, folder: Path) -> None:
        self.program = program
        self.folder = folder
        self.panels: list[Panel] = []
        self._runs = 0

    def new_folder(self) -> Path:
        self._runs += 1
        folder = self.folder / f"run_{self._runs}"
        if folder.exists():
            shutil.rmtree(folder)
        return folder

    def run(
        self,
        case: str,
        scheme: Scheme,
        settings: Settings | None = None,
        *,
        ranks: int | None = None,
        restart: Path | None = None,
    ) -> Output:
        """Runs params/<case>.yaml to its end time, or raises RunFailed."""
        program = replace(self.program, ranks=ranks or self.program.ranks)
        output = program.run(case, scheme.settings | (settings or {}), self.new_folder(), restart)
        if output.summary["status"] != "finished":
            raise RunFailed(f"status '{output.summary['status']}' at time {output.summary['time']}")
        return output

    def show(self, *panels: Panel) -> None:
        self.panels += panels


@dataclass(frozen=True)
class Check:
    name: str  # parts joined by /, from general to particular
    function: Callable[[Trial], Results]

    def results(self, trial: Trial) -> Results:
        """A run that fails is a miss, and ends this check only."""
        try:
            yield from self.function(trial)
        except RunFailed as error:
            yield failure(str(error))


def check(
    name: str,
    function: Callable[Concatenate[Trial, Arguments], Results],
    /,
    *arguments: Arguments.args,
    **keywords: Arguments.kwargs,
) -> Check:
    """Binds a function of checks/ to its resolution and targets."""
    return Check(name, lambda trial: function(trial, *arguments, **keywords))
