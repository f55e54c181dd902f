"""The card in Chromium, on the demo's lights."""

import asyncio
from contextlib import AsyncExitStack, suppress
from itertools import groupby, pairwise
import json
import re

from playwright.async_api import Error as PlaywrightError, expect
import pytest

from ..common import MASTER, cie, out
from ..project import ROOT
from .browser import open_browser
from .card_page import CARD, PATH, CardPage
from .instance import (
    copy_as_hacs_does,
    eventually,
    free_port,
    home_assistant_python,
    run,
    start_seeded,
)
from custom_components.tlc59xxx.card.files import RESOURCE_URL

pytestmark = [pytest.mark.system, pytest.mark.timeout(900)]

CHIP = "TLC59116 0x60"
STAIRS = "light.staircase"
CHAIN = "light.demo_chain_master"
SHELVES = "light.shelves"
STEPS = 12
MARKUP = "<img src=x onerror=\"throw 'run'\"> & <b>co</b>"


@pytest.mark.parametrize("version", ["lowest", "newest"])
async def test_card(version, tmp_path):
    python, port = home_assistant_python(version), free_port()
    run(python, "-m", "scripts.seed_demo", tmp_path, str(port), cwd=ROOT)
    (tmp_path / "automations.yaml").write_text("[]")
    async with AsyncExitStack() as first_run:
        instance = await first_run.enter_async_context(
            start_seeded(python, tmp_path, port)
        )
        async with open_browser(instance.url) as page:
            card = CardPage(page, instance)
            await card.open()
            for is_cached in (False, True):
                await add_from_the_picker(card, is_cached)
                await see_a_sequence(card)
                await dim_by_dragging(card)
            # These depend on the card alone, so each runs on one version.
            for check in CHECKS[version]:
                await check(card)
            assert not card.errors

            if version == "newest":
                await card.show(1, entity=out(4))
                await instance.call("light.turn_on", out(4), brightness=255)
                await first_run.aclose()
                await expect(card.notes).to_contain_text("Waiting for")
                async with start_seeded(python, tmp_path, port) as restarted:
                    await restarted.call("light.turn_on", out(4), brightness=102)
                    await card.wait_for([pytest.approx(0.4, abs=0.01)])
                    await expect(card.notes).to_be_empty()


# Home Assistant sets up `debugpy` after the frontend and before other integrations.
# This stand-in holds it there, serving dashboards but without our integration.
SLOW_START = """
import asyncio, os
from homeassistant.helpers import config_validation as cv
CONFIG_SCHEMA = cv.empty_config_schema("debugpy")
async def async_setup(hass, config):
    while os.path.exists(hass.config.path("hold")):
        await asyncio.sleep(0.1)
    return True
"""


@pytest.mark.parametrize("resources", ["storage", "yaml"])
@pytest.mark.parametrize("version", ["lowest", "newest"])
async def test_dashboard_that_loads_while_home_assistant_starts(
    version, resources, tmp_path
):
    python, port = home_assistant_python(version), free_port()
    run(python, "-m", "scripts.seed_demo", tmp_path, str(port), cwd=ROOT)
    (tmp_path / "custom_components").unlink()
    copy_as_hacs_does(tmp_path)
    slow = tmp_path / "custom_components" / "debugpy"
    slow.mkdir()
    (slow / "__init__.py").write_text(SLOW_START)
    manifest = {"domain": "debugpy", "name": "Slow start", "version": "1.0.0"}
    (slow / "manifest.json").write_text(json.dumps(manifest))

    view = {"cards": [{"type": CARD, "entity": STAIRS}]}
    (tmp_path / "cards.yaml").write_text(json.dumps({"views": [view]}))
    dashboard = {"mode": "yaml", "title": "Cards", "filename": "cards.yaml"}
    lovelace = {"dashboards": {PATH: dashboard}, "resource_mode": resources}
    if resources == "yaml":
        lovelace["resources"] = [{"type": "module", "url": RESOURCE_URL}]
    with (tmp_path / "configuration.yaml").open("a") as configuration:
        configuration.write(f"debugpy:\nlovelace: {json.dumps(lovelace)}\n")
    if resources == "storage":
        async with start_seeded(python, tmp_path, port):
            pass  # The first run stores the resource.

    async def open_early(page):
        async def has_opened():
            with suppress(PlaywrightError):
                return (await page.goto(f"/{PATH}")).ok

        await eventually(has_opened, 120)
        await expect(page.locator("hui-error-card")).to_be_visible()
        (tmp_path / "hold").unlink()

    (tmp_path / "hold").touch()
    async with open_browser(f"http://127.0.0.1:{port}") as page:
        opening = asyncio.create_task(open_early(page))
        async with start_seeded(python, tmp_path, port):
            await opening
            await expect(page.locator("tlc59xxx-card .lamp")).to_have_count(STEPS)


