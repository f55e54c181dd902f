"""The rules of HACS and of Home Assistant for a custom integration."""

import json
import tomllib

from PIL import Image
import pytest

from homeassistant import components
from homeassistant.const import __version__
from homeassistant.util.yaml import load_yaml

from .project import INTEGRATION, ROOT

MANIFEST = json.loads((INTEGRATION / "manifest.json").read_text())
PYPROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())


def test_manifest():
    assert list(MANIFEST) == [
        "domain",
        "name",
        *sorted(MANIFEST.keys() - {"domain", "name"}),
    ]
    assert MANIFEST["domain"] == INTEGRATION.name
    assert isinstance(MANIFEST["codeowners"], list)
    assert MANIFEST["documentation"].startswith("https://")
    assert MANIFEST["issue_tracker"] == f"{MANIFEST['documentation']}/issues"
    assert MANIFEST["version"] == PYPROJECT["project"]["version"]
    assert MANIFEST["requirements"] == PYPROJECT["project"]["dependencies"]


def test_hacs():
    hacs = json.loads((ROOT / "hacs.json").read_text())
    assert hacs == {"name": MANIFEST["name"], "homeassistant": __version__}
    assert PYPROJECT["dependency-groups"]["lowest"] == [f"homeassistant=={__version__}"]
    assert list(ROOT.glob("custom_components/*/manifest.json")) == [
        INTEGRATION / "manifest.json"
    ]
    assert (ROOT / "LICENSE").read_text().startswith("MIT License")


@pytest.mark.parametrize(("name", "size"), [("icon.png", 256), ("icon@2x.png", 512)])
def test_brand_icon(name, size):
    with Image.open(INTEGRATION / "brand" / name) as icon:
        assert (icon.format, icon.size) == ("PNG", (size, size))
        assert icon.getbbox() == (0, 0, size, size), "it has no empty margin"


def test_quality_scale_has_every_rule_of_core():
    core = load_yaml(f"{components.__path__[0]}/elgato/quality_scale.yaml")
    rules = load_yaml(INTEGRATION / "quality_scale.yaml")["rules"]
    assert rules.keys() >= core["rules"].keys()
    for rule in rules.values():
        assert rule == "done" or (
            rule["status"] in ("done", "exempt") and rule["comment"]
        )
