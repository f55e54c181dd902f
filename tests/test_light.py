"""Output lights and the chip's master dimmer."""

import asyncio

import pytest

from homeassistant.exceptions import ServiceValidationError
from homeassistant.helpers import area_registry as ar, device_registry as dr
from homeassistant.setup import async_setup_component

from .common import MASTER, MASTER_LEVEL, chip, cie, lamp, out, wires


async def sweep(rig, entity_id):
    levels = []
    for brightness in range(1, 256):
        await rig.on(entity_id, brightness=brightness)
        levels.append(rig.outputs[0])
    return levels


async def test_set_up_lights_nothing(rig):
    rig.wire(chip())
    seen = rig.record()
    await rig.start()
    assert seen == [[0] * 16]
    assert rig.state(out(0)) == rig.state(MASTER) == "off"
    assert rig.adapter.writes[0] == [(0x60, b"\x80\x00")], "All Call goes first"


async def test_curve_is_perceptual(rig):
    await rig.start()
    levels = await sweep(rig, out(0))
    assert levels == sorted(levels)
    assert levels[0] == 1 / 256
    assert rig.chip.ldr(0) == 0b01
    assert len(set(levels)) == 173
    assert levels == pytest.approx([cie(b) for b in range(1, 256)], abs=1 / 256)


async def test_fine_dimming(rig):
    await rig.start(chip(fine_dimming=True))
    levels = await sweep(rig, out(0))
    assert levels == sorted(levels)
    assert (levels[0], levels[-1]) == (1 / 2048, 1)
    assert len(set(levels)) >= 240
    assert rig.chip.dimmer_glitches <= 1

    await rig.on(MASTER, brightness=40)
    assert rig.outputs[0] == pytest.approx(cie(40), abs=1 / 2048)


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({"curve": "linear"}, [1 / 256, 0.5, 1]),
        ({"curve": "gamma", "gamma": 2}, [1 / 256, 0.25, 1]),
        (
            {"curve": "linear", "lowest_level": 25, "highest_level": 75},
            [0.25, 0.5, 0.75],
        ),
    ],
)
async def test_curve_options(rig, options, expected):
    await rig.start(chip(**options))
    levels = await sweep(rig, out(0))
    assert [levels[0], levels[127], levels[254]] == pytest.approx(expected, abs=1 / 255)
    assert levels == sorted(levels)


async def test_off_goes_through_ledout_and_on_returns(rig):
    await rig.start()
    await rig.on(out(5), brightness=100)
    lit = rig.outputs
    await rig.off(out(5))
    assert (rig.chip.ldr(5), rig.state(out(5))) == (0, "off")
    await rig.call("light.toggle", out(5))
    assert rig.outputs == lit
    assert rig.attribute(out(5), "brightness") == 100


async def test_unconnected_outputs_have_no_entities_and_stay_off(rig):
    await rig.start(chip(connected_outputs=[0, 2]))
    await rig.on("all")
    assert rig.outputs == [1, 0, 1] + [0] * 13
    assert not [s for s in rig.hass.states.async_all() if "out1" in s.entity_id]


async def test_inverted_output(rig):
    await rig.start(chip(model="tlc59116f", inverted=True, connected_outputs=[0]))
    light = out(0, model="tlc59116f")
    assert (rig.chip.ldr(0), rig.chip.ldr(1), rig.state(light)) == (0b01, 0, "off")
    await rig.on(light)
    assert rig.chip.ldr(0) == 0
    await rig.on("light.tlc59116f_0x60_master", brightness=128)
    assert rig.chip.ldr(0) == 0b10
    assert 1 - rig.outputs[0] == pytest.approx(cie(128), abs=1 / 256)

    await rig.on("light.tlc59116f_0x60_master", brightness=255, effect="blink")
    await rig.clock.advance(20)
    assert not rig.chip.blinking
    await rig.hass.config_entries.async_remove("bus")
    assert rig.chip.ldr(0) == 0b01