async def add_from_the_picker(card, is_cached):
    page = card.page
    await card.instance.call("switch.turn_off", "switch.reef_schedule")
    await card.instance.call("light.turn_off", [STAIRS, "light.tank"])
    await card.save()
    if not is_cached:
        await card.devtools.send("Network.clearBrowserCache")
    await page.goto(f"/{PATH}?edit=1")
    await page.get_by_role("button", name="Add card").first.click()
    sizes = await page.evaluate(
        """performance.getEntriesByType("resource")
        .filter((file) => file.name.endsWith("/tlc59xxx-card.js"))
        .map((file) => file.transferSize)"""
    )
    assert (sizes[0] == 0) == is_cached

    await page.get_by_role("tab", name="By card").click()
    picker = page.locator("hui-card-picker")
    await picker.get_by_role("textbox").or_(picker.get_by_role("searchbox")).fill("tlc")
    preview = picker.locator(".card", has_text="TLC59xxx live lights")
    await expect(preview.locator(".lamp")).to_have_count(STEPS)
    await preview.locator(".overlay").click()

    editor = page.locator("hui-dialog-edit-card")
    await editor.locator("ha-picker-field", has_text="Layout").click()
    await page.get_by_role("menuitem", name="Stairs").click()
    await expect(editor.locator(".stairs")).to_be_visible()
    await editor.get_by_role("button", name="Save").click()
    await page.get_by_role("button", name="Done").click()
    await card.wait_for([0] * STEPS)


async def see_a_sequence(card):
    await card.start_recording()
    await card.instance.call("tlc59xxx.sequence", STAIRS, brightness=255)
    await card.wait_for([1] * STEPS)
    drawings = [steps for _, steps in await card.recording()]
    assert all(steps == sorted(steps, reverse=True) for steps in drawings)
    counts = [sum(steps) for steps in drawings]
    assert counts == sorted(counts)
    assert len(set(counts)) > 4
    first, last = [await card.lamps.nth(n).bounding_box() for n in (0, -1)]
    assert first["y"] > last["y"]


async def dim_by_dragging(card):
    mouse = card.page.mouse
    x, y = await card.middle_of(card.lamps.first)
    await mouse.down()
    await mouse.move(x - 80, y, steps=8)
    await mouse.up()
    await card.wait_for([pytest.approx(0.5, abs=0.01)] + [1] * (STEPS - 1))
    await expect(card.lamps.first).to_have_attribute("aria-valuetext", "50%")
    outputs = await card.instance.outputs(CHIP)
    assert outputs[4] == pytest.approx(cie(128), abs=0.01)


async def tap_hold_and_keys(card):
    page = card.page
    await card.show(1, entity=out(5))
    lamp = card.card.get_by_role("slider", name="OUT5")
    await lamp.click()
    await card.wait_for([0])
    for key, brightness in (("Space", 1), ("PageDown", 0.8), ("ArrowUp", 0.85)):
        await lamp.press(key)
        await card.wait_for([pytest.approx(brightness, abs=0.01)])
        await expect(lamp).to_have_attribute("aria-valuenow", f"{brightness * 100:.0f}")

    dialog = page.locator("ha-more-info-dialog")
    for open_dialog in (lambda: lamp.click(delay=900), lambda: lamp.press("Enter")):
        await open_dialog()
        await expect(dialog.get_by_role("slider", name="Brightness")).to_be_visible()
        await dialog.get_by_role("button", name="Close").click()
        await expect(dialog.get_by_role("slider")).to_have_count(0)
    await card.wait_for([pytest.approx(0.85, abs=0.01)])


