"""From an empty Home Assistant to a failed LED, by clicking."""

import json
import re

from playwright.async_api import expect
import pytest

from ..common import cie, fault, out
from .browser import Dialog, open_browser, slide
from .instance import copy_as_hacs_does, home_assistant_python, start_empty

pytestmark = [pytest.mark.system, pytest.mark.timeout(900)]

CHIP = "TLC59116 0x60"
EVENING = {
    "id": "evening",
    "name": "Evening",
    "entities": {
        "light.shelf": {"state": "on", "brightness": 255, "rgb_color": [255, 0, 255]},
        "light.stairs": {"state": "on", "brightness": 255, "effect": "off"},
    },
}
CARDS = [
    {
        "type": "tile",
        "entity": out(3),
        "name": "Spot",
        "features": [{"type": "light-brightness"}],
    },
    {"type": "tile", "entity": "light.stairs"},
    {"type": "tile", "entity": fault(4), "name": "Step"},
    {
        "type": "entities",
        "entities": ["scene.evening", "select.tlc59116_0x60_simulate_open_led"],
    },
]


@pytest.mark.parametrize("version", ["lowest", "newest"])
async def test_main_job(version, tmp_path):
    copy_as_hacs_does(tmp_path)
    (tmp_path / "scenes.yaml").write_text(json.dumps([EVENING]))
    async with (
        start_empty(home_assistant_python(version), tmp_path) as instance,
        open_browser(instance.url) as page,
    ):
        dialog = Dialog(page)
        for step in (add_bus, add_chip, add_light, add_group):
            await step(dialog, instance)
        await open_dashboard(page)
        for step in (move_a_slider, pick_an_effect, apply_a_scene, open_an_led):
            await step(page, instance)


async def add_bus(dialog, instance):
    await dialog.page.goto("/config/integrations/dashboard")
    await dialog.page.get_by_role("button", name="Add integration").click()
    search = dialog.page.locator("dialog-add-integration")
    await (
        search.get_by_role("textbox").or_(search.get_by_role("searchbox")).fill("tlc59")
    )
    await search.locator("ha-integration-list-item", has_text="TLC59xxx").click()
    await dialog.root.locator(
        "ha-list-item, ha-list-item-button", has_text="Simulated"
    ).click()
    await dialog.press("Submit")
    await instance.wait_for(out(0), "off")


async def add_chip(dialog, instance):
    await dialog.begin("Add chip")
    await dialog.open_list("Model")
    await dialog.pick("TLC59108F")
    await dialog.open_list("Address")
    await dialog.pick("0x41")
    await dialog.press("Submit")
    await instance.wait_for(out(7, 0x41, "tlc59108f"), "off")
    assert await instance.outputs("TLC59108F 0x41") == [0] * 8


async def add_light(dialog, instance):
    await dialog.begin("Add light")
    await dialog.type("Name", "Shelf")
    await dialog.open_list("Type")
    await dialog.pick("RGB")
    await dialog.press("Next")
    for number, colour in enumerate(("Red", "Green", "Blue")):
        field = dialog.root.locator("ha-selector-select", has_text=colour).first
        await (
            field.get_by_role("button", name="Add")
            .or_(field.get_by_role("button", name=colour))
            .click()
        )
        await dialog.pick(f"{CHIP} OUT{number}")
    await dialog.press("Submit")
    await instance.wait_for("light.shelf", "off")


async def add_group(dialog, instance):
    await dialog.begin("Add group")
    await dialog.type("Name", "Stairs")
    for number in (4, 5):
        adder = re.compile("Select an entity|Add entity")
        await dialog.root.locator("ha-picker-field, ha-button", has_text=adder).click()
        await dialog.pick(f"OUT{number}", CHIP)
    await dialog.press("Submit")
    await instance.wait_for("light.stairs", "off")


async def open_dashboard(page):
    dashboard = {"url_path": "test-lights"}
    for message in (
        {"type": "lovelace/dashboards/create", "title": "Lights", **dashboard},
        {
            "type": "lovelace/config/save",
            "config": {"views": [{"cards": CARDS}]},
            **dashboard,
        },
    ):
        await page.locator("home-assistant").evaluate(
            "(app, m) => app.hass.callWS(m)", message
        )
    await page.goto("/test-lights")


async def move_a_slider(page, instance):
    await slide(page.get_by_role("slider", name="Brightness"), 0.5)
    half = pytest.approx(cie(128), abs=0.02)
    await instance.wait_for_outputs(CHIP, lambda outputs: outputs[3] == half)


async def pick_an_effect(page, instance):
    await (
        page.locator("hui-tile-card", has_text="Stairs").locator("ha-tile-icon").click()
    )
    await instance.wait_for_outputs(CHIP, lambda outputs: outputs[4:6] == [1, 1])
    await page.get_by_role("button", name="Stairs 100%").press("Enter")
    await page.get_by_role("button", name="Effect").click()
    await page.get_by_role("menuitem", name="Chase", exact=True).click()
    await instance.wait_for_outputs(CHIP, lambda outputs: outputs[4:6] == [0, 1])
    await instance.wait_for_outputs(CHIP, lambda outputs: outputs[4:6] == [1, 0])
    await page.get_by_role("button", name="Close").click()


async def apply_a_scene(page, instance):
    await page.get_by_role("button", name="Activate").click()
    lit = [1, 0, 1, 1, 1]
    await instance.wait_for_outputs(CHIP, lambda o: o[:3] + o[4:6] == lit)


async def open_an_led(page, instance):
    sensor = page.locator("hui-tile-card", has_text="Step")
    await expect(sensor).to_contain_text("OK")
    await page.locator("ha-picker-field", has_text="Simulate open LED").click()
    await page.get_by_role("menuitem", name="OUT4").click()
    await expect(sensor).to_contain_text("Problem")
