"""The docs' automations, run from the docs' own text, and the docs' links."""

import json
import re

import pytest
from pytest_homeassistant_custom_component.common import async_mock_service

from homeassistant.components.light import DATA_PROFILES
from homeassistant.util.yaml import parse_yaml

from .blueprints.home import AUTOMATION, hass_config_dir, home
from .common import chip, cie, group, lamp, wires
from .project import INTEGRATION, ROOT, TEXTS
from custom_components.tlc59xxx.flows.hardware.diagnosis import (
    _SECTIONS,
    _TROUBLESHOOTING,
)

__all__ = ["hass_config_dir", "home"]

DOCS = ROOT / "docs"
GUIDE, REFERENCE = DOCS / "guide", DOCS / "reference"
PAGES = [ROOT / "README.md", *sorted(DOCS.rglob("*.md"))]
MANIFEST = json.loads((INTEGRATION / "manifest.json").read_text())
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
        lamp("Worktop", "color_temp", cold=wires(7), warm=wires(8)),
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
        reached = home.attribute("light.worktop", "brightness")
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


async def test_a_brightness_to_turn_on_at(home, automate, tmp_path):
    (csv,) = examples(GUIDE / "kitchen.md", "csv")
    (tmp_path / "config" / "light_profiles.csv").write_text(csv)
    await home.hass.data[DATA_PROFILES].async_initialize()
    await home.on("light.worktop", brightness=20)
    await home.off("light.worktop")
    await home.on("light.worktop")
    assert home.attribute("light.worktop", "brightness") == 204


def examples(page, language):
    return re.findall(rf"```{language}\n(.*?)```", page.read_text(), re.DOTALL)


def test_the_staircases_card_is_the_demos():
    """The browser tests open the demo's dashboard."""
    _, card = map(parse_yaml, examples(GUIDE / "staircase.md", "yaml"))
    demo = parse_yaml((ROOT / "scripts" / "demo_dashboard.yaml").read_text())
    assert card in demo["views"][0]["sections"][0]["cards"]


def test_every_example_of_the_guide_is_run():
    tests = ("test_docs.py", "test_recipes.py", "schedule/test_guide.py")
    source = "".join((ROOT / "tests" / name).read_text() for name in tests)
    for page in GUIDE.glob("*.md"):
        for example in map(parse_yaml, examples(page, "yaml")):
            is_card = page.stem == "staircase" and "type" in example
            assert is_card or f'"{example["alias"]}"' in source


def test_guide_and_reference_stay_short():
    pages = [*GUIDE.glob("*.md"), *REFERENCE.glob("*.md")]
    assert sum(len(page.read_text().split()) for page in pages) < 15_000


def prose(page):
    return re.sub(r"```.*?```", "", page.read_text(), flags=re.DOTALL)


def anchors(page):
    """Return the anchors that GitHub gives a page's headings. It drops the ² of I²C."""
    headings = re.findall(r"^#+ (.*)", prose(page).lower(), re.MULTILINE)
    return [re.sub(r"[^a-z0-9_ -]", "", text).replace(" ", "-") for text in headings]


def links(page):
    """Return the targets of a page's links and images that are not on the web."""
    found = re.findall(r'(?:\]\(|src="|href=")([^)"]+)', prose(page))
    return [link for link in found if not link.startswith("https://")]


def resolve(page, link):
    path = link.partition("#")[0]
    return (page.parent / path).resolve() if path else page


def leads_somewhere(page, link):
    target, anchor = resolve(page, link), link.partition("#")[2]
    return target.exists() and (not anchor or anchor in anchors(target))


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_links_lead_somewhere(page):
    assert not [link for link in links(page) if not leads_somewhere(page, link)]


def test_links_into_the_repository_lead_somewhere():
    """These are the links of the UI's texts and code, the blueprints and the forms."""
    folders = (INTEGRATION, ROOT / "texts", ROOT / "blueprints", ROOT / ".github")
    kinds = (".py", ".js", ".json", ".yaml", ".yml", ".po", ".md")
    files = [f for folder in folders for f in folder.rglob("*") if f.suffix in kinds]
    text = "\n".join(file.read_text() for file in (*files, *PAGES))
    text += "".join(f"\n{_TROUBLESHOOTING}{anchor}" for anchor in _SECTIONS.values())
    # The code has only the end of a link, and takes the rest from the manifest.
    home = re.escape(MANIFEST["documentation"])
    found = re.findall(rf'(?:{home}|["}}\n])/(?:blob|tree)/main/([\w./#-]*\w)', text)
    forms = re.findall(r"/new\?template=([\w.]*\w)", text)
    found += [f".github/ISSUE_TEMPLATE/{form}" for form in forms]
    assert "docs/reference/hardware-check.md" in found
    assert "docs/reference/troubleshooting.md#the-bus-is-off" in found
    assert not [link for link in found if not leads_somewhere(PAGES[0], link)]


def test_the_readme_lists_every_page_and_every_image_is_shown():
    assert {resolve(PAGES[0], link) for link in links(PAGES[0])} >= set(PAGES[1:])
    shown = {resolve(page, link) for page in PAGES for link in links(page)}
    assert shown >= set((DOCS / "images").iterdir())


@pytest.mark.parametrize("path", BLUEPRINTS, ids=lambda path: path.stem)
def test_blueprint_has_its_import_link(path):
    repository = MANIFEST["issue_tracker"].removesuffix("/issues")
    source = f"{repository}/blob/main/{path.relative_to(ROOT)}"
    assert parse_yaml(path.read_text())["blueprint"]["source_url"] == source
    link = f"/redirect/blueprint_import/?blueprint_url={source})"
    assert link in (REFERENCE / "blueprints.md").read_text()


def test_every_action_field_and_effect_is_described():
    text = "".join((REFERENCE / f"{p}.md").read_text() for p in ("actions", "effects"))
    names = [*TEXTS["entity"]["light"]["group"]["state_attributes"]["effect"]["state"]]
    for action, texts in TEXTS["services"].items():
        names += f"tlc59xxx.{action}", *texts.get("fields", ())
    assert not [name for name in names if f"`{name}`" not in text]