async def fingers_on_a_phone(card):
    size = card.page.viewport_size
    await card.page.set_viewport_size({"width": 340, "height": 700})
    await card.instance.call("light.turn_on", STAIRS, brightness=255)
    for layout, lamps in (("outputs", 16), ("strip", STEPS), ("stairs", STEPS)):
        await card.show(lamps, entity=STAIRS, layout=layout)
        for lamp in await card.lamps.all():
            box = await lamp.bounding_box()
            assert min(box["width"], box["height"]) >= 24
            assert 0 <= box["x"] <= 340 - box["width"]
    await card.swipe(card.lamps.nth(1), right=0, down=80)
    await card.swipe(card.lamps.first, right=-80, down=0)
    await card.wait_for([pytest.approx(0.5, abs=0.01)] + [1] * (STEPS - 1))
    top_step = await card.middle_of(card.lamps.last)
    await card.page.mouse.move(0, 0)
    await card.touch([top_step])
    await expect(card.lamps.last).to_have_attribute("aria-valuenow", "0")
    await expect(card.card.locator(".title")).to_have_text("Staircase95%")

    await card.show(48, entity=CHAIN, layout="strip", grid_options={"columns": 6})
    assert (await card.lamps.first.bounding_box())["width"] >= 24
    await card.page.set_viewport_size(size)


async def a_touch_that_scrolls_switches_nothing(card):
    size = card.page.viewport_size
    await card.page.set_viewport_size({"width": 340, "height": 400})
    await card.instance.call("light.turn_off", STAIRS)
    await card.show(STEPS, entity=STAIRS, layout="stairs", grid_options={"rows": 12})
    for right, up in ((8, 6), (12, 2), (-8, 6)):
        x, y = await card.middle_of(card.lamps.nth(7))
        top = (await card.card.bounding_box())["y"]
        card.sent.clear()
        await card.touch([(x, y), *((x + right, y - up - 12 * n) for n in range(8))])
        await asyncio.sleep(0.5)
        assert (await card.card.bounding_box())["y"] < top
        assert not any("call_service" in message for message in card.sent)
    await card.page.set_viewport_size(size)


async def the_smallest_card_keeps_lamps_beside_its_notes(card):
    size, call = card.page.viewport_size, card.instance.call
    await card.page.set_viewport_size({"width": 340, "height": 700})
    smallest = {"columns": 6, "rows": 3}
    breaker = "select.tlc59116_0x60_simulate_open_led"
    await call("light.turn_on", "light.colour_lamp", rgb_color=[0, 255, 0])
    await call("select.select_option", breaker, option="out1")
    for entity, layout, lamps in (
        (MASTER, "outputs", 16),
        (MASTER, "strip", 14),
        ("light.colour_lamp", "strip", 1),
    ):
        await card.show(lamps, entity=entity, layout=layout, grid_options=smallest)
        await expect(card.notes).to_contain_text("Failed LED")
        await eventually(card.lamps_in_view)
        whole, notes = await card.card.bounding_box(), await card.notes.bounding_box()
        assert notes["y"] + notes["height"] <= whole["y"] + whole["height"]
    await call("select.select_option", breaker, option="none")
    await expect(card.notes).to_be_empty()
    await card.page.set_viewport_size(size)


