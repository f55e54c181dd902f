"""The rules of HACS and of Home Assistant for a custom integration."""

import json
import re
import tomllib

from PIL import Image
import pytest

from homeassistant import components
from homeassistant.const import __version__
from homeassistant.util.yaml import load_yaml

from .project import INTEGRATION, ROOT
from custom_components.tlc59xxx.driver.models import MODELS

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
            rule["status"] in ("done", "exempt", "todo") and rule["comment"]
        )


def test_integration_owner_is_to_do_until_there_is_one():
    rule = load_yaml(INTEGRATION / "quality_scale.yaml")["rules"]["integration-owner"]
    status = rule if isinstance(rule, str) else rule["status"]
    assert status == ("done" if MANIFEST["codeowners"] else "todo")


def test_the_hardware_report_asks_for_every_step_and_the_diagnostics():
    form = load_yaml(ROOT / ".github" / "ISSUE_TEMPLATE" / "hardware_report.yml")
    fields = {field["id"]: field for field in form["body"] if "id" in field}
    assert fields["diagnostics"]["validations"]["required"]
    models = fields["models"]["attributes"]["options"]
    assert models == [model.name for model in MODELS.values()]
    page = (ROOT / "docs" / "reference" / "hardware-check.md").read_text()
    steps = [step["label"] for step in fields["steps"]["attributes"]["options"]]
    assert steps == re.findall(r"^\| (\d+\. .*?) \|", page, re.MULTILINE)
    assert f"{MANIFEST['issue_tracker']}/new?template=hardware_report.yml" in page
