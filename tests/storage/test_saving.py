"""When states are saved, and what a reload and a deleted chip keep."""

from unittest.mock import patch

import pytest

from homeassistant.helpers.storage import Store
from homeassistant.util.file import WriteError

from ..common import (
    MASTER,
    MASTER_LEVEL,
    chip,
    duty,
    group,
    lamp,
    out,
    rgb,
    subentry,
    wires,
)
from ..host.spi import Board

FILE = "tlc59xxx.bus"
CURRENT = "number.tlc59116_0x60_output_current"
CHAIN = {"bus": "0.0", "chain_length": 2, "wiring": {"blank_pwm": "0:0"}}
CHAIN_MASTER = "light.spi_chain_0_0_master"


def full_disk():
    return patch.object(Store, "_async_write_data", side_effect=WriteError("Disk full"))


async def burst(rig):
    """Change a lamp until the budget of writes is spent."""
    for step in range(20):
        await rig.on(out(15), brightness=step + 100)
        await rig.clock.advance(0.5)


async def power_cut(rig, storage):
    await rig.crash(storage)
    rig.chip.power_cycle()
    await rig.load()


@pytest.mark.parametrize("lit_for", [0.1, 1, 5, 60])
async def test_an_off_just_before_a_power_cut_stands(rig, hass_storage, lit_for):
    await rig.start()
    await rig.on([out(0), out(1)])
    await rig.clock.advance(lit_for)
    await rig.off(out(0))
    await rig.clock.advance(0.5)
    await power_cut(rig, hass_storage)
    assert rig.outputs[:2] == [0, 1]


async def test_saving_is_prompt_again_once_a_burst_is_over(rig, hass_storage):
    await rig.start()
    await burst(rig)
    await rig.clock.advance(60)
    assert hass_storage[FILE]["data"]["lights"]["chip60_out15"]["brightness"] == 119
    await rig.off(out(15))
    await rig.clock.advance(0.5)
    await power_cut(rig, hass_storage)
    assert not any(rig.outputs)


@pytest.mark.parametrize("fine", [False, True])
@pytest.mark.parametrize("limit", [None, 30])
@pytest.mark.parametrize("dimmers", [(255, 255), (200, 60), (40, 200)])
async def test_a_crash_in_a_burst_changes_no_output(
    rig, hass_storage, fine, limit, dimmers
):
    mix = group("Mix", wires(0, 1, 2), keep_mix=True)
    supply = subentry("supply", "psu", "PSU", {"voltage": 5, "max_current": limit})
    await rig.start(chip(fine_dimming=fine, led_current=20), rgb(first=8), mix, supply)
    await rig.scene({out(0): 255, out(1): 150, out(4): 255, "light.lamp": 200})
    await rig.scene({MASTER: 150, "light.mix": 150})
    await burst(rig)
    await rig.off([out(0), out(4)])
    await rig.on([out(2), out(5)])
    await rig.on("light.lamp", rgb_color=(255, 0, 90))
    for dimmer, brightness in zip((MASTER, "light.mix"), dimmers, strict=True):
        await rig.on(dimmer, brightness=brightness)
    before = rig.outputs
    await rig.crash(hass_storage)
    await rig.load()
    await rig.clock.advance(1)
    assert rig.outputs == pytest.approx(before, abs=1 / 256)
    assert [bool(level) for level in rig.outputs] == [bool(level) for level in before]
    assert [n for n in range(8) if rig.state(out(n)) == "on"] == [1, 2, 5]


async def test_a_crash_keeps_twelve_bits_and_a_fade(rig, hass_storage):
    await rig.start(chip(0x40, "pca9685"))
    first, second = (out(number, 0x40, "pca9685") for number in (0, 1))
    await rig.on(second, transition=40)
    await rig.clock.advance(20)
    await rig.on(first, brightness=3)
    seen = rig.record(0, 1)
    await rig.crash(hass_storage)
    await rig.load()
    assert (len(seen), rig.attribute(first, "brightness")) == (1, 3)
    await rig.clock.advance(20.1)
    assert rig.outputs[1] == 1