async def a_low_card_hides_nothing_without_a_sign(card):
    more = card.card.get_by_role("button", name="Scroll to")
    lowest = {"rows": 3}
    await card.show(16, entity=MASTER, grid_options=lowest)
    await card.wait_for_lamps_in_view(16)
    await expect(more).to_be_hidden()

    for layout in ("outputs", "strip", "stairs"):
        await card.show(48, entity=CHAIN, layout=layout, grid_options=lowest)
        await expect(more).to_be_visible()
        seen = set()
        while len(seen) < 48:
            in_view = await card.lamps_in_view()
            assert in_view - seen
            seen |= in_view
            await expect(more).to_have_text(f"+{48 - len(in_view)}")
            await more.click()
        assert await card.card.locator(".room").evaluate("r => r.scrollTop") == 0
    await card.show(48, entity=CHAIN)
    await card.wait_for_lamps_in_view(48)
    await expect(more).to_be_hidden()


async def a_supply_keeps_its_name_on_a_phone(card):
    size = card.page.viewport_size
    await card.page.set_viewport_size({"width": 340, "height": 700})
    await card.instance.call("light.turn_on", SHELVES, rgb_color=[255] * 3)
    supply = card.card.locator(".supply")
    for columns in (12, 6):
        await card.show(5, entity=SHELVES, grid_options={"columns": columns})
        await expect(supply).to_contain_text(re.compile("Shelf supply.*Limiting.* W"))
        for part in (supply, supply.locator(".name")):
            assert await part.evaluate("e => e.scrollWidth <= e.clientWidth")
    await card.instance.call("light.turn_off", SHELVES)
    await card.page.set_viewport_size(size)


async def outputs_of_several_chips_are_told_apart(card):
    await card.show(48, entity=CHAIN, layout="strip")
    names = [f"#{chip} OUT{number}" for chip in (1, 2, 3) for number in range(16)]
    await expect(card.lamps.locator(".name")).to_have_text(names)
    await card.show(48, entity=CHAIN)
    await card.card.get_by_role("switch", name="#2 OUT0", exact=True).hover()
    await expect(card.card.locator(".title")).to_contain_text("#2 OUT0")


async def twelve_bit_levels_are_told_apart(card):
    post, flows = card.instance.post, "/api/config/config_entries/subentries/flow"
    flow = await post(flows, handler=["demobus", "chip"])
    await post(f"{flows}/{flow['flow_id']}", model="pca9685", address="0x50", pwm={})
    lamps = [out(number, 0x50, "pca9685") for number in range(4)]
    await card.instance.wait_for(lamps[-1], "off")
    await card.show(16, entity=lamps[0], layout="outputs")
    for brightness, lamp in enumerate(lamps, 1):
        await card.instance.call("light.turn_on", lamp, brightness=brightness)
    levels = ["0.05%", "0.10%", "0.12%", "0.17%", *["0%"] * 12]
    await expect(card.lamps.locator(".level")).to_have_text(levels)
    assert all(float(drawn) for drawn in (await card.style("--brightness"))[:4])


async def numbers_follow_the_profile(card):
    async def choose(number_format):
        value = {"language": "en", "number_format": number_format}
        await card.ask(type="frontend/set_user_data", key="language", value=value)

    await card.instance.call("light.turn_on", out(8), brightness=1)
    await choose("decimal_comma")
    await card.show(16, entity=MASTER)
    await expect(card.card.get_by_role("slider", name="OUT8")).to_contain_text("0,39%")
    await card.show(5, entity=SHELVES)
    await expect(card.card.locator(".supply")).to_contain_text("of 36,0 W")
    await choose("language")
    await expect(card.card.locator(".supply")).to_contain_text("of 36.0 W")


async def colours_under_a_master(card):
    call = card.instance.call
    await card.show(1, entity="light.colour_lamp")
    await call("light.turn_on", "light.colour_lamp", rgb_color=[255, 128, 0])
    await card.wait_for([1])
    await call("light.turn_on", MASTER, brightness=128)
    await card.wait_for([pytest.approx(0.5, abs=0.01)])
    (color,) = await card.style("--rgb")
    assert [*map(int, color.split())] == pytest.approx([255, 128, 0], abs=40)
    await call("light.turn_on", MASTER, brightness=255)


