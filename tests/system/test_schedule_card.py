"""An aquarium keeper's way from no schedule to a day that runs, by clicking."""

from datetime import UTC, datetime
import json
import re

from playwright.async_api import expect
import pytest

from ..common import lamp
from ..project import ROOT
from ..schedule.tank import SWITCH, fixture, pca, pins
from .browser import Dialog, open_browser, send, touch
from .instance import (
    copy_as_hacs_does,
    free_port,
    home_assistant_python,
    run,
    start_seeded,
)
from scripts.seed import config_entry

pytestmark = [pytest.mark.system, pytest.mark.timeout(900)]

CHIP = "PCA9685 0x40"
# Each part of the day is steady for hours, so the minute of the test does not matter.
TABLE = """My reef
Time;Red;Green;Blue;White;Moonlight
1:00 AM;0;0;0;0;0,5%
4:00 AM;0;0;0;0;0,5%
6:00 AM;0;0;20%;0;0
9:00 AM;0;0;20%;0;0
11:00 AM;10;15;80%;40;0
3:00 PM;10;15;80%;40;0
7:00 PM;0
"""
NIGHT, DAWN, NOON = [0, 0, 0, 0, 0.5], [0, 0, 20, 0, 0], [10, 15, 80, 40, 0]


def seed_bus(python, folder):
    port = free_port()
    copy_as_hacs_does(folder)
    run(python, "-P", ROOT / "scripts" / "seed.py", folder, str(port))
    parts = [pca(), fixture(), lamp("Moonlight", "dimmer", white=pins(4))]
    data = {"transport": "i2c", "simulated": True}
    path = folder / ".storage" / "core.config_entries"
    stored = json.loads(path.read_text())
    entry = config_entry("bus", "tlc59xxx", "Bus", data=data, subentries=parts)
    stored["data"]["entries"].append(entry)
    path.write_text(json.dumps(stored))
    return port


@pytest.mark.parametrize("version", ["lowest", "newest"])
async def test_a_day_is_drawn_and_runs(version, tmp_path):
    python = home_assistant_python(version)
    port = seed_bus(python, tmp_path)
    async with (
        start_seeded(python, tmp_path, port) as instance,
        open_browser(instance.url) as page,
    ):
        await add_schedule(page, instance)
        card = await open_card(page)
        await card.get_by_role("button", name="Edit").click()
        await paste_the_table(card)
        await scroll_over_the_graph(page, card)
        await drag_a_point(page, card)
        await preview(card, instance)
        await card.get_by_role("button", name="Save").click()
        await card.get_by_label("Run Reef").click()
        for hour, percents in ((2, NIGHT), (7, DAWN), (12, NOON)):
            await move_the_home_to(page, hour)
            await shows(instance, percents)
        await edit_at_the_same_time(page, card, instance)

    async with start_seeded(python, tmp_path, port) as instance:
        await shows(instance, [50] * 5)


async def shows(instance, percents):
    await instance.wait_for_outputs(
        CHIP,
        lambda o: [100 * level for level in o[:5]] == pytest.approx(percents, abs=0.02),
    )


async def move_the_home_to(page, hour):
    """Choose the time zone in which it is now this hour."""
    ahead = (hour - datetime.now(UTC).hour + 12) % 24 - 12
    await send(page, type="config/core/update", time_zone=f"Etc/GMT{-ahead:+}")


async def add_schedule(page, instance):
    dialog = Dialog(page)
    await dialog.begin("Add schedule")
    await dialog.type("Name", "Reef")
    for name in ("Fixture", "Moonlight"):
        adder = re.compile("Select an entity|Add entity")
        await dialog.root.locator("ha-picker-field, ha-button", has_text=adder).click()
        await dialog.pick(name)
    await dialog.press("Submit")
    await instance.wait_for(SWITCH, "off")


async def open_card(page):
    await send(
        page, type="lovelace/dashboards/create", url_path="my-reef", title="Reef"
    )
    cards = [{"type": "custom:tlc59xxx-schedule-card", "entity": SWITCH}]
    config = {"views": [{"cards": cards}]}
    await send(page, type="lovelace/config/save", url_path="my-reef", config=config)
    await page.goto("/my-reef")
    return page.locator("tlc59xxx-schedule-card")


async def paste_the_table(card):
    await card.get_by_role("button", name="More").click()
    await card.get_by_text("Copy or paste the table").click()
    table = card.get_by_role("textbox", name="Table")
    await table.fill(TABLE.replace("80%", "800%"))
    await card.get_by_role("button", name="Use table").click()
    await expect(card.get_by_role("alert")).to_contain_text("Row 7")
    await table.fill(TABLE)
    await card.get_by_role("button", name="Use table").click()
    await expect(table).to_have_count(0)
    await card.get_by_role("button", name="Blue", exact=True).click()


async def middle_of(handle):
    box = await handle.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


async def scroll_over_the_graph(page, card):
    handle = card.get_by_role("slider", name="Blue, point 4")
    x, y = await middle_of(handle)
    devtools = await page.context.new_cdp_session(page)
    await touch(devtools, [(x, y - up) for up in range(0, 60, 5)])
    await expect(handle).to_have_attribute(
        "aria-valuetext", re.compile(r"^20% at 9:00")
    )


async def drag_a_point(page, card):
    handle = card.get_by_role("slider", name="Blue, point 7")
    x, y = await middle_of(handle)
    await page.mouse.move(x, y)
    await page.mouse.down()
    await page.mouse.move(x + 20, y - 60, steps=5)
    await page.mouse.up()
    dragged = re.compile(r"^[1-9].*% at 8:")
    await expect(handle).to_have_attribute("aria-valuetext", dragged)
    await card.get_by_role("button", name="Undo").click()
    await expect(handle).to_have_attribute("aria-valuetext", re.compile("^0% at 7:00"))
    await card.get_by_role("button", name="Redo").click()
    await expect(handle).to_have_attribute("aria-valuetext", dragged)


async def preview(card, instance):
    assert not any(await instance.outputs(CHIP))
    await card.get_by_role("button", name="On the lamps").click()
    await card.get_by_role("button", name="Play the day").click()
    for percents in (DAWN, NOON):
        await shows(instance, percents)
    assert (await instance.states())["light.fixture"] == "off"
    await card.get_by_role("button", name="On the lamps").click()
    await shows(instance, [0] * 5)
    await card.get_by_role("button", name="Pause").click()


async def edit_at_the_same_time(page, card, instance):
    await card.get_by_role("button", name="Edit").click()
    await card.get_by_role("textbox", name="Red in percent").fill("33")
    table = "12:00 50"
    await instance.call("tlc59xxx.set_program", SWITCH, program="Default", table=table)
    await expect(card).to_contain_text("Somebody else has changed Default.")
    await card.get_by_role("button", name="Save").click()
    await expect(card.get_by_role("dialog")).to_contain_text("Save your version?")
    await page.keyboard.press("Escape")
    await shows(instance, [50] * 5)
