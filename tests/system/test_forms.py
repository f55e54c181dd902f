"""What only a browser can tell about the forms."""

import re

from playwright.async_api import expect
import pytest

from ..common import cie, out
from .browser import Dialog, open_browser, send
from .instance import copy_as_hacs_does, eventually, home_assistant_python, start_empty

pytestmark = [pytest.mark.system, pytest.mark.timeout(900)]

CHIP = "TLC59116 0x60"


@pytest.mark.parametrize("version", ["lowest", "newest"])
async def test_forms(version, tmp_path):
    copy_as_hacs_does(tmp_path)
    async with (
        start_empty(home_assistant_python(version), tmp_path) as instance,
        open_browser(instance.url) as page,
    ):
        dialog = Dialog(page)
        await dialog.add_simulated_bus()
        await preview(dialog, instance, live=version != "lowest")
        for step in (options, keep_mix, targets, supply, fix_flow, pca9685):
            await step(dialog, instance)


async def wait_until_lit(instance, *numbers):
    async def are_lit():
        return await instance.outputs(CHIP) == [n in numbers for n in range(16)]

    await eventually(are_lit, 45)


async def preview(dialog, instance, live):
    """End a preview in each way. Unless it is live, Submit starts it."""

    async def show(dialog, *numbers):
        if not live:
            await dialog.press("Submit")
            await expect(dialog.root).to_contain_text("nothing is saved yet")
        await wait_until_lit(instance, *numbers)

    async def begin(dialog):
        await dialog.begin("Add light")
        await dialog.type("Name", "Spot")
        await dialog.press("Next")
        await expect(dialog.field("White")).to_contain_text(f"{CHIP} OUT0")
        assert not any(await instance.outputs(CHIP))
        await dialog.toggle("Light the chosen outputs")
        await show(dialog, 0)

    await begin(dialog)
    await dialog.press("Close")
    await wait_until_lit(instance)

    tab = await dialog.page.context.new_page()
    await begin(Dialog(tab))
    await tab.close()
    await wait_until_lit(instance)

    await begin(dialog)
    await dialog.add_to("White", "OUT3")
    await show(dialog, 0, 3)
    await dialog.press("Submit")
    await dialog.finish()
    await instance.wait_for("light.spot", "off")
    await wait_until_lit(instance)


async def options(dialog, instance):
    live = dialog.field("Live states").get_by_role("switch")
    line = dialog.root.get_by_role("textbox", name="RESET on a GPIO line")
    await dialog.begin(re.compile("^Configure"))
    await expect(live).to_be_checked()
    await dialog.toggle("Live states")
    for typed in ("GPIO4", ""):
        await line.fill(typed)
        await dialog.press("Submit")
        await dialog.finish()
        await dialog.begin(re.compile("^Configure"))
        await expect(live).not_to_be_checked()
        await expect(line).to_have_value(typed)


async def keep_mix(dialog, instance):
    await dialog.begin("Add group")
    await dialog.type("Name", "Row")
    await dialog.add_to("Whole chips", "OUT0 → OUT15")
    await dialog.toggle("Keep the mix")
    await dialog.press("Submit")
    await dialog.finish()
    await instance.wait_for("light.row", "off")
    await instance.call("light.turn_on", out(1), brightness=255)
    await instance.call("light.turn_on", out(2), brightness=194)
    await instance.call("light.turn_on", "light.row", brightness=194)
    half = cie(194)
    expected = pytest.approx([0, half, half * half] + [0] * 13, abs=0.01)
    assert await instance.outputs(CHIP) == expected
    await instance.call("light.turn_on", "light.row", brightness=255)
    await instance.call("light.turn_off", "light.row")


async def targets(dialog, instance):
    page = dialog.page
    area = await send(page, type="config/area_registry/create", name="Landing")
    await send(
        page,
        type="config/entity_registry/update",
        entity_id=out(5),
        area_id=area["area_id"],
    )

    async def perform(action, kind, target):
        await page.evaluate(
            "localStorage.removeItem('panel-dev-action-state-service-data')"
        )
        await page.goto(f"/config/tools/action?service=tlc59xxx.{action}")
        await page.get_by_role("button", name="Add target").click()
        picker = page.locator("ha-picker-combo-box")
        await picker.get_by_role("button", name=kind).click()
        await picker.locator("ha-combo-box-item", has_text=target).first.click()
        await page.get_by_role("button", name="Perform action").click()

    await perform("blink", "Areas", "Landing")
    await instance.wait_for(out(5), "on")
    await perform("sequence", "Devices", "Row")
    await instance.wait_for(out(15), "on")
    await instance.call("light.turn_off", "light.row")
    await perform("test_outputs", "Devices", CHIP)
    await instance.wait_for("binary_sensor.spot_led_fault", "off")


async def supply(dialog, instance):
    await send(dialog.page, type="input_boolean/create", name="Plug")
    await dialog.begin("Add supply")
    await expect(dialog.root).to_contain_text(f"Still unknown for: Spot, {CHIP}")
    await dialog.begin("Reconfigure chip")
    await dialog.root.get_by_text("Outputs", exact=True).click()
    await dialog.type("LED current", "20 mA")
    await dialog.press("Submit")
    await dialog.finish()

    await dialog.begin("Add supply")
    await dialog.type("Name", "Brick")
    await dialog.type("Voltage", "3V3")
    await dialog.type("Current limit", "1,600")
    await dialog.field("Turns the supply on").locator("ha-picker-field").click()
    await dialog.pick("Plug")
    await dialog.press("Submit")
    await expect(dialog.root).to_contain_text('"1,600" could mean two things')
    await dialog.type("Current limit", "0,16 A")
    await dialog.press("Submit")
    await dialog.finish()

    await instance.wait_for("binary_sensor.brick_limiting", "off")
    await instance.call("light.turn_on", [out(n) for n in range(4, 16)], brightness=255)
    await instance.wait_for("input_boolean.plug", "on")
    assert 0.95 * 160 <= sum(await instance.outputs(CHIP)) * 20 <= 160


async def fix_flow(dialog, instance):
    page = dialog.page
    (entry,) = await send(page, type="config_entries/get", domain="tlc59xxx")
    ids = {"entry_id": entry["entry_id"]}
    chip, *_ = await send(page, type="config_entries/subentries/list", **ids)
    ids["subentry_id"] = chip["subentry_id"]
    await send(page, type="config_entries/subentries/delete", **ids)
    await page.goto("/config/repairs")
    await instance.wait_for("light.row", "unavailable")
    await page.get_by_role("button", name=f"The deleted chip {CHIP} is still").click()
    await expect(dialog.root).to_contain_text("waiting for it: Spot, Row")
    await dialog.press("Submit")
    await instance.wait_for("light.row", "off")


async def pca9685(dialog, instance):
    """Add one with a mistake in a closed section, which has to open."""
    await dialog.begin("Add chip")
    await dialog.open_list("Model")
    await dialog.pick("PCA9685")
    await dialog.open_list("Address")
    await dialog.pick("0x40")
    section = dialog.root.get_by_text("PWM frequency and output stage")
    await section.click()
    await dialog.type("PWM frequency", "2 kHz")
    await section.click()
    await dialog.press("Submit")
    await expect(dialog.root).to_contain_text("outside the range")
    await dialog.type("PWM frequency", "1k")
    await dialog.press("Submit")
    await expect(dialog.root).to_contain_text("The chip dims at 1017 Hz.")
    await dialog.finish()
    await instance.wait_for(out(0, 0x40, "pca9685"), "off")
