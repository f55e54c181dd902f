"""The pure restore, on one chip with three linear lamps under a master."""

import pytest

from ...common import chip, i2c_entry
from custom_components.tlc59xxx.bus.build_wiring import build_wiring
from custom_components.tlc59xxx.config.layout import Layout
from custom_components.tlc59xxx.lighting.effects.built_in import DEFAULT_PATTERN
from custom_components.tlc59xxx.lighting.effects.running import Effect
from custom_components.tlc59xxx.lighting.fade import Fade
from custom_components.tlc59xxx.lighting.output.supply_load import Supply
from custom_components.tlc59xxx.lighting.restore.saved_lights import SavedLights
from custom_components.tlc59xxx.lighting.restore.start_states import Found, restore
from custom_components.tlc59xxx.lighting.state import LightState, initial_states
from custom_components.tlc59xxx.lighting.wiring import Frame

BANK, MASTER = "chip60", "chip60_group"
LAMPS = [f"chip60_out{number}" for number in range(3)]
SAVED_AT = 1000
LIMIT = [Supply("psu", {BANK: [1.0] * 16}, 0.5)]

OFF = LightState()
DIM = LightState(True, 100)
FULL = LightState(True)
RISING = LightState(True, fade=Fade(1, 255, SAVED_AT, SAVED_AT + 100))
FALLING = LightState(False, fade=Fade(255, 0, SAVED_AT, SAVED_AT + 100))
BLINKING = LightState(True, effect=Effect.begin("blink", 0, DEFAULT_PATTERN))
BREATHING = LightState(True, effect=Effect.begin("breathe", 0, DEFAULT_PATTERN))


def frame(duties, **generator):
    return Frame([d / 256 for d in duties] + [0.0] * (16 - len(duties)), **generator)


def restored(
    states, saved, shown, *, after=0, supplies=(), unverifiable=(), power_on="previous"
):
    """Restore after a crash. With nothing shown, the chip has lost power."""
    options = {"curve": "linear", "connected_outputs": [0, 1, 2], "power_on": power_on}
    wiring = build_wiring(Layout(i2c_entry(chip(**options))))
    states = initial_states(wiring) | dict(zip([*LAMPS, MASTER], states, strict=False))
    file = SavedLights(
        states, set(), set(unverifiable), {BANK: frame(saved)}, SAVED_AT, False, set()
    )
    found = {BANK: Found(shown, shown is None)}
    return restore(wiring, supplies, file, states, found, [BANK], SAVED_AT + after)


def reported(states):
    return [states[key].on and states[key].brightness for key in LAMPS]


@pytest.mark.parametrize(
    ("states", "saved", "shown", "expected"),
    [
        pytest.param([DIM, FULL], [100, 256], [100, 256], [100, 255, 0], id="as saved"),
        pytest.param([DIM, FULL], [100, 256], [100, 0], [100, 0, 0], id="turned off"),
        pytest.param([DIM, OFF], [100], [100, 50], [100, 50, 0], id="turned on"),
        pytest.param([DIM, FULL], [100, 256], [20, 256], [20, 255, 0], id="dimmed"),
        pytest.param([BLINKING], [256], [0], [255, 0, 0], id="a blink's dark phase"),
        pytest.param([BLINKING], [256], [0, 50], [0, 50, 0], id="dark, and outdated"),
        pytest.param([BREATHING], [256], [70], [255, 0, 0], id="in an effect"),
        pytest.param([BREATHING], [256], [0], [0, 0, 0], id="an effect turned off"),
        pytest.param([RISING], [1], [0], [0, 0, 0], id="a fade turned off"),
        pytest.param(
            [RISING] * 3, [1] * 3, [80, 80, 9], [255, 255, 9], id="one fade stopped"
        ),
    ],
)
def test_outputs_confirm_or_replace_the_states(states, saved, shown, expected):
    assert reported(restored(states, saved, frame(shown))) == expected


@pytest.mark.parametrize(
    ("states", "shown", "expected"),
    [
        pytest.param([FULL, FULL], [64, 64], [255, 255, 0], id="as saved"),
        pytest.param([FULL, BREATHING], [90, 38], [255, 255, 0], id="beside an effect"),
        pytest.param([FULL, FALLING], [90, 38], [255, 0, 0], id="beside a fade"),
        pytest.param([FULL, FULL], [64, 0, 64], [64, 0, 64], id="outdated"),
    ],
)
def test_under_a_limit(states, shown, expected):
    assert (
        reported(restored(states, [64, 64], frame(shown), supplies=LIMIT)) == expected
    )


@pytest.mark.parametrize("after", [0, 30, 90])
@pytest.mark.parametrize(("state", "saved"), [(RISING, 1), (FALLING, 256)])
def test_a_fade_goes_on_from_the_outputs_and_ends_on_time(state, saved, after):
    result = restored([state], [saved], frame([100]), after=after)[LAMPS[0]]
    assert result.brightness_at(SAVED_AT + after) == pytest.approx(100, abs=1)
    assert (result.on, result.fade.ends) == (state.on, state.fade.ends)


@pytest.mark.parametrize(
    ("shown", "unverifiable"), [(None, []), (frame([0]), []), (frame([0]), LAMPS)]
)
def test_a_fade_out_never_lights_a_dark_lamp(shown, unverifiable):
    states = restored([FALLING], [256], shown, unverifiable=unverifiable)
    assert states[LAMPS[0]].brightness_at(SAVED_AT) == 0


@pytest.mark.parametrize(
    ("shown", "lamp", "master"),
    [
        pytest.param(frame([256], shared={0}, dim=50 / 256), 255, 50, id="lowered"),
        pytest.param(frame([200], dim=100 / 256), 199, 255, id="outshone"),
    ],
)
def test_a_master_follows_its_chip(shown, lamp, master):
    states = restored([FULL, OFF, OFF, DIM], [100], shown)
    assert (reported(states)[0], states[MASTER].brightness) == (lamp, master)


def test_a_rewired_lamp_keeps_its_state():
    states = restored([DIM, OFF], [100], frame([0, 256]), unverifiable=LAMPS)
    assert reported(states) == [100, 0, 0]


@pytest.mark.parametrize(
    ("option", "expected"),
    [("previous", [100, 0, 0]), ("off", [0, 0, 0]), ("on", [100, 255, 255])],
)
def test_after_a_power_cut(option, expected):
    assert reported(restored([DIM], [100], None, power_on=option)) == expected
