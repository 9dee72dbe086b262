"""Fixtures for the tests that run the program. CMake names it in the environment variable PANTA."""

from collections.abc import Iterator
from pathlib import Path

import pytest

pytest.register_assert_rewrite("support")

from support.runner import Runner  # noqa: E402


@pytest.fixture
def panta(tmp_path: Path) -> Iterator[Runner]:
    """Runs the program in an empty folder."""
    with Runner(tmp_path) as runner:
        yield runner


@pytest.fixture(scope="module")
def shared_panta(tmp_path_factory: pytest.TempPathFactory) -> Iterator[Runner]:
    """The same, for runs that several tests look at."""
    with Runner(tmp_path_factory.mktemp("shared")) as runner:
        yield runner
