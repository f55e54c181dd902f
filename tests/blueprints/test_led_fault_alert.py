"""The LED fault alert, with a colour lamp on OUT0 to OUT2 of the first of two chips."""

import pytest
from pytest_homeassistant_custom_component.common import async_mock_service

from homeassistant.helpers import entity_registry as er
from homeassistant.setup import async_setup_component

from ..common import chip, fault, lamp, out, rgb, wires
from .home import AUTOMATION

FIRST = "binary_sensor.tlc59116_0x60_led_fault"
SECOND = "binary_sensor.tlc59116_0x61_led_fault"
SHELF, PORCH = "binary_sensor.shelf_led_fault", "binary_sensor.porch_led_fault"
OUT4 = "TLC59116 0x60 has a failed LED on OUT4."


@pytest.fixture(autouse=True)
async def chips(home):
    await home.start(
        chip(), chip(0x61), rgb("Shelf"), lamp("Porch", "dimmer", white=wires(9))
    )


@pytest.fixture
def sent(home):
    """Return a function that gives the messages sent so far."""
    calls = async_mock_service(home.hass, "notify", "send_message")
    return lambda: [call.data["message"] for call in calls]


async def automate(home, *sensors, **inputs):
    await home.automate(
        "led_fault_alert",
        sensors=[*sensors] or [FIRST, SECOND],
        notify=["notify.phone"],
        **inputs,
    )


async def find(home, *open_leds):
    home.chip.open_leds = {*open_leds}
    await home.call("automation.trigger", AUTOMATION)
    await home.clock.settle()


@pytest.mark.parametrize("nightly_test", [True, False])
async def test_nightly_test(home, sent, nightly_test):
    home.set_time("03:29:50")
    home.chip.open_leds = {4}
    await automate(home, nightly_test=nightly_test)
    levels = home.record(5)
    await home.wait(9)
    assert not any(levels)
    await home.wait(2)
    assert any(levels) == nightly_test
    assert home.notifications == sent() == [OUT4] * nightly_test
    assert not any(home.outputs)


async def test_fault_in_a_lit_lamp_is_told_at_once(home, sent):
    told = async_mock_service(home.hass, "test", "tell")
    tell = {"action": "test.tell", "data": {"text": "{{ message }}"}}
    await automate(home, fault_actions=[tell])
    await home.on(out(4))
    home.chip.open_leds = {4}
    await home.wait(12)
    assert (
        home.notifications == sent() == [call.data["text"] for call in told] == [OUT4]
    )


async def test_each_fault_is_sent_once_and_shown_until_it_is_mended(home, sent):
    await automate(home)
    await find(home, 4)
    await find(home, 4)
    await find(home, 4, 6)
    assert home.notifications == ["TLC59116 0x60 has a failed LED on OUT4, OUT6."]
    await find(home, 4)
    assert home.notifications == [OUT4]
    await find(home)
    assert home.notifications == []
    assert sent() == [OUT4, "TLC59116 0x60 has a failed LED on OUT6."]


async def test_chip_that_is_away(home, sent):
    await automate(home)
    await find(home, 4)
    home.chip.plugged = False
    await home.wait(20)
    assert home.notifications == [OUT4]

    home.bus.chips[0x61].open_leds = {7}
    await find(home, 4)
    home.chip.plugged = True
    await home.wait(20)
    other = "TLC59116 0x61 has a failed LED on OUT7."
    assert home.notifications == [f"{OUT4} {other}"]
    assert sent() == [OUT4, other]


async def test_reload_does_not_clear_it(home, sent):
    await automate(home)
    await find(home, 4)
    await home.reload()
    await home.poll()
    assert home.notifications == [OUT4]


async def test_dead_supply_is_one_fault(home, sent):
    await automate(home)
    await find(home, *range(16))
    assert sent() == ["TLC59116 0x60 lights no LED: check its supply and R_EXT."]


async def test_sensor_of_one_output(home, sent):
    await automate(home, fault(4))
    await find(home, 4, 6)
    assert sent() == ["TLC59116 0x60 OUT4 fault."]


@pytest.mark.parametrize("sensors", [[FIRST], [SHELF], [SHELF, FIRST]])
async def test_names_the_lamp_and_its_colour(home, sent, sensors):
    await automate(home, *sensors)
    await find(home, 1)
    await find(home, 1, 2)
    assert sent() == ["Shelf has a failed LED: green.", "Shelf has a failed LED: blue."]
    assert home.notifications == ["Shelf has a failed LED: green, blue."]
    await find(home)
    assert home.notifications == []


async def test_lamp_of_one_colour_is_told_once(home, sent):
    await automate(home, PORCH, FIRST)
    await find(home, 9)
    assert home.notifications == sent() == ["Porch has a failed LED."]


async def test_names_an_output_as_the_user_does(home, sent):
    er.async_get(home.hass).async_update_entity(out(6), name="Pantry {{ 1 }}")
    await automate(home)
    await find(home, 4, 6)
    assert sent() == [f"Pantry {{{{ 1 }}}} has a failed LED. {OUT4}"]


