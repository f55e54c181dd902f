"""A new user's way through the real-bus forms, from a bus that is off to a report."""

import re

from playwright.async_api import expect
import pytest

from ..common import out
from .browser import Dialog, open_browser, send
from .instance import eventually, home_assistant_python
from .pi_instance import start_on_pi

pytestmark = [pytest.mark.system, pytest.mark.timeout(900)]


@pytest.mark.parametrize("version", ["lowest", "newest"])
async def test_first_light(version, tmp_path):
    async with (
        start_on_pi(home_assistant_python(version), tmp_path) as (instance, pi),
        open_browser(instance.url) as page,
    ):
        await page.set_viewport_size({"width": 1366, "height": 650})
        dialog = Dialog(page)

        async def diagnosis(words, section):
            """Expect words in view with their link, and keep a picture of them."""
            await expect(dialog.root.get_by_text(words)).to_be_in_viewport()
            link = dialog.root.get_by_role("link", name="Help with setting up")
            await expect(link).to_have_attribute("href", re.compile(f"#{section}$"))
            await page.screenshot(
                path=tmp_path / f"{section}.png", animations="disabled"
            )

        await dialog.begin("Add bus")
        items = dialog.root.locator("ha-list-item, ha-list-item-button")
        await items.filter(has_text="PCA9685").click()
        await enable_the_bus(dialog, pi, diagnosis)
        await wire_the_chip(dialog, pi, diagnosis)
        await light_a_lamp(instance, pi)
        await check_the_hardware(page, pi)
        await page.screenshot(path=tmp_path / "report.png", animations="disabled")


async def enable_the_bus(dialog, pi, diagnosis):
    async def reboot(**boot_partition):
        await pi.do("edit_boot_partition", **boot_partition)
        await pi.do("reboot")
        await dialog.press("Submit")

    await diagnosis("I²C is off on this host", "the-bus-is-off")
    await reboot(i2c_arm=True, i2c_dev=True)
    await diagnosis("reboot once more", "i2c-dev-is-missing")
    await reboot(i2c_arm=False)
    await diagnosis("The header's bus is off", "only-other-buses-are-listed")
    await reboot(i2c_arm=True)
    await expect(dialog.field("Adapter")).to_contain_text("/dev/i2c-1")
    await dialog.press("Submit")


async def wire_the_chip(dialog, pi, diagnosis):
    await diagnosis("No chip answers", "nothing-answers")
    await pi.do("wire", model="pca9685", address=0x40)
    await pi.do("hold_low", line="SDA")
    await dialog.press("Submit")
    await diagnosis("SDA or SCL is held low", "a-line-is-held-low")
    await pi.do("hold_low")
    await dialog.press("Submit")
    await expect(dialog.root).to_contain_text("Addresses that answered: 0x40")
    await expect(dialog.field("Model")).to_contain_text("PCA9685")
    await dialog.add_to("Addresses", "0x40")
    await dialog.press("Submit")
    await dialog.finish()


async def light_a_lamp(instance, pi):
    lamp = out(0, 0x40, "pca9685")
    await instance.wait_for(lamp, "off")
    assert not any((await pi.do("look"))["0x40"])
    await instance.call("light.turn_on", lamp)

    async def is_lit():
        return (await pi.do("look"))["0x40"] == [1] + [0] * 15

    await eventually(is_lit)


async def check_the_hardware(page, pi):
    before = await pi.do("look")
    devices = await send(page, type="config/device_registry/list")
    (bus,) = (device for device in devices if device["name"] == "I²C bus 1")
    await page.goto(f"/config/devices/device/{bus['id']}")
    row = page.locator("hui-button-entity-row", has_text="Check hardware")
    await row.get_by_role("button", name="Press").click()
    await page.get_by_role("button", name="Notifications").click()
    notification = page.locator("persistent-notification-item")
    await expect(notification).to_contain_text("Hardware check passed: I²C bus 1")
    await expect(notification.locator("pre")).to_contain_text("wrap_around")
    assert await pi.do("look") == before