async def test_a_reload_of_a_chain_needs_no_disk(rig):
    board = Board(rig.host, 2, blank_wired=True)
    await rig.configure("spi", CHAIN)
    await rig.on(CHAIN_MASTER)
    await rig.clock.advance(1)
    with full_disk():
        await rig.off(CHAIN_MASTER)
        del board.seen[:-1]
        await rig.reload()
        await rig.reload()
    assert not any(map(any, [*board.seen, board.chain.outputs]))
    assert rig.state(CHAIN_MASTER) == "off"


async def test_states_wait_in_memory_while_a_set_up_is_retried(rig):
    await rig.start()
    with full_disk():
        await rig.on(out(0), brightness=7)
        rig.host.unplug_i2c(1)
        await rig.reload()
        rig.chip.power_cycle()
        rig.host.plug_i2c(1, rig.adapter)
        await rig.reload()
    assert rig.attribute(out(0), "brightness") == 7


@pytest.mark.parametrize("address", [0x60, 0x62])
@pytest.mark.parametrize("reset", [False, True])
async def test_a_deleted_chip_returns_dark_with_its_levels(rig, address, reset):
    settings = {"r_ext": 930, "power_on": "on"}
    await rig.start(chip(**settings), group("Mix", wires(0, 1), keep_mix=True))
    await rig.off("all")
    await rig.call("number.set_value", CURRENT, value=4.7)
    await rig.scene({out(0): 200, MASTER: 180, "light.mix": 220})
    milliamps = rig.chip.milliamps(930)
    await rig.remove("chip60")
    for _ in range(2):
        await rig.unload()
        await rig.load()

    returning = chip(address, key="chip60", **settings) | {"subentry_id": "again"}
    rig.wire(returning)
    hardware = rig.bus.chips[address]
    if reset:
        hardware.power_cycle()
    seen = rig.record()
    await rig.add_subentry(returning)
    assert not any(map(any, seen))
    assert (hardware.milliamps(930), rig.state(MASTER_LEVEL)) == (milliamps, "180")
    await rig.on(out(0))
    assert hardware.outputs[0] * 256 == pytest.approx(duty(200, 180, 220), abs=1)


@pytest.mark.parametrize("how", ["deleted", "shortened"])
async def test_a_chains_chips_return_dark_under_the_same_master(rig, how):
    board = Board(rig.host, 2, blank_wired=True)
    await rig.configure("spi", CHAIN)
    far = "light.tlc59281_2_out0"
    await rig.on(far)
    await rig.on(CHAIN_MASTER, brightness=100)
    level = board.chain.outputs[16]
    chips = rig.entry.get_subentries_of_type("chip")
    update = rig.hass.config_entries.async_update_entry
    if how == "deleted":
        for each in chips:
            await rig.remove(each.subentry_id)
    else:
        update(rig.entry, data=rig.entry.data | {"chain_length": 1})
        await rig.clock.settle()
    await rig.unload()
    await rig.load()

    del board.seen[:-1]
    if how == "deleted":
        for each in chips:
            await rig.add_subentry(each.as_dict())
    else:
        update(rig.entry, data=rig.entry.data | {"chain_length": 2})
        await rig.clock.settle()
    assert (any(map(any, board.seen)), rig.state(far)) == (False, "off")
    await rig.on(far)
    assert board.chain.outputs[16] == level


@pytest.mark.parametrize("transition", [0, 1, 4])
async def test_calls_some_seconds_apart_are_no_burst(rig, hass_storage, transition):
    await rig.start()
    for brightness in range(100, 112):
        await rig.on(out(0), brightness=brightness, transition=transition)
        await rig.clock.advance(7)
    await rig.off(out(0))
    await rig.clock.advance(1)
    await rig.crash(hass_storage)
    rig.chip.power_cycle()
    await rig.load()
    assert not any(rig.outputs)


