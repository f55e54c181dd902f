"""The fields of actions, as people fill them in."""

from math import inf, nan

import probatio
import pytest

from homeassistant.exceptions import ServiceValidationError
from homeassistant.helpers import area_registry as ar, device_registry as dr

from ...common import MASTER, MASTER_LEVEL, chip, group, lamp, out, rgb, wires

LAMP, ROW = "light.lamp", "light.row"


@pytest.fixture(autouse=True)
async def lights(rig):
    white = lamp("White", "color_temp", cold=wires(3), warm=wires(4))
    await rig.start(chip(), rgb(), white, group("Row", ["lamp", "white", *wires(5)]))


@pytest.mark.parametrize("effect", ["colorloop", "random"])
@pytest.mark.parametrize("runs_on", [LAMP, ROW, MASTER])
@pytest.mark.parametrize("target", [LAMP, ROW])
async def test_a_colour_ends_an_effect_that_makes_colours(rig, effect, runs_on, target):
    await rig.on(runs_on, effect=effect)
    await rig.clock.advance(7)
    await rig.on(target, rgb_color=(255, 0, 0))
    assert {tuple(o[:3]) for o in await rig.sample(10, 2)} == {(1, 0, 0)}
    assert rig.attribute(runs_on, "effect") == "off"


@pytest.mark.parametrize("target", [LAMP, ROW])
@pytest.mark.parametrize(
    ("effect", "data"), [("colorloop", {"effect": "colorloop"}), ("breathe", {})]
)
async def test_other_effects_and_a_named_one_go_on(rig, target, effect, data):
    await rig.on(target, effect=effect)
    await rig.on(target, rgb_color=(255, 0, 0), **data)
    assert rig.attribute(target, "effect") == effect
    assert len({tuple(o[:3]) for o in await rig.sample(2, 0.5)}) == 4


@pytest.mark.parametrize("name", ["none", "None", "Off", "OFF", " off "])
async def test_names_for_no_effect(rig, name):
    await rig.on(out(5), effect="Blink_FAST")
    assert rig.attribute(out(5), "effect") == "blink_fast"
    await rig.on(out(5), effect=name, brightness=128)
    assert {o[5] for o in await rig.sample(1, 0.1)} == {48 / 256}


@pytest.mark.parametrize(
    "data",
    [
        {"brightness_pct": 50},
        {"rgb_color": (255, 60, 0)},
        {"color_name": "purple", "brightness": 200},
        {"hs_color": (200, 80)},
        {"xy_color": (0.5, 0.4)},
        {"color_temp_kelvin": 3000},
        {"rgbw_color": (255, 0, 0, 100)},
        {"rgbww_color": (0, 0, 255, 10, 100)},
    ],
    ids=str,
)
async def test_a_sequence_ends_as_the_same_turn_on_would(rig, data):
    await rig.on(ROW, **data)
    expected = rig.duties
    await rig.on(ROW, rgb_color=(0, 255, 0), brightness=255)
    if "brightness_pct" in data:
        await rig.on(ROW, rgb_color=(255, 255, 255))
        expected[3:5] = [round(level * 48) for level in rig.outputs[3:5]]
    await rig.off(ROW)
    await rig.call("tlc59xxx.sequence", ROW, **data)
    await rig.clock.advance(1)
    assert rig.duties == pytest.approx(expected, abs=2)


@pytest.mark.parametrize("by", ["device_id", "area_id"])
async def test_actions_take_a_device_or_an_area(rig, by):
    device, area = rig.device("row").id, ar.async_get(rig.hass).async_create("Hall").id
    for key in ("row", "lamp"):
        dr.async_get(rig.hass).async_update_device(rig.device(key).id, area_id=area)
    target = {by: device if by == "device_id" else area}
    await rig.call("tlc59xxx.sequence", step_delay=1, direction="reverse", **target)
    await rig.clock.advance(0.5)
    await rig.call("tlc59xxx.stop_fade", **target)
    await rig.clock.advance(5)
    assert rig.outputs[:6] == [0, 0, 0, 0, 0, 1]


NUMBERS = [
    ("tlc59xxx.sequence", ROW, "brightness"),
    ("tlc59xxx.sequence", ROW, "brightness_pct"),
    ("tlc59xxx.sequence", ROW, "step_delay"),
    ("tlc59xxx.sequence", ROW, "transition"),
    ("tlc59xxx.sequence", ROW, "color_temp_kelvin"),
    ("tlc59xxx.sequence", ROW, "rgb_color"),
    ("tlc59xxx.sequence", ROW, "hs_color"),
    ("tlc59xxx.sequence", ROW, "xy_color"),
    ("tlc59xxx.blink", ROW, "period"),
    ("tlc59xxx.blink", ROW, "duty"),
    ("tlc59xxx.start_dimming", ROW, "duration"),
    ("number.set_value", MASTER_LEVEL, "value"),
    ("number.set_value", "number.tlc59116_0x60_output_current", "value"),
]
SIZES = {"rgb_color": 3, "hs_color": 2, "xy_color": 2}


@pytest.mark.parametrize(("action", "target", "field"), NUMBERS)
async def test_a_number_that_is_not_finite_changes_nothing(rig, action, target, field):
    rig.adapter.transfers.clear()
    for value in (inf, -inf, nan, "nan", "1e999"):
        data = {field: [value] * SIZES[field] if field in SIZES else value}
        with pytest.raises((ServiceValidationError, probatio.Invalid)):
            await rig.call(action, target, **data)
    assert not rig.adapter.transfers


@pytest.mark.parametrize("action", ["light.turn_on", "light.turn_off"])
async def test_a_transition_that_is_no_number(rig, action):
    await rig.on(out(5), brightness=128)
    with pytest.raises((ServiceValidationError, probatio.Invalid)):
        await rig.call(action, ROW, transition=nan)
    assert rig.duties[:6] == [0, 0, 0, 0, 0, 48]
