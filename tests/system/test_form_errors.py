"""An error in a section is in view after Submit, however small the screen."""

from playwright.async_api import expect
import pytest

from .browser import Dialog, open_browser
from .instance import copy_as_hacs_does, home_assistant_python, start_empty

pytestmark = [pytest.mark.system, pytest.mark.timeout(900)]

SCREENS = {"laptop": (1366, 650), "phone": (375, 667)}


async def chip(dialog):
    await dialog.begin("Reconfigure chip")


async def light(dialog, count="1"):
    await dialog.begin("Add light")
    await dialog.type("Name", "Spot")
    await type_into(dialog, "count", count)
    await dialog.press("Next")


async def series(dialog):
    await light(dialog, "3")


async def group(dialog):
    await dialog.begin("Add group")
    await dialog.type("Name", "Row")


MISTAKES = [
    (chip, {"led_current": "much"}, "is not a number"),
    (chip, {"lowest_level": "60", "highest_level": "50"}, "must be below"),
    (chip, {"max_current": "5"}, "Fill in R_EXT"),
    (chip, {"gamma": "9", "r_ext": "1k"}, "9 (0.2 – 5)"),
    (light, {"default_transition": "-1"}, "outside the range"),
    (light, {"led_current": "much"}, "is not a number"),
    (series, {"lowest_level": "60", "highest_level": "50"}, "must be below"),
    (group, {"realtime_port": "70000"}, "70000 (1 – 65535)"),
    (group, {"realtime_timeout": "-1"}, "outside the range"),
]


async def type_into(dialog, name, text):
    """Type into the field that has this key."""
    fields = dialog.root.locator("ha-selector")
    names = await fields.evaluate_all("fields => fields.map((field) => field.name)")
    box = fields.nth(names.index(name)).locator("input")
    await box.click()
    await box.fill(text)


async def fill_in(dialog, values):
    """Open every section, and type into the fields, which scrolls to them."""
    headings = dialog.root.locator("ha-form-expandable [role=heading]")
    await headings.first.wait_for()
    for heading in await headings.all():
        await heading.click()
    for name, text in values.items():
        await type_into(dialog, name, text)


@pytest.mark.parametrize("screen", SCREENS)
@pytest.mark.parametrize("version", ["lowest", "newest"])
async def test_an_error_in_a_section_is_in_view(version, screen, tmp_path):
    copy_as_hacs_does(tmp_path)
    async with (
        start_empty(home_assistant_python(version), tmp_path) as instance,
        open_browser(instance.url) as page,
    ):
        dialog = Dialog(page)
        await dialog.add_simulated_bus()
        for begin, values, text in MISTAKES:
            await page.set_viewport_size({"width": 1500, "height": 1100})
            await begin(dialog)
            width, height = SCREENS[screen]
            await page.set_viewport_size({"width": width, "height": height})
            await fill_in(dialog, values)
            await dialog.press("Submit")
            error = dialog.root.locator("ha-alert", has_text=text)
            await error.wait_for()
            await expect(error, text).to_be_in_viewport(ratio=0.9, timeout=5000)
