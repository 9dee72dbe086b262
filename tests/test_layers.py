"""No part or folder includes one that comes after it. The order is that of the CMake files."""

import re
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
Place = tuple[str, str]  # a part, and a folder in it or ""


def listed(path: Path, pattern: str) -> list[str]:
    found = re.search(pattern, path.read_text())
    return found[1].split() if found else []


PARTS = listed(ROOT / "CMakeLists.txt", r"set\(PANTA_PARTS ([^)]*)\)")
FOLDERS = {
    part: listed(ROOT / "src" / part / "CMakeLists.txt", r"panta_folders\(sources ([^)]*)\)")
    for part in PARTS
}


def place_of(parts: tuple[str, ...]) -> Place:
    return parts[0], parts[1] if len(parts) > 2 else ""


def may_include(own: Place, other: Place) -> bool:
    """A part's top comes after its folders. But the top of `config` is its interface, which all implement."""
    if own[0] != other[0]:
        is_other_mesh = {own[0], other[0]} == {"cartesian", "voronoi"}
        return PARTS.index(other[0]) < PARTS.index(own[0]) and not is_other_mesh
    if not FOLDERS[own[0]] or other == ("config", ""):
        return True
    order = [*FOLDERS[own[0]], ""]
    return order.index(other[1]) <= order.index(own[1])


def test_each_file_includes_only_what_it_may() -> None:
    checked, faults = 0, []
    for base in (ROOT / "include/panta", ROOT / "src"):
        for path in base.rglob("*.[ch]pp"):
            own = place_of(path.relative_to(base).parts)
            for name in re.findall(r'#include "(.*)"', path.read_text()):
                words = tuple(name.split("/"))
                checked += 1
                if not may_include(own, place_of(words[1:] if words[0] == "panta" else (own[0], *words))):
                    faults.append(f"{path.relative_to(ROOT)} includes {name}")
    assert faults == []
    assert checked > 300


@pytest.mark.parametrize("own, other", [
    (("cartesian", "ader"), ("cartesian", "limiter")),
    (("cartesian", "io"), ("cartesian", "")),
    (("voronoi", "io"), ("cartesian", "mesh")),
    (("model", ""), ("config", "")),
    (("config", "text"), ("config", "schema")),
])
def test_the_rule_refuses(own: Place, other: Place) -> None:
    assert not may_include(own, other)


def test_both_meshes_have_the_same_folders() -> None:
    """But only a Cartesian mesh takes implicit steps."""
    shared = [name.replace("amr", "motion") for name in FOLDERS["cartesian"] if name != "implicit"]
    assert shared == FOLDERS["voronoi"]
