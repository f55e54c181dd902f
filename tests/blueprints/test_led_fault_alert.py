"""The LED fault alert, with a colour lamp on OUT0 to OUT2 of the first of two chips."""

import pytest
from pytest_homeassistant_custom_component.common import async_mock_service

from homeassistant.components import persistent_notification
from homeassistant.helpers import entity_registry as er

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


def shown(home):
    notes = home.hass.data.get(persistent_notification.DOMAIN, {})
    return [note["message"] for note in notes.values()]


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
    assert shown(home) == sent() == [OUT4] * nightly_test
    assert not any(home.outputs)


async def test_fault_in_a_lit_lamp_is_told_at_once(home, sent):
    told = async_mock_service(home.hass, "test", "tell")
    tell = {"action": "test.tell", "data": {"text": "{{ message }}"}}
    await automate(home, fault_actions=[tell])
    await home.on(out(4))
    home.chip.open_leds = {4}
    await home.wait(12)
    assert shown(home) == sent() == [call.data["text"] for call in told] == [OUT4]


async def test_each_fault_is_sent_once_and_shown_until_it_is_mended(home, sent):
    await automate(home)
    await find(home, 4)
    await find(home, 4)
    await find(home, 4, 6)
    assert shown(home) == ["TLC59116 0x60 has a failed LED on OUT4, OUT6."]
    await find(home, 4)
    assert shown(home) == [OUT4]
    await find(home)
    assert shown(home) == []
    assert sent() == [OUT4, "TLC59116 0x60 has a failed LED on OUT6."]


async def test_chip_that_is_away(home, sent):
    await automate(home)
    await find(home, 4)
    home.chip.plugged = False
    await home.wait(20)
    assert shown(home) == [OUT4]

    home.bus.chips[0x61].open_leds = {7}
    await find(home, 4)
    home.chip.plugged = True
    await home.wait(20)
    other = "TLC59116 0x61 has a failed LED on OUT7."
    assert shown(home) == [f"{OUT4} {other}"]
    assert sent() == [OUT4, other]


async def test_reload_does_not_clear_it(home, sent):
    await automate(home)
    await find(home, 4)
    await home.reload()
    await home.poll()
    assert shown(home) == [OUT4]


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
    assert shown(home) == ["Shelf has a failed LED: green, blue."]
    await find(home)
    assert shown(home) == []


async def test_lamp_of_one_colour_is_told_once(home, sent):
    await automate(home, PORCH, FIRST)
    await find(home, 9)
    assert shown(home) == sent() == ["Porch has a failed LED."]


async def test_names_an_output_as_the_user_does(home, sent):
    er.async_get(home.hass).async_update_entity(out(6), name="Pantry {{ 1 }}")
    await automate(home)
    await find(home, 4, 6)
    assert sent() == [f"Pantry {{{{ 1 }}}} has a failed LED. {OUT4}"]
