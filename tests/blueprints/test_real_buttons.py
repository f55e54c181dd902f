"""The hold-to-dim blueprint with its defaults, on what real buttons send."""

import pytest

from homeassistant.util import dt as dt_util

from ..common import cie, out
from .buttons import BUTTONS

EVENT = "event.button"
HOLD_TIME = 0.4
BRIGHTNESS_A_SECOND = 254 / 5


@pytest.fixture(autouse=True)
async def automation(home):
    await home.start()
    await home.set(EVENT, "unknown", event_type=None)
    await home.automate("hold_to_dim", button=EVENT, light=out(0))


async def send(home, button, events):
    for event in events.split():
        await home.wait(0.002)
        time = dt_util.utcnow().isoformat(timespec="milliseconds")
        await home.set(EVENT, time, event_type=event, event_types=button.types)


async def tap(home, button):
    await send(home, button, button.down)
    await home.wait(0.1)
    await send(home, button, button.tap)
    await home.wait(1)


async def hold(home, button, seconds):
    """Hold a button for some seconds past the moment at which it counts as held."""
    await send(home, button, button.down)
    await home.wait(button.held_after if button.held else HOLD_TIME)
    await send(home, button, button.held)
    for _ in range(round(seconds / 0.5)):
        await home.wait(0.5)
        await send(home, button, button.repeat)
    if button.held_after + seconds < button.up_until:
        await send(home, button, button.up)
    await home.wait(1)


def at(brightness):
    return pytest.approx(cie(brightness), abs=0.01)


@pytest.mark.slow
@pytest.mark.parametrize("button", BUTTONS.values(), ids=BUTTONS)
async def test_tap_short_hold_and_long_hold(home, button):
    for level in (1, 0, 1):
        await tap(home, button)
        assert home.outputs[0] == level

    await hold(home, button, 1)
    await home.wait(5)
    if not (button.held or button.up):
        assert home.outputs[0] == 0  # to this button, every press is a tap
        return
    assert home.outputs[0] == at(255 - BRIGHTNESS_A_SECOND if button.up else 1)

    for level in (1, 1 / 256):
        await hold(home, button, 7)
        await home.wait(1)
        assert home.outputs[0] == level

    await tap(home, button)
    assert home.outputs[0] == 0


async def test_friends_of_hue_held_until_the_library_gives_up(home):
    button = BUTTONS["Friends of Hue"]
    await home.on(out(0))
    await hold(home, button._replace(up="long_release"), 10.5)
    assert home.outputs[0] == 1 / 256
    await tap(home, button)
    assert home.outputs[0] == 0


async def test_hue_tap_whose_first_event_was_lost(home):
    await send(home, BUTTONS["Hue"], "short_release")
    assert home.outputs[0] == 1
