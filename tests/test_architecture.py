"""The shape of the code: what may import what."""

import ast
from graphlib import TopologicalSorter
from importlib.util import resolve_name
import re
import sys

import pytest

from .project import INTEGRATION

ALLOWED = {
    "lighting": {"homeassistant.util.color"},
    "driver": {"periphery", "smbus2"},
    "simulator": set(),
}


def imports_of(path, package):
    for node in ast.walk(ast.parse(path.read_text())):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            module = resolve_name("." * node.level + (node.module or ""), package)
            yield from (f"{module}.{alias.name}" for alias in node.names)


@pytest.mark.parametrize("name", ALLOWED)
def test_a_package_stands_alone(name):
    package = f"tlc59xxx.{name}"
    allowed = {package, *ALLOWED[name], *sys.stdlib_module_names}
    paths = (INTEGRATION / name).rglob("*.py")
    found = {f"{name}." for path in paths for name in imports_of(path, package)}
    assert found
    assert not {
        name for name in found if not name.startswith(tuple(f"{a}." for a in allowed))
    }


def test_no_import_runs_in_a_circle():
    modules = {}
    for path in INTEGRATION.rglob("*.py"):
        parts = ("tlc59xxx", *path.relative_to(INTEGRATION).with_suffix("").parts)
        package = ".".join(parts[:-1])
        name = package if path.stem == "__init__" else ".".join(parts)
        modules[name] = set(imports_of(path, package))
    graph = {
        name: {i if i in modules else i.rpartition(".")[0] for i in imports}
        for name, imports in modules.items()
    }
    order = list(TopologicalSorter(graph).static_order())
    assert order.index("tlc59xxx.lighting.apply") < order.index("tlc59xxx.light")


def test_nothing_above_the_driver_asks_for_its_class():
    def nodes(paths):
        return [node for p in paths for node in ast.walk(ast.parse(p.read_text()))]

    inside = set((INTEGRATION / "driver").glob("*.py"))
    names = {n.name for n in nodes(inside) if isinstance(n, ast.ClassDef)}
    drivers = {name for name in names if name.endswith("Driver")}
    asked = set()
    for node in nodes(set(INTEGRATION.rglob("*.py")) - inside):
        if isinstance(node, ast.MatchClass):
            asked.add(ast.unparse(node.cls))
        elif isinstance(node, ast.Call) and ast.unparse(node.func) == "isinstance":
            asked.update(re.findall(r"\w+", ast.unparse(node.args[1])))
    assert drivers
    assert asked
    assert not asked & drivers


def test_no_package_imports_the_coordinator():
    paths = list(INTEGRATION.glob("*/*.py"))
    assert paths
    assert not [
        path.relative_to(INTEGRATION)
        for path in paths
        for name in imports_of(path, f"tlc59xxx.{path.parent.name}")
        if name.startswith("tlc59xxx.coordinator")
    ]
