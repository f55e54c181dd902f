"""The docs' automations, run from the docs' own text, and the docs' links."""

import json
import re

import pytest
from pytest_homeassistant_custom_component.common import async_mock_service

from homeassistant.util.yaml import parse_yaml

from .blueprints.home import AUTOMATION, hass_config_dir, home
from .common import chip, cie, group, lamp, wires
from .project import INTEGRATION, ROOT, TEXTS

__all__ = ["hass_config_dir", "home"]

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLUEPRINTS = sorted((ROOT / "blueprints").rglob("*.yaml"))
INPUTS = ("stairs_bottom", "stairs_top", "wall_button")


@pytest.fixture
async def automate(home):
    """Return a function that saves one of the docs' automations, by its alias."""
    text = "".join(page.read_text() for page in PAGES)
    blocks = re.findall(r"```yaml\n(alias: .*?)```", text, re.DOTALL)
    automations = {block["alias"]: block for block in map(parse_yaml, blocks)}
    await home.start(
        chip(),
        lamp("Aquarium", "color_temp", cold=wires(1), warm=wires(2)),
        group("Staircase", wires(3, 4, 5, 6)),
    )
    for name in INPUTS:
        await sense(home, name, "off")
    return lambda alias: home.save(automations[alias])


async def sense(rig, name, state):
    rig.hass.states.async_set(f"binary_sensor.{name}", state)
    await rig.clock.settle()


@pytest.mark.parametrize(
    ("end", "first"), [("bottom", [1, 1, 0, 0]), ("top", [0, 0, 1, 1])]
)
async def test_stairs(home, automate, end, first):
    await automate("Stairs")
    await sense(home, f"stairs_{end}", "on")
    await home.clock.advance(0.45)
    assert [level > 0 for level in home.outputs[3:7]] == first
    await sense(home, f"stairs_{end}", "off")
    await home.clock.advance(29)
    assert home.outputs[3:7] == [1] * 4
    await home.clock.advance(4)
    assert not any(home.outputs)


async def test_sunrise(home, automate):
    home.set_time("06:59:50")
    await automate("Aquarium")
    await home.clock.advance(11)
    assert home.outputs[1:3] == [0, 1 / 256]
    await home.clock.advance(900)
    assert sum(home.outputs) == pytest.approx(cie(128), abs=0.01)
    await home.clock.advance(901)
    assert home.outputs[1:3] == [1, 0]


async def test_hold_to_dim(home, automate):
    await automate("Wall button")
    for seconds, brightness in ((4, 204), (2, 102)):
        await sense(home, "wall_button", "on")
        await home.clock.advance(0.4 + seconds)  # until then, it may be a tap
        await sense(home, "wall_button", "off")
        await home.clock.advance(5)
        reached = home.attribute("light.aquarium", "brightness")
        assert reached == pytest.approx(brightness, abs=1)
        assert sum(home.outputs) == pytest.approx(cie(brightness), abs=0.01)


async def test_nightly_led_test(home, automate):
    await automate("LED faults")
    notes = async_mock_service(home.hass, "persistent_notification", "create")
    await home.call("automation.trigger", AUTOMATION)
    await home.clock.settle()
    assert not notes

    home.chip.open_leds = {4, 6}
    await home.call("automation.trigger", AUTOMATION)
    await home.clock.settle()
    (note,) = notes
    assert note.data["message"] == "TLC59116 0x60 has a failed LED on OUT4, OUT6."
    assert not any(home.outputs)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\(([^):#]*)#?([^):]*)\)", page.read_text()):
        target = page.parent / path if path else page
        assert target.exists()
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text().lower(), re.MULTILINE)
            assert anchor in [
                re.sub(r"[^a-z0-9_ ]", "", h).replace(" ", "-") for h in headings
            ]


@pytest.mark.parametrize("path", BLUEPRINTS, ids=lambda path: path.stem)
def test_blueprint_has_its_import_link(path):
    manifest = json.loads((INTEGRATION / "manifest.json").read_text())
    repository = manifest["issue_tracker"].removesuffix("/issues")
    source = f"{repository}/blob/main/{path.relative_to(ROOT)}"
    assert parse_yaml(path.read_text())["blueprint"]["source_url"] == source
    link = f"/redirect/blueprint_import/?blueprint_url={source})"
    assert link in (ROOT / "docs" / "blueprints.md").read_text()


def test_every_action_field_and_effect_is_described():
    text = (ROOT / "docs" / "entities.md").read_text()
    names = [*TEXTS["entity"]["light"]["group"]["state_attributes"]["effect"]["state"]]
    for action, texts in TEXTS["services"].items():
        names += f"tlc59xxx.{action}", *texts.get("fields", ())
    assert not [name for name in names if f"`{name}`" not in text]