@pytest.mark.parametrize(
    ("name", "markdown"),
    [
        ("*Hall* [a](b) <i>", r"\*Hall\* \[a\](b) \<i\>"),
        (r"# a_b `c` \ ~d~ &lt;", r"\# a\_b \`c\` \\ \~d\~ \&lt;"),
        ("1. OG Küche", r"1\. OG Küche"),
        ("- Left-hand", r"\- Left-hand"),
    ],
)
async def test_name_is_escaped_in_the_notification_alone(home, sent, name, markdown):
    er.async_get(home.hass).async_update_entity(out(6), name=name)
    await automate(home)
    await find(home, 6)
    assert home.notifications == [f"{markdown} has a failed LED."]
    assert sent() == [f"{name} has a failed LED."]


async def test_sensor_that_was_renamed_is_told_and_the_others_work(home, sent):
    await automate(home)
    await home.rename(SECOND, "binary_sensor.kuche_led_fehler")
    await find(home, 4)
    assert f"Cannot find `{SECOND}`" in home.notifications[0]
    assert sent() == [OUT4]


@pytest.mark.parametrize("start_takes", [0, 20])
@pytest.mark.parametrize("sensor", [FIRST, SHELF])
async def test_led_that_fails_while_home_assistant_is_down(
    home, sent, sensor, start_takes
):
    await automate(home, sensor)
    await home.on("light.shelf", rgb_color=(0, 255, 0))
    await home.poll()
    home.chip.open_leds = {1}
    for _ in range(2):
        await home.restart(start_takes=start_takes)
        await home.poll()
        assert home.notifications == sent() == ["Shelf has a failed LED: green."]


@pytest.mark.parametrize("restart", [False, True])
async def test_led_that_fails_while_its_chip_is_away(home, sent, restart):
    await automate(home)
    await home.on(out(6))
    await find(home, 4)
    for _ in range(2):
        home.chip.plugged = False
        await home.poll()
        home.chip.open_leds = {4, 6}
        if restart:
            await home.restart()
        home.chip.plugged = True
        await home.wait(12)
        assert sent() == [OUT4, "TLC59116 0x60 has a failed LED on OUT6."]


async def test_led_that_failed_before_the_automation_was_made(home, sent):
    home.chip.open_leds = {4}
    await home.call("tlc59xxx.test_outputs", FIRST)
    await automate(home)
    assert home.notifications == sent() == [OUT4]

    await automate(home, test_time="04:00:00")
    await find(home, 4)
    await home.restart()
    assert home.notifications == sent() == [OUT4]


async def test_only_run_actions_brings_back_a_dismissed_notification(home, sent):
    home.set_time("03:29")
    await automate(home)
    await find(home, 4)
    await home.call("persistent_notification.dismiss_all")
    await home.wait(70)
    await home.reload_automations()
    assert home.notifications == []
    await find(home, 4)
    assert home.notifications == sent() == [OUT4]


@pytest.mark.parametrize("polls", ["never", "seldom"])
@pytest.mark.parametrize("absence", ["restart", "reload", "chip away"])
async def test_fault_does_not_wait_for_a_routine_poll(home, sent, polls, absence):
    await home.set_options(scan_interval=300)
    home.hass.config_entries.async_update_entry(
        home.entry, pref_disable_polling=polls == "never"
    )
    await home.reload()
    await automate(home)
    await home.on(out(4))
    await find(home)
    await home.wait(10)
    home.chip.open_leds = {4}
    if absence == "restart":
        await home.restart(start_takes=20)
    elif absence == "reload":
        await home.reload()
    else:
        home.chip.plugged = False
        assert await async_setup_component(home.hass, "homeassistant", {})
        await home.call("homeassistant.update_entity", FIRST)
        assert home.state(FIRST) == "unavailable"
        home.chip.plugged = True
        await home.wait(5)
    await home.wait(1.1)
    assert (home.state(FIRST), sent()) == ("on", [OUT4])


@pytest.mark.parametrize("sensors", [[FIRST], [FIRST, SECOND], [SHELF, FIRST, SECOND]])
async def test_chip_that_is_away_when_the_automation_is_made(home, sent, sensors):
    home.chip.open_leds = {4}
    await home.call("tlc59xxx.test_outputs", FIRST)
    home.chip.plugged = False
    await home.poll()
    await automate(home, *sensors)
    await home.restart()
    home.chip.plugged = True
    await home.wait(12)
    assert home.notifications == sent() == [OUT4]


async def test_chip_that_stays_away_does_not_silence_the_others(home, sent):
    home.bus.chips[0x61].plugged = False
    await home.poll()
    await automate(home)
    await home.on(out(4))
    home.chip.open_leds = {4}
    await home.wait(12)
    assert home.notifications == sent() == [OUT4]


async def test_lamp_that_is_renamed_is_not_told_again(home, sent):
    await automate(home)
    await find(home, 4)
    er.async_get(home.hass).async_update_entity(out(4), name="Pantry")
    await find(home, 4, 6)
    assert sent() == [OUT4, "TLC59116 0x60 has a failed LED on OUT6."]


async def test_supply_that_is_back_is_no_new_fault(home, sent):
    await automate(home)
    await find(home, *range(16))
    home.chip.open_leds = set()
    await home.on(out(4))
    await home.wait(12)
    assert sent() == ["TLC59116 0x60 lights no LED: check its supply and R_EXT."]
