"""The cases of the guide run as they are printed, and no link of the manual is broken."""

import os
import re
import shlex
import subprocess
from pathlib import Path

import pytest

from validation import PARAMS

ROOT = PARAMS.parent
PAGES = sorted([*ROOT.glob("*.md"), *(ROOT / "docs").rglob("*.md")])
TASKS = [page for page in PAGES if page.parent.name == "guide" and "## Choices" in page.read_text()]


def block(page: Path, language: str) -> str:
    return re.findall(rf"```{language}\n(.*?)```", page.read_text(), re.DOTALL)[0]


def prose(page: Path) -> str:
    return re.sub(r"```.*?```", "", page.read_text(), flags=re.DOTALL)


def anchors(page: Path) -> set[str]:
    headings = re.findall(r"^#+ (.*)$", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", TASKS, ids=lambda page: page.stem)
def test_a_case_of_the_guide_runs_and_is_drawn(page: Path, tmp_path: Path) -> None:
    run, plot = map(shlex.split, block(page, "sh").splitlines())
    (tmp_path / run[1]).write_text(block(page, "yaml"))
    command = [os.environ["PANTA"], *run[1:], "--set", "time.max_steps=20", "--set", "output.times=[1e-9]"]
    assert subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True).stderr == ""
    subprocess.run([ROOT / "scripts" / "plot", *plot[1:]], cwd=tmp_path, check=True)
    assert list(tmp_path.glob("output/*/plots/*.png"))


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_every_link_leads_somewhere(page: Path) -> None:
    for link in re.findall(r"\]\((?!https?:)([^)]*)\)", prose(page)):
        path, _, anchor = link.partition("#")
        target = page.parent / path if path else page
        assert target.exists(), link
        assert not anchor or anchor in anchors(target), link
