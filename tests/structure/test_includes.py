"""Includes point down the floors of docs/architecture.md."""

import re
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
FLOORS = {
    "base": 0,
    "io": 1,
    "data": 2,
    "op": 3,
    "ops": 4,
    "plugin": 4,
    "engine": 5,
    "cli": 6,
    "python": 6,
}
HIDDEN_FROM_FRONT_ENDS = ("engine/cache/", "engine/schedule/", "engine/cluster/", "engine/record/")


def includes(folder, opening='"'):
    """Returns pairs of a file, as a path from the folder, and a header that it includes."""
    found = [
        (path.relative_to(folder), header)
        for path in folder.rglob("*")
        if path.suffix in (".cpp", ".hpp", ".c", ".h")
        for header in re.findall(rf'^\s*#\s*include\s*{opening}([^">]+)', path.read_text(), re.M)
    ]
    assert found
    return found


def may_include(folder, header):
    other = header.split("/")[0]
    if ".." in header or other not in FLOORS:
        return False
    if FLOORS[folder] == FLOORS["cli"] and header.startswith(HIDDEN_FROM_FRONT_ENDS):
        return False
    return other == folder or FLOORS[other] < FLOORS[folder]


def test_the_rule_refuses_includes_that_point_up_or_sideways():
    assert may_include("ops", "op/context.hpp")
    assert not may_include("ops", "engine/study.hpp")
    assert not may_include("plugin", "ops/builtin.hpp")
    assert not may_include("python", "cli/console.hpp")
    assert not may_include("cli", "engine/cache/cache.hpp")
    assert not may_include("io", "io/../op/context.hpp")


def test_the_framework_includes_only_from_lower_floors():
    framework = ROOT / "framework"
    assert {path.name for path in framework.iterdir() if path.is_dir()} == set(FLOORS)
    own = [pair for pair in includes(framework, "<") if pair[1].split("/")[0] in FLOORS]
    assert [
        (str(path), header)
        for path, header in includes(framework) + own
        if not may_include(path.parts[0], header)
    ] == []


def test_a_plugin_includes_only_the_sdk_and_its_own_folder():
    assert [
        (str(path), header)
        for path, header in includes(ROOT / "plugins")
        if not header.startswith(f"{path.parts[0]}/") or ".." in header
    ] == []


def test_the_sdk_includes_only_itself_and_the_standard_libraries():
    allowed = re.compile(r"muxflow/.*|\w+|stdint\.h|sys/mman\.h")
    found = includes(ROOT / "sdk" / "include", '[<"]')
    assert [(str(path), header) for path, header in found if not allowed.fullmatch(header)] == []


def test_the_engine_knows_no_op_by_name():
    ops = re.findall(r"^### `([\w.]+)`", (ROOT / "docs" / "ops.md").read_text(), re.M)
    assert "couple" in ops
    named = re.compile(rf'(name [!=]= |find\()"({"|".join(map(re.escape, ops))})"')
    sources = (ROOT / "framework" / "engine").rglob("*pp")
    assert [path.name for path in sources if named.search(path.read_text())] == []
