"""Take the manual's screenshots. Argument: the folder to write them to.

The forms are those of a real bus, on the tests' fake Raspberry Pi. The schedule card
is the demo's.
"""

import asyncio
from io import BytesIO
import os
from pathlib import Path
import sys
from tempfile import TemporaryDirectory

from PIL import Image
from playwright.async_api import Locator, Page, expect

from tests.system.browser import Dialog, open_browser, send
from tests.system.instance import free_port, home_assistant_python, start
from tests.system.pi_instance import start_on_pi

SCRIPTS = Path(__file__).parent
SETTLE_SECONDS = 2
"""For the icons, which load late, and for a dialog's opening."""


async def _save(page: Page, subject: Locator, path: Path) -> None:
    """Write a picture of one element, with neither the pointer nor a cursor on it."""
    await page.mouse.move(0, 0)
    await asyncio.sleep(SETTLE_SECONDS)
    shot = await subject.screenshot(animations="disabled")
    Image.open(BytesIO(shot)).convert("RGB").save(path, optimize=True)
    print(f"Wrote {path}")


async def _save_form(dialog: Dialog, path: Path) -> None:
    await _save(dialog.page, dialog.root.locator("dialog").first, path)


async def _choose_chips(dialog: Dialog, images: Path) -> None:
    """Add the bus as the guide's first page does."""
    await dialog.begin("Add bus")
    items = dialog.root.locator("ha-list-item, ha-list-item-button")
    await items.filter(has_text="PCA9685").click()
    await expect(dialog.field("Adapter")).to_contain_text("/dev/i2c-1")
    await dialog.press("Submit")
    await dialog.add_to("Addresses", "0x40")
    await _save_form(dialog, images / "choose-chips.png")
    await dialog.press("Submit")
    await dialog.finish()


async def _add_light(dialog: Dialog, images: Path) -> None:
    """Begin to add the kitchen's strip."""
    await dialog.begin("Add light")
    await dialog.type("Name", "Worktop")
    await dialog.open_list("Type")
    await dialog.pick("Tunable white")
    await dialog.press("Next")
    await expect(dialog.root).to_contain_text("Which outputs is Worktop wired to?")
    await _save_form(dialog, images / "add-light.png")


async def _forms(folder: Path, images: Path) -> None:
    """Photograph the forms, on a Pi that has I²C on and one PCA9685."""
    async with (
        start_on_pi(home_assistant_python("newest"), folder) as (instance, pi),
        open_browser(instance.url) as page,
    ):
        await pi.do("edit_boot_partition", i2c_arm=True, i2c_dev=True)
        await pi.do("reboot")
        await pi.do("reboot")
        await pi.do("wire", model="pca9685", address=0x40)
        dialog = Dialog(page)
        await _choose_chips(dialog, images)
        await _add_light(dialog, images)


async def _schedule_card(folder: Path, images: Path) -> None:
    """Photograph the demo's schedule, alone on its dashboard."""
    os.environ["DEMO_FOLDER"], port = str(folder), free_port()
    async with (
        start((SCRIPTS / "demo", str(port)), folder, port) as instance,
        open_browser(instance.url) as page,
    ):
        await page.emulate_media(color_scheme="dark")
        await page.goto("/")
        card = page.locator("tlc59xxx-schedule-card")
        await expect(card).to_contain_text("Moonlight")
        cards = [
            {"type": "custom:tlc59xxx-schedule-card", "entity": "switch.reef_schedule"}
        ]
        view = {"type": "sections", "sections": [{"type": "grid", "cards": cards}]}
        await send(
            page,
            type="lovelace/config/save",
            url_path="led-demo",
            config={"views": [view]},
        )
        await page.reload()
        await expect(card).to_contain_text("Moonlight")
        await _save(page, card, images / "schedule-card.png")


if __name__ == "__main__":
    for take in (_schedule_card, _forms):
        with TemporaryDirectory() as scratch:
            asyncio.run(take(Path(scratch), Path(sys.argv[1])))
