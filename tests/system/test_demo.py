"""The demo, as the README starts it."""

import re
import subprocess

from playwright.async_api import expect
import psutil
import pytest

from ..project import ROOT
from .browser import open_browser, send, slide
from .instance import eventually, free_port, start

pytestmark = [pytest.mark.system, pytest.mark.timeout(900)]

DEMO = ROOT / "scripts" / "demo"


async def test_its_dashboard_works(tmp_path, monkeypatch):
    monkeypatch.setenv("DEMO_FOLDER", str(tmp_path))
    port, printed = free_port(), tmp_path / "printed"

    async def address_is_last():
        return printed.read_text().endswith(f"http://127.0.0.1:{port}/led-demo\n")

    with printed.open("w") as output:
        async with (
            start((DEMO, str(port)), tmp_path, port, output) as instance,
            open_browser(instance.url) as page,
        ):
            await eventually(address_is_last)
            await page.goto("/")
            broken_cards = page.locator("hui-warning, hui-error-card")
            for step in STEPS:
                await step(page, instance)
                await expect(broken_cards).to_have_count(0)
            await restart(page, instance)
    assert await address_is_last()
    for log in ("home-assistant.log.1", "home-assistant.log"):
        assert " ERROR " not in (tmp_path / log).read_text()


async def opens_lit(page, instance):
    # The aquarium is dark in the night of new moon, which may be now.
    await instance.call("select.select_option", "select.reef_program", option="Photo")
    await expect(page.locator("tlc59xxx-schedule-card .channel")).to_have_count(6)
    for chip in ("TLC59116 0x60", "TLC59116F 0x61", "PCA9685 0x40"):
        await instance.wait_for_outputs(chip, any)
    await expect(page.locator("tlc59xxx-card .room > *")).to_have_count(4)
    await expect(page.locator("tlc59xxx-card .note")).to_have_count(0)
    await expect(page.locator("hui-tile-card", has_text="LEDs")).to_contain_text("OK")
    await expect(page.get_by_text("Unknown")).to_have_count(0)


async def walk_up(page, instance):
    await page.get_by_role("button", name="Walk up").click()
    await instance.wait_for_outputs("TLC59116 0x60", lambda o: o[4:] == [1] * 12)
    await page.get_by_role("button", name="Leave").click()
    await instance.wait_for_outputs("TLC59116 0x60", lambda o: not any(o[4:]))


async def level_bar(page, instance):
    await slide(slider(page, "Level bar"), 0.55)
    await instance.wait_for_outputs(
        "TLC59116 0x60", lambda o: o[4:10] == [1] * 6 and not any(o[11:])
    )


async def alert(page, instance):
    before = await instance.outputs("TLC59116 0x60")
    await page.get_by_role("button", name="Doorbell alert").click()
    await instance.wait_for_outputs("TLC59116 0x60", lambda o: o[15] == 1)
    await instance.wait_for_outputs("TLC59116 0x60", lambda o: o[4:10] == before[4:10])


async def speed(page, instance):
    async def is_faster():
        return float((await instance.states())["number.shelves_effect_speed"]) > 100

    box = page.locator("hui-number-entity-row", has_text="Speed").get_by_role(
        "spinbutton"
    )
    await box.fill("300")
    await box.press("Enter")
    await eventually(is_faster)


def slider(page, name):
    return page.locator("hui-tile-card", has_text=name).get_by_role("slider")


async def has_the_blueprints_and_a_sun(page, instance):
    listed = await send(page, type="blueprint/list", domain="automation")
    folder = ROOT / "blueprints" / "automation"
    for path in folder.rglob("*.yaml"):
        assert "metadata" in listed[str(path.relative_to(folder))]
    assert (await instance.states())["sun.sun"].endswith("_horizon")


async def has_things_to_try_blueprints_with(page, instance):
    await instance.call("input_boolean.turn_on", "input_boolean.somebody_upstairs")
    await instance.wait_for("binary_sensor.stairs_top_motion", "on")
    await instance.wait_for("binary_sensor.wall_button", "off")


async def listens_on_loopback_only(page, instance):
    sockets = psutil.Process(instance.pid).net_connections()
    assert {socket.laddr.ip for socket in sockets} == {"127.0.0.1"}


async def mend_the_led_while_the_chip_is_away(page, instance):
    fault = "binary_sensor.tlc59116_0x60_led_fault"
    loose = "switch.tlc59116_0x60_simulate_loose_wire"
    await instance.call("switch.turn_on", loose)
    await instance.wait_for(fault, "unavailable")
    broken = "select.tlc59116_0x60_simulate_open_led"
    await instance.call("select.select_option", broken, option="none")
    await instance.call("switch.turn_off", loose)
    await instance.wait_for(fault, "off")


async def supply(page, instance):
    line = page.get_by_role("button", name="Shelf supply")
    await page.get_by_role("button", name="All white").click()
    await expect(line).to_have_text(re.compile(r"Limiting3[56]\.\d of 36\.0 W"))
    await page.get_by_role("button", name="Toggle Shelves").click()
    await expect(line).to_have_text("Shelf supply0.0 of 36.0 W")
    await instance.wait_for("input_boolean.shelf_plug", "off")
    await page.get_by_role("button", name="Rainbow").click()
    await instance.wait_for("input_boolean.shelf_plug", "on")
    await instance.wait_for_outputs("TLC59116F 0x61", any)


async def break_an_led(page, instance):
    await page.locator("ha-picker-field", has_text="Break an LED").click()
    await page.get_by_role("menuitem", name="OUT7").click()
    await expect(page.get_by_text("Failed LED: TLC59116 0x60 OUT7")).to_have_count(2)


async def cut_the_power(page, instance):
    instance.expected_warnings.append("TLC59116 0x60 is unavailable")
    note = page.get_by_text("No answer from TLC59116 0x60")
    row = page.locator("hui-script-entity-row", has_text="Cut the power")
    await row.get_by_role("button", name="Press").click()
    await expect(note).to_have_count(2)
    await expect(note).to_have_count(0)
    await instance.wait_for_outputs("TLC59116 0x60", any)


async def switch_the_chain(page, instance):
    await page.get_by_role("tab", name="TLC59281 chain").click()
    chip = page.get_by_role("group", name="TLC59281 #3")
    await chip.get_by_role("switch", name="OUT15").click()
    await instance.wait_for_outputs("TLC59281 #3", lambda o: o == [0] * 15 + [1])


async def restart(page, instance):
    # No answer is awaited, as the connection may close first.
    await page.locator("home-assistant").evaluate(
        "(app, message) => app.hass.connection.sendMessage(message)",
        {"type": "call_service", "domain": "homeassistant", "service": "restart"},
    )
    note = page.locator("tlc59xxx-card .note")
    await expect(note).to_contain_text("Waiting for")
    await expect(note).to_have_count(0)
    await eventually(instance.is_running, 120)
    await instance.wait_for("switch.reef_schedule", "on")


STEPS = (
    opens_lit,
    has_the_blueprints_and_a_sun,
    has_things_to_try_blueprints_with,
    listens_on_loopback_only,
    walk_up,
    level_bar,
    alert,
    speed,
    supply,
    cut_the_power,
    break_an_led,
    mend_the_led_while_the_chip_is_away,
    switch_the_chain,
)


@pytest.mark.parametrize("port", ["http", "0", "70000"])
def test_it_refuses_what_is_no_port(port):
    done = subprocess.run((DEMO, port), capture_output=True, text=True, check=False)
    assert (done.returncode, done.stdout) == (2, "")
    assert f"{port} is not a port" in done.stderr
