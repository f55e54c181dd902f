"""The shape of the code: what may import what."""

import ast
from collections import Counter, defaultdict
from graphlib import TopologicalSorter
from importlib.util import resolve_name
import re
import sys

import pytest

from .project import INTEGRATION

# From the top down. The platforms, forms and actions are above all of these.
LAYERS = [
    [],
    ["coordinator"],
    ["poll_timer"],
    ["runtime"],
    ["preview_override", "schedule"],
    ["calls"],
    ["storage", "supply"],
    ["bus"],
    ["realtime", "simulation", "debug_log"],
    ["config"],
    ["lighting", "driver", "simulator", "validation"],
    ["translated"],
    ["const"],
]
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


def modules():
    """Return what each module imports, with paths from the integration's folder."""
    found = {}
    for path in INTEGRATION.rglob("*.py"):
        parts = ("tlc59xxx", *path.relative_to(INTEGRATION).with_suffix("").parts)
        found[".".join(parts)] = set(imports_of(path, ".".join(parts[:-1])))
    return found


def own_imports():
    """Return the integration's modules that each of its modules imports."""
    known = modules()

    def module_of(name):
        parent = name.rpartition(".")[0]
        candidates = (name, f"{name}.__init__", parent, f"{parent}.__init__")
        return next((c for c in candidates if c in known), None)

    return {
        name: set(filter(None, map(module_of, imports)))
        for name, imports in known.items()
    }


@pytest.mark.parametrize("name", ALLOWED)
def test_a_package_stands_alone(name):
    package = f"tlc59xxx.{name}"
    allowed = {package, *ALLOWED[name], *sys.stdlib_module_names}
    found = {
        f"{imported}."
        for module, imports in modules().items()
        if module.startswith(f"{package}.")
        for imported in imports
    }
    assert found
    assert not {
        name for name in found if not name.startswith(tuple(f"{a}." for a in allowed))
    }


def test_no_import_runs_in_a_circle():
    order = list(TopologicalSorter(own_imports()).static_order())
    assert order.index("tlc59xxx.lighting.control.apply") < order.index(
        "tlc59xxx.light"
    )


@pytest.mark.parametrize("depth", [2, 3])
def test_no_two_folders_import_each_other(depth):
    """Each folder counts as one, and so does each file that lies beside folders."""
    graph = defaultdict(set)
    for module, imports in own_imports().items():
        own, *others = (".".join(m.split(".")[:depth]) for m in (module, *imports))
        graph[own] |= set(others) - {own}
    assert len(list(TopologicalSorter(graph).static_order())) > 20


def test_nothing_imports_from_a_layer_above():
    layer_of = {name: n for n, names in enumerate(LAYERS) for name in names}
    upwards = [
        (module, imported)
        for module, imports in own_imports().items()
        for imported in imports
        if layer_of.get(imported.split(".")[1], 0)
        < layer_of.get(module.split(".")[1], 0)
    ]
    assert not upwards


def test_no_folder_is_crowded():
    folders = Counter(p.parent for p in INTEGRATION.rglob("[!_]*.py"))
    crowded = {folder for folder, files in folders.items() if files > 15}
    assert crowded == {INTEGRATION, INTEGRATION / "driver"}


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
    """Only the actions do, which Home Assistant calls from above."""
    assert not [
        module
        for module, imports in own_imports().items()
        if "tlc59xxx.coordinator" in imports
        and module.count(".") > 1
        and not module.startswith("tlc59xxx.services.")
    ]