async def names_are_text(card):
    await card.show(STEPS, entity=STAIRS, name=MARKUP)
    await card.ask(type="config/entity_registry/update", entity_id=out(15), name=MARKUP)
    await expect(card.lamps.last.locator(".name")).to_contain_text(MARKUP)
    await expect(card.card.locator(".title")).to_contain_text(MARKUP)
    await expect(card.card.locator("img, b")).to_have_count(0)


async def mistakes_are_named(card):
    for config, text in (
        ({}, "Choose a TLC59xxx light"),
        ({"entity": [STAIRS]}, "Choose a TLC59xxx light"),
        ({"entity": "light.Staircase"}, "light.Staircase is not an entity id."),
        ({"entity": "light._stairs"}, "light._stairs is not an entity id."),
        ({"entity": "light.nothing"}, "There is no light.nothing."),
        ({"entity": STAIRS, "layout": "ring"}, "Choose strip, stairs or outputs."),
        ({"entity": STAIRS, "color": "pink"}, 'There is no colour "pink".'),
    ):
        await card.show(0, **config)
        await expect(card.notes).to_contain_text(text)
    assert not any('"entity_id":"light._stairs"' in message for message in card.sent)

    update = {"type": "config/entity_registry/update", "entity_id": out(14)}
    await card.ask(**update, disabled_by="user")
    await card.show(1, entity=out(14))
    await expect(card.card.locator(".title")).to_contain_text("Disabled")


async def faults_and_a_reload(card):
    call = card.instance.call
    await card.show(16, entity=MASTER)
    await call("light.turn_on", "light.colour_lamp", rgb_color=[0, 255, 0])
    green = card.card.get_by_role("slider", name="OUT1, Colour lamp, green")
    await expect(green).to_contain_text("100%")
    breaker = "select.tlc59116_0x60_simulate_open_led"
    await call("select.select_option", breaker, option="out1")
    await expect(card.notes).to_have_text(
        f"Failed LED: Colour lamp, green ({CHIP} OUT1)"
    )
    await expect(green.locator(".badge")).to_be_visible()
    await card.ask(type="config/entity_registry/update", entity_id=out(3), name="Hall")
    await call("light.turn_on", out(3), brightness=255)
    await call("select.select_option", breaker, option="out3")
    await expect(card.notes).to_have_text(f"Failed LED: Hall ({CHIP} OUT3)")
    await call("select.select_option", breaker, option="none")
    await expect(card.notes).to_be_empty()

    card.instance.expected_warnings.append(f"{CHIP} is unavailable")
    await call("switch.turn_on", "switch.tlc59116_0x60_simulate_loose_wire")
    await expect(card.notes).to_have_text(f"No answer from {CHIP}")
    await expect(green).to_be_disabled()
    await card.wait_for([0] * 16)
    await call("switch.turn_off", "switch.tlc59116_0x60_simulate_loose_wire")
    await expect(green).to_contain_text("100%")

    await card.instance.post("/api/config/config_entries/entry/demobus/reload")
    await call("light.turn_on", "light.colour_lamp", brightness=128)
    await expect(green).to_contain_text("19%")
    await expect(card.notes).to_be_empty()


async def flashes_are_slow(card):
    await card.show(1, entity=out(6))
    await card.instance.call("light.turn_on", out(6), effect="strobe", brightness=255)
    # Before and after the chip takes the blink over, which ends the messages.
    async with asyncio.timeout(40):
        is_on_the_chip = False
        while not is_on_the_chip:
            acknowledged = len(card.sent)
            drawings = await card.record(3)
            is_on_the_chip = len(card.sent) == acknowledged
            edges = [next(same)[0] for _, same in groupby(drawings, lambda d: d[1])][1:]
            assert len(edges) > 2
            assert all(b - a > 1 for a, b in zip(edges, edges[7:], strict=False))


