"""What the inner packages may import."""

import ast
from importlib.util import resolve_name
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
