"""The clicks that common jobs take, from an empty integration page to light."""

from playwright.async_api import expect
import pytest

from .browser import Dialog, count_clicks, open_browser
from .instance import copy_as_hacs_does, home_assistant_python, start_empty

pytestmark = [pytest.mark.system, pytest.mark.timeout(900)]

CHIP = "TLC59116 0x60"
ENTRIES = "config/config_entries/entry"


@pytest.mark.parametrize("version", ["lowest", "newest"])
async def test_clicks(version, tmp_path):
    copy_as_hacs_does(tmp_path)
    async with (
        start_empty(home_assistant_python(version), tmp_path) as instance,
        open_browser(instance.url) as page,
    ):
        dialog, clicks = Dialog(page), await count_clicks(page)
        for job, most in ((staircase, 12), (five_rgb_lamps, 15), (reef_lamp, 20)):
            clicks.clear()
            await dialog.add_simulated_bus()
            await job(dialog, instance)
            print(f"{version}, {job.__name__}: {len(clicks)} clicks")  # noqa: T201
            assert 0 < len(clicks) <= most
            (entry,) = await instance.get(f"/api/{ENTRIES}?domain=tlc59xxx")
            await page.locator("home-assistant").evaluate(
                "(app, path) => app.hass.callApi('DELETE', path)",
                f"{ENTRIES}/{entry['entry_id']}",
            )


async def light_up(instance, entity_id, expected, **data):
    await instance.wait_for(entity_id, "off")
    await instance.call("light.turn_on", entity_id, **data)
    await instance.wait_for_outputs(CHIP, lambda outputs: outputs == expected)


async def staircase(dialog, instance):
    await dialog.page.get_by_role("button", name="Add group").click()
    await dialog.type("Name", "Stairs")
    await dialog.add_to("Whole chips", "OUT15 → OUT0")
    await dialog.press("Submit")
    await dialog.finish()
    await light_up(instance, "light.stairs", [1] * 16)


async def five_rgb_lamps(dialog, instance):
    await dialog.page.get_by_role("button", name="Add light").click()
    await dialog.type("Name", "Shelf")
    await dialog.open_list("Type")
    await dialog.pick("RGB")
    await dialog.type("Number of lamps", "5", "spinbutton")
    await dialog.press("Next")
    await expect(dialog.root).to_contain_text(f"Shelf 5: {CHIP} OUT12 = R")
    await dialog.press("Submit")
    await dialog.finish()
    green = [n == 13 for n in range(16)]
    await light_up(instance, "light.shelf_5", green, rgb_color=[0, 255, 0])


async def reef_lamp(dialog, instance):
    await dialog.page.get_by_role("button", name="Reconfigure chip").click()
    await (dialog.root.get_by_text("Current", exact=True)).click()
    await dialog.type("R_EXT", "1k2")
    await dialog.type("Highest current", "12,5")
    await dialog.press("Submit")
    await dialog.finish()

    await dialog.page.get_by_role("button", name="Add light").click()
    await dialog.type("Name", "Reef")
    await dialog.type("Number of lamps", "6", "spinbutton")
    await dialog.press("Next")
    await dialog.type("Outputs for each colour", "2", "spinbutton")
    await dialog.toggle("keeps their mix")
    await dialog.press("Submit")
    await expect(dialog.root).to_contain_text(f"Reef 6: {CHIP} OUT10, OUT11")
    await dialog.press("Submit")
    await dialog.finish()
    await light_up(instance, "light.reef", [1] * 12 + [0] * 4)
    current = await instance.get("/api/states/number.tlc59116_0x60_output_current")
    assert 11 < float(current["state"]) <= 12.5