async def only_whole_pictures_are_drawn(card):
    call = card.instance.call
    await card.show(STEPS, entity=STAIRS)
    await call("number.set_value", "number.staircase_effect_speed", value=1000)
    for motion, seconds in (("no-preference", 2), ("reduce", 1)):
        await card.page.emulate_media(reduced_motion=motion)
        card.frames.clear()
        await call("light.turn_on", STAIRS, effect="off", brightness=254)
        await call("light.turn_on", STAIRS, brightness=255)
        await card.wait_for([1] * STEPS)
        await card.start_recording()
        for effect in ("alternate", "strobe", "chase"):
            await call("light.turn_on", STAIRS, effect=effect)
            await asyncio.sleep(seconds)
        drawings = await card.recording()
        shown = {tuple(map(bool, levels)) for levels in card.frames}
        drawn = {tuple(map(bool, lamps)) for _, lamps in drawings}
        assert drawn <= shown
        assert len(drawn) > 4 if motion == "no-preference" else len(drawn) == 1
        for step in range(STEPS):
            runs = groupby(drawings, lambda drawing: drawing[1][step] > 0.5)  # noqa: B023
            edges = [next(run)[0] for _, run in runs][1:]
            assert all(b - a > 1 for a, b in zip(edges, edges[7:], strict=False))
    await call("light.turn_off", STAIRS)
    await card.wait_for([0] * STEPS)
    await card.page.emulate_media(reduced_motion="no-preference")


async def reduced_motion_stills_effects_but_not_dimming(card):
    await card.page.emulate_media(reduced_motion="reduce")
    await card.show(1, entity=out(6))
    await card.instance.call("light.turn_on", out(6), effect="blink_fast")
    await card.wait_for([1])
    drawings = await card.record(2)
    assert all(a[1] == b[1] for a, b in pairwise(drawings))

    await card.instance.call("light.turn_on", out(6), effect="off")
    await card.start_recording()
    await card.instance.call("light.turn_on", out(6), brightness=51, transition=3)
    await card.wait_for([pytest.approx(0.2, abs=0.02)])
    assert any(0.3 < drawn < 0.8 for _, (drawn,) in await card.recording())
    await card.instance.call("light.turn_off", out(6))
    await card.wait_for([0])

    # A lamp that is off shows the first of these flashes, and is then held lit.
    await card.start_recording()
    await card.instance.call("light.turn_off", out(6), flash="long")
    await asyncio.sleep(4)
    drawn = [same for same, _ in groupby(lamp for _, (lamp,) in await card.recording())]
    assert [bool(brightness) for brightness in drawn] == [False, True, False, True]
    await card.wait_for([0])
    await card.page.emulate_media(reduced_motion="no-preference")


async def a_hidden_tab_does_not_watch(card):
    async def hide(hidden, command):
        card.sent.clear()
        await card.page.evaluate(
            """(value) => {
              Object.defineProperty(document, "hidden", { value, configurable: true });
              document.dispatchEvent(new Event("visibilitychange"));
            }""",
            hidden,
        )

        async def was_sent():
            return any(command in message for message in card.sent)

        await eventually(was_sent)

    await card.instance.call("light.turn_off", out(7))
    await card.show(1, entity=out(7))
    await hide(True, "unsubscribe_events")
    await card.instance.call("light.turn_on", out(7), brightness=255)
    assert {drawn for _, (drawn,) in await card.record(0.5)} == {0}
    await hide(False, "tlc59xxx/subscribe")
    await card.wait_for([1])


CHECKS = {
    "lowest": (
        tap_hold_and_keys,
        colours_under_a_master,
        flashes_are_slow,
        only_whole_pictures_are_drawn,
        reduced_motion_stills_effects_but_not_dimming,
        a_hidden_tab_does_not_watch,
        twelve_bit_levels_are_told_apart,
    ),
    "newest": (
        fingers_on_a_phone,
        a_touch_that_scrolls_switches_nothing,
        the_smallest_card_keeps_lamps_beside_its_notes,
        a_low_card_hides_nothing_without_a_sign,
        a_supply_keeps_its_name_on_a_phone,
        outputs_of_several_chips_are_told_apart,
        numbers_follow_the_profile,
        names_are_text,
        faults_and_a_reload,
        mistakes_are_named,
    ),
}