async def test_master_multiplies_and_leaves_brightness_alone(rig):
    await rig.start()
    await rig.scene({out(0): 255, out(1): 128})
    own = rig.outputs[1]
    await rig.on(MASTER, brightness=128)
    factor = rig.chip.registers[rig.chip.grppwm] / 256
    assert factor == pytest.approx(cie(128), abs=1 / 512)
    assert rig.outputs[:3] == [255 / 256 * factor, own * factor, 0]
    assert rig.attribute(out(0), "brightness") == 255
    assert rig.state(MASTER_LEVEL) == "128"

    await rig.on(MASTER, brightness=1)
    assert 0 < rig.outputs[1] < rig.outputs[0] <= 1 / 256
    await rig.on(MASTER, brightness=255)
    assert rig.outputs[:2] == [1, own]


async def test_master_brings_back_what_was_on_last(rig):
    await rig.start()
    await rig.on(MASTER)
    assert rig.outputs == [1] * 16
    await rig.off([out(n) for n in range(2, 16)])
    await rig.off(MASTER)
    assert rig.outputs == [0] * 16
    assert rig.state(out(0)) == "off"
    await rig.reload()
    await rig.on(MASTER)
    assert rig.outputs == [1, 1] + [0] * 14


async def test_master_level_switches_nothing(rig):
    await rig.start()
    await rig.call("number.set_value", MASTER_LEVEL, value=64)
    assert (rig.outputs, rig.state(MASTER), rig.state(MASTER_LEVEL)) == (
        [0] * 16,
        "off",
        "64",
    )
    await rig.on(out(0))
    assert rig.outputs[0] == pytest.approx(cie(64), abs=1 / 256)
    assert rig.attribute(MASTER, "brightness") == 64


async def test_master_leaves_a_lamp_across_chips_alone(rig):
    wide = lamp("Wide", "dimmer", white=wires(0) + wires(0, address=0x61))
    await rig.start(chip(), chip(0x61), wide)
    await rig.on("light.wide")
    assert rig.state(MASTER) == "off"
    await rig.on(MASTER, brightness=10)
    await rig.off(MASTER)
    assert rig.outputs[0] == rig.outputs[16] == 1


@pytest.mark.parametrize("target", ["area_id", "device_id", "entity_id"])
async def test_many_targets_dim_once_in_one_frame(rig, target):
    members = [out(n) for n in range(16)]
    helpers = [
        {"platform": "group", "name": "Inner", "entities": members[:8]},
        {
            "platform": "group",
            "name": "Outer",
            "entities": ["light.inner", *members[8:]],
        },
    ]
    await async_setup_component(rig.hass, "light", {"light": helpers})
    await rig.start()
    area = ar.async_get(rig.hass).async_create("Hall")
    device = rig.device("chip60")
    dr.async_get(rig.hass).async_update_device(device.id, area_id=area.id)
    targets = {"area_id": area.id, "device_id": device.id, "entity_id": "light.outer"}

    rig.adapter.transfers.clear()
    await rig.call("light.turn_on", brightness=128, **{target: targets[target]})
    assert rig.outputs == pytest.approx([cie(128)] * 16, abs=1 / 512)
    assert len(rig.adapter.transfers) == 1


async def test_unknown_effect_changes_nothing(rig):
    await rig.start()
    with pytest.raises(ServiceValidationError, match='no effect "colorloop"'):
        await rig.on(out(0), effect="colorloop", brightness=9)
    assert (rig.outputs, rig.state(out(0))) == ([0] * 16, "off")


async def test_a_cancelled_call_does_not_harm_its_frame(rig):
    await rig.start()
    calls = [asyncio.create_task(rig.on(out(n))) for n in range(2)]
    await asyncio.sleep(0)
    calls[0].cancel()
    await calls[1]
    assert rig.outputs[:2] == [1, 1]
    assert rig.state(out(0)) == "on"


async def test_a_toggle_starts_from_a_fade_out_that_ended_while_the_loop_was_busy(rig):
    await rig.start(chip(), options={"live_states": True})
    await rig.on(out(0))
    await rig.off(out(0), transition=70)
    await rig.clock.advance(69.9)
    rig.clock.block_loop(0.2)
    assert rig.outputs[0] == 0
    await rig.call("light.toggle", out(0))
    assert (rig.state(out(0)), rig.outputs[0]) == ("on", 1)
