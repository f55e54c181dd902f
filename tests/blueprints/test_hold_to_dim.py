"""The hold-to-dim blueprint, with contacts and with each kind of event entity."""

from typing import NamedTuple

import pytest

from homeassistant.util import dt as dt_util

from ..common import cie, out

CONTACT, EVENT = "binary_sensor.button", "event.button"


class Button(NamedTuple):
    """What a button sends for a tap, and for the three moments of a hold."""

    tap: str
    down: str = ""
    held: str = ""
    up: str = ""


BUTTONS = {
    "standard": Button("press_end", "", "long_press_start", "long_press_end"),
    "standard with presses": Button(
        "press_start press_end", "press_start", "long_press_start", "long_press_end"
    ),
    "standard without holds": Button(
        "press_start press_end", "press_start", "", "press_end"
    ),
    "hue": Button(
        "initial_press short_release",
        "initial_press",
        "long_press repeat repeat",
        "long_release",
    ),
    "lutron": Button("press release", "press", "", "release"),
    "matter": Button("multi_press_1", "", "long_press", "long_release"),
    "shelly": Button("btn_down btn_up single_push", "btn_down", "long_push", "btn_up"),
}
HOMEKIT = Button("single_press", held="long_press")


@pytest.fixture(autouse=True)
async def lamp(home):
    await home.start()
    await home.set(CONTACT, "off")


async def automate(home, button, **inputs):
    await home.automate("hold_to_dim", button=button, light=out(0), **inputs)


async def send(home, button, events):
    types = sorted({*" ".join(button).split()})
    for event in events.split():
        await home.wait(0.002)
        time = dt_util.utcnow().isoformat(timespec="milliseconds")
        await home.set(EVENT, time, event_type=event, event_types=types)


async def press(home, seconds, bounces=0):
    for state, other, wait in (("on", "off", seconds), ("off", "on", 0.3)):
        for edge in [state, other] * bounces:
            await home.set(CONTACT, edge)
            await home.wait(0.004)
        await home.set(CONTACT, state)
        await home.wait(wait)


def at(brightness):
    return pytest.approx(cie(brightness), abs=0.01)


@pytest.mark.parametrize("bounces", [0, 2])
async def test_contact(home, bounces):
    await automate(home, CONTACT)
    for seconds, brightness in ((0.1, 255), (2.4, 153), (1.4, 204), (0.3, 0), (0, 204)):
        await press(home, seconds, bounces)
        assert home.outputs[0] == at(brightness)


async def test_long_hold_stops_at_the_dimmest(home):
    await automate(home, CONTACT, duration=2)
    await home.on(out(0))
    await press(home, 10, bounces=2)
    assert home.outputs[0] == 1 / 256


async def test_contact_that_drops_out_is_no_tap(home):
    await automate(home, CONTACT)
    for state in ("on", "unavailable", "on", "off"):
        await home.set(CONTACT, state)
        await home.wait(0.2)
        assert not home.outputs[0]


@pytest.mark.parametrize("button", BUTTONS.values(), ids=BUTTONS)
async def test_event_entity(home, button):
    await home.set(EVENT, "unknown", event_type=None)
    await automate(home, EVENT)
    await send(home, button, button.tap)
    assert home.outputs[0] == 1

    for seconds, brightness in ((2, 153), (1, 204)):
        await home.wait(1)
        await send(home, button, button.down)
        await home.wait(0.4)
        await send(home, button, button.held)
        await home.wait(seconds)
        await send(home, button, button.up)
        await home.wait(1)
        assert home.outputs[0] == at(brightness)

    await send(home, button, button.tap)
    assert home.outputs[0] == 0


async def test_tap_ends_a_hold_that_has_no_release(home):
    await home.set(EVENT, "unknown", event_type=None)
    await automate(home, EVENT)
    await send(home, HOMEKIT, HOMEKIT.held)
    await home.wait(3)
    await send(home, HOMEKIT, HOMEKIT.tap)
    await home.wait(3)
    assert home.outputs[0] == at(153)


async def test_event_types_of_your_own(home):
    button = Button("click", held="grip", up="let_go")
    await home.set(EVENT, "unknown", event_type=None)
    await automate(home, EVENT, tap_events=["click"], hold_events=["grip"])
    await send(home, button, "click grip")
    await home.wait(2)
    await send(home, button, "let_go")
    await home.wait(2)
    assert home.outputs[0] == at(153)


async def test_event_shown_again_after_a_reconnect_is_no_tap(home):
    await send(home, HOMEKIT, HOMEKIT.tap)
    last = home.hass.states.get(EVENT)
    await automate(home, EVENT)
    await home.wait(1)
    await home.set(EVENT, "unavailable")
    await home.set(EVENT, last.state, **last.attributes)
    assert home.outputs[0] == 0

    await home.set(EVENT, "unavailable")
    await send(home, HOMEKIT, HOMEKIT.tap)
    assert home.outputs[0] == 1


async def test_light_that_does_not_exist_is_told_at_a_press(home):
    await home.set(CONTACT, "off")
    await home.automate("hold_to_dim", button=CONTACT, light="light.gone")
    await home.set(CONTACT, "on")
    (message,) = home.notifications
    assert message.startswith("Cannot find `light.gone`.")