async def test_a_crash_as_a_master_begins_to_fade_changes_no_output(rig, hass_storage):
    await rig.start(chip(), chip(0x61))
    await rig.on([out(0), out(0, 0x61)])
    await rig.clock.advance(11)
    await rig.off(out(0, 0x61))
    await rig.on(MASTER, brightness=60, transition=1800)
    before = rig.duties
    await rig.crash(hass_storage)
    await rig.load()
    assert rig.duties == before


async def test_nor_does_one_just_after_members_left_a_fade_out(rig, hass_storage):
    await rig.start(chip(), group("Mix", wires(0, 1), keep_mix=True))
    await rig.on([out(0), out(1)], brightness=200)
    await rig.off("light.mix", transition=100)
    await rig.clock.advance(30)
    await rig.on(out(0))
    await rig.on(out(1), transition=100)
    before = rig.duties
    await rig.crash(hass_storage)
    await rig.load()
    assert rig.duties == before


@pytest.mark.parametrize("options", [{"fine_dimming": True}, {"inverted": True}])
async def test_a_crash_keeps_outputs_that_a_master_dims_in_software(
    rig, hass_storage, options
):
    await rig.start(chip(**options))
    await rig.on(MASTER, brightness=150)
    await burst(rig)
    await rig.scene({out(number): 60 + 12 * number for number in range(16)})
    before = rig.outputs
    await rig.crash(hass_storage)
    await rig.load()
    await rig.clock.advance(1)
    assert rig.outputs == before


async def test_the_end_of_a_short_fade_is_saved_during_a_long_one(rig, hass_storage):
    await rig.start()
    await rig.on(out(0), brightness=20)
    await rig.on(MASTER, brightness=100, transition=600)
    await rig.on(out(0), brightness=200, transition=2)
    await rig.clock.advance(3)
    await rig.crash(hass_storage)
    await rig.load()
    await rig.clock.advance(600)
    assert (rig.attribute(out(0), "brightness"), rig.state(MASTER_LEVEL)) == (
        200,
        "100",
    )


async def test_a_crash_in_opposite_fades_changes_no_output(rig, hass_storage):
    await rig.start()
    await rig.on(out(0), brightness=20)
    await rig.on(MASTER, brightness=100, transition=600)
    await rig.on(out(0), brightness=200, transition=2)
    await rig.clock.advance(1.8)
    before = rig.outputs
    await rig.crash(hass_storage)
    await rig.load()
    assert rig.outputs == pytest.approx(before, abs=1 / 256)
    assert rig.state(out(0)) == "on"


async def test_an_off_is_saved_once_the_disk_has_room_again(rig, hass_storage):
    await rig.start()
    await rig.on(out(0))
    await rig.clock.advance(10)
    with full_disk():
        await rig.off(out(0))
        await rig.clock.advance(2)
    await rig.clock.advance(70)
    await power_cut(rig, hass_storage)
    assert (rig.state(out(0)), rig.outputs[0]) == ("off", 0)


async def test_a_long_fade_of_colour_outlasts_a_fade_in_and_a_crash(rig, hass_storage):
    await rig.start(chip(0x60, "tlc59116f"), rgb())  # no LED verdict causes a save
    await rig.on("light.lamp", transition=2)
    await rig.on("light.lamp", rgb_color=(0, 128, 255), transition=70)
    await rig.clock.advance(12)
    await rig.crash(hass_storage)
    await rig.load()
    await rig.clock.advance(60)
    assert rig.duties[:3] == [0, duty(128), 256]


async def test_a_new_lamp_is_dark_while_it_waits_for_its_other_chip(rig):
    await rig.start(chip(), chip(0x61))
    await rig.on(out(0))
    rig.bus.chips[0x61].plugged = False
    await rig.add_subentry(
        lamp("Wide", "dimmer", white=wires(0) + wires(0, address=0x61))
    )
    assert (rig.state("light.wide"), rig.outputs[0]) == ("unavailable", 0)
