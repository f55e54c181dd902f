"""With polling off in the system options, recovery and safety go on."""

import pytest

from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers import entity_registry as er

from ..common import chip, i2c_entry, lamp, out, subentry, wires
from ..host.i2c import Stranger


async def start(rig, *subentries, options=None):
    rig.wire(*subentries)
    await rig.add(i2c_entry(*subentries, options=options, pref_disable_polling=True))


async def assert_quiet(rig):
    await rig.clock.advance(12)
    rig.adapter.transfers.clear()
    await rig.clock.advance(100)
    assert not rig.adapter.transfers


async def test_the_routine_read_back_ends(rig):
    await start(rig, chip())
    await rig.on(out(0))
    await assert_quiet(rig)


async def test_a_chip_returns_after_lost_transfers(rig):
    await start(rig, chip())
    await rig.on(out(0))
    await assert_quiet(rig)
    rig.adapter.losses = [0] * 3
    with pytest.raises(HomeAssistantError):
        await rig.on(out(1))
    assert rig.state(out(0)) == "unavailable"
    await rig.poll()
    await rig.off(out(0))
    assert not any(rig.outputs)
    await assert_quiet(rig)


async def test_a_chip_that_is_lost_in_a_fade_returns(rig):
    await start(rig, chip())
    await rig.on(out(0), transition=30)
    await rig.clock.advance(20)
    rig.adapter.losses = [0] * 3
    await rig.clock.advance(11)
    assert (rig.state(out(0)), rig.outputs[0]) == ("on", 1)


async def test_a_chip_that_is_silent_at_set_up(rig):
    rig.bus.add_chip("tlc59116", 0x60).plugged = False
    await start(rig, chip())
    await rig.clock.advance(70)
    assert rig.issues == ["chip_silent"]
    rig.chip.plugged = True
    await rig.poll()
    assert (rig.state(out(0)), rig.issues) == ("off", [])


async def test_an_adapter_returns(rig):
    await start(rig, chip())
    await rig.on(out(0))
    rig.host.unplug_i2c(1)
    with pytest.raises(HomeAssistantError):
        await rig.on(out(1))
    await rig.clock.advance(70)
    assert rig.issues == ["bus_gone"]
    rig.chip.power_cycle()
    rig.host.plug_i2c(1, rig.adapter)
    await rig.poll()
    assert (rig.outputs[:2], rig.state(out(0)), rig.issues) == ([1, 0], "on", [])


async def test_a_command_to_a_chip_that_was_reset_comes_true(rig):
    await start(rig, chip())
    await assert_quiet(rig)
    rig.chip.power_cycle()
    await rig.on(out(0))
    await rig.poll()
    assert rig.outputs[0] == 1


async def test_the_issue_about_resets_clears(rig):
    await start(rig, chip())
    for number in range(3):
        rig.chip.power_cycle()
        await rig.on(out(number))
        await rig.poll()
    assert rig.issues == ["chip_resets"]
    await rig.clock.advance(600)
    assert rig.issues == []
    await assert_quiet(rig)


async def test_overheating_clears(rig):
    sensor = "binary_sensor.tlc59116_0x60_overheated"
    await start(rig, chip())
    await assert_quiet(rig)
    rig.chip.overheat()
    await rig.call("button.press", "button.tlc59116_0x60_test_leds")
    assert rig.state(sensor) == "on"
    await rig.clock.advance(70)
    assert rig.state(sensor) == "off"


@pytest.mark.parametrize("unticked", [False, True])
async def test_an_inverted_lamp_is_made_dark_after_a_reset(rig, unticked):
    dimmer = lamp("Dimmer", "dimmer", white=wires(0), inverted=True)
    await start(rig, chip(model="tlc59116f", inverted=unticked), dimmer)
    if unticked:
        await rig.remove("dimmer")
        await rig.change("chip60", connected_outputs=[1], inverted=False)
    await rig.clock.advance(20)
    rig.chip.power_cycle()
    await rig.poll()
    assert rig.outputs[0] == 1


@pytest.mark.parametrize(
    "subentries",
    [
        [chip(r_ext=360, max_current=20)],
        [
            chip(r_ext=360),
            subentry("supply", "psu", "PSU", {"voltage": 5, "max_current": 900}),
        ],
    ],
    ids=["ceiling", "limit"],
)
async def test_a_current_that_is_relied_on_is_mended(rig, subentries):
    await start(rig, *subentries)
    await rig.call("number.set_value", "number.tlc59116_0x60_output_current", value=20)
    await rig.clock.advance(20)
    rig.chip.registers[rig.chip.iref] = 0xFF
    await rig.poll()
    assert rig.chip.milliamps(360) <= 20


async def test_a_newcomer_at_a_group_address_is_noticed(rig):
    await start(rig, chip(), chip(0x61), options={"group_addresses": True})
    await rig.clock.advance(20)
    rig.bus.strangers.append(clock := Stranger(0x68))
    await rig.poll()
    await rig.on([out(0), out(0, 0x61)])
    assert (clock.written, rig.outputs[::16]) == ([], [1, 1])


async def test_disabling_every_entity_ends_no_poll_that_safety_needs(rig):
    await rig.start(chip(model="tlc59116f", inverted=True))
    registry = er.async_get(rig.hass)
    for entity_id in rig.unique_ids():
        registry.async_update_entity(
            entity_id, disabled_by=er.RegistryEntryDisabler.USER
        )
    await rig.clock.advance(60)
    rig.chip.power_cycle()
    await rig.poll()
    assert rig.outputs == [1] * 16
