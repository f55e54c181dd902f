"""Resets, corruption, lost transfers and missing hardware."""

import asyncio
from contextlib import suppress
import logging
import threading

import pytest

from homeassistant.config_entries import ConfigEntryState
from homeassistant.exceptions import HomeAssistantError

from ..common import MASTER, chip, fault, group, lamp, out, wires
from ..host.i2c import KINDS, Adapter, Stranger

THREE = (chip(), chip(0x61), chip(0x62))
FIRSTS = [out(0, address) for address in (0x60, 0x61, 0x62)]


def logged(caplog):
    ours = (r for r in caplog.records if r.name == "custom_components.tlc59xxx")
    return [record.getMessage() for record in ours if record.levelno >= logging.INFO]


@pytest.mark.parametrize("model", ["tlc59108", "tlc59108f", "tlc59116", "tlc59116f"])
async def test_a_reset_chip_is_right_within_one_poll(rig, model):
    address = 0x40 if "108" in model else 0x60
    await rig.start(chip(address, model))
    master = f"light.{model}_{address:#x}_master"
    await rig.scene(
        {out(0, address, model): 255, out(1, address, model): 99, master: 99}
    )
    before = rig.outputs
    rig.chip.power_cycle()
    seen = rig.record()
    await rig.poll()
    assert seen == [[0] * len(before), before]


@pytest.mark.parametrize("master", [255, 100])
async def test_any_corrupt_register_is_mended_without_a_flash(rig, master):
    await rig.start(chip(r_ext=360, max_current=20))
    await rig.scene({out(0): 255, out(1): 99, out(9): 1, MASTER: master})
    right, registers = rig.outputs, bytes(rig.chip.registers)
    for register in range(0x1D):
        for flip in (0x01, 0x08, 0x10, 0x20, 0xFF):
            rig.chip.registers[register] ^= flip & {0: 0x1F, 1: 0xA8}.get(
                register, 0xFF
            )
            rig.adapter.observers.clear()
            seen = rig.record()
            await rig.poll()
            assert rig.outputs == right, (register, flip)
            assert (
                rig.chip.registers[:2] + rig.chip.registers[0x12:]
                == registers[:2] + registers[0x12:]
            )
            for outputs in seen:
                for level, wrong, target in zip(outputs, seen[0], right, strict=True):
                    assert level <= max(wrong, target) + 1 / 256, (register, flip)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("losses", [[0], [1, 0], [0, 0, 1]])
async def test_lost_transfers_are_retried(rig, kind, losses):
    await rig.start(*THREE)
    rig.adapter.losses = list(losses)
    await rig.on(FIRSTS)
    assert rig.outputs[::16] == [1, 1, 1]


@pytest.mark.parametrize("kind", KINDS)
async def test_a_silent_chip_never_holds_back_its_neighbours(rig, caplog):
    await rig.start(*THREE)
    await rig.on(out(1, 0x61))
    rig.bus.chips[0x61].plugged = False
    rig.adapter.transfers.clear()
    with pytest.raises(HomeAssistantError, match="Nothing answers at 0x61") as raised:
        await rig.on(FIRSTS)
    assert raised.value.translation_key == "no_answer"
    assert rig.outputs[::16] == [1, 0, 1]
    assert len(rig.adapter.transfers) <= 9
    assert [rig.state(light) for light in FIRSTS] == ["on", "unavailable", "on"]
    assert rig.state("binary_sensor.tlc59116_0x61_led_fault") == "unavailable"

    await rig.clock.advance(30)
    assert rig.issues == []
    await rig.clock.advance(40)
    assert rig.issues == ["chip_silent"]

    rig.bus.chips[0x61].plugged = True
    await rig.poll()
    assert (rig.state(out(0, 0x61)), rig.state(out(1, 0x61))) == ("off", "on")
    assert rig.outputs[16:18] == [0, 1]
    assert rig.issues == []
    gone, back = logged(caplog)
    assert "0x61 is unavailable" in gone
    assert "0x61 answers again" in back


async def test_a_failed_call_is_undone_on_healthy_chips_too(rig):
    wide = lamp("Wide", "dimmer", white=wires(0) + wires(0, address=0x61))
    await rig.start(*THREE, wide)
    rig.bus.chips[0x61].plugged = False
    with pytest.raises(HomeAssistantError):
        await rig.on("light.wide")
    await rig.clock.settle()
    assert not any(rig.outputs)


async def test_calls_behind_a_failing_one_are_undone_too(rig):
    await rig.start()
    await rig.on(out(0), brightness=100)
    before = rig.outputs
    rig.chip.plugged = False
    rig.adapter.free.clear()
    calls = []
    for call in (
        rig.on(out(0), brightness=200),
        rig.on(MASTER, brightness=9, effect="blink"),
        rig.on(out(0), brightness=250),
    ):
        calls.append(asyncio.create_task(call))
        await rig.clock.jump(0)
    rig.adapter.free.set()
    results = await asyncio.gather(*calls, return_exceptions=True)
    assert all(isinstance(result, HomeAssistantError) for result in results)
    rig.chip.plugged = True
    await rig.poll()
    assert (rig.outputs, rig.attribute(MASTER, "effect")) == (before, "off")


async def test_a_groups_off_reaches_a_member_that_returns(rig):
    await rig.start(*THREE, group("Row", wires(0) + wires(0, address=0x61)))
    await rig.on("light.row")
    rig.bus.chips[0x61].plugged = False
    await rig.poll()
    await rig.off("light.row")
    rig.bus.chips[0x61].plugged = True
    await rig.poll()
    assert not any(rig.outputs)


async def test_repeated_resets_raise_an_issue_that_clears(rig):
    await rig.start()
    for expected in ([], [], ["chip_resets"]):
        rig.chip.power_cycle()
        await rig.poll()
        assert rig.issues == expected
    await rig.clock.advance(600)
    assert rig.issues == []


async def test_a_stranger_in_a_chips_place_is_not_written_to(rig):
    await rig.start(*THREE)
    del rig.bus.chips[0x60]
    rig.bus.strangers.append(stranger := Stranger(0x60, 0xC0))
    await rig.clock.advance(20)
    assert rig.state(out(0)) == "unavailable"
    assert {len(data) for data in stranger.written} == {1}, "only a register pointer"


async def test_a_chip_that_a_kernel_driver_owns(rig):
    rig.adapter.kernel_owned.add(0x61)
    await rig.start(*THREE)
    assert [rig.state(light) for light in FIRSTS] == ["off", "unavailable", "off"]
    assert not [
        m for transfer in rig.adapter.transfers for m in transfer if m[0] == 0x61
    ]


async def test_a_bus_missing_at_start_is_retried(rig):
    rig.host.unplug_i2c(1)
    await rig.start()
    assert rig.entry.state is ConfigEntryState.SETUP_RETRY
    assert rig.entry.error_reason_translation_key == "bus_missing"
    rig.host.plug_i2c(1, rig.adapter)
    await rig.clock.advance(20)
    assert (rig.state(out(0)), rig.issues) == ("off", [])


async def test_an_adapter_comes_back_under_another_number(rig, caplog):
    await rig.start()
    await rig.on(out(0))
    rig.host.unplug_i2c(1)
    with pytest.raises(HomeAssistantError, match="is not there"):
        await rig.on(out(1))
    assert rig.state(out(0)) == "unavailable"
    assert not rig.host.descriptors

    usurper = rig.host.plug_i2c(1, Adapter(), parent="pci0000:00/0000:00:1f.4")
    usurper.bus.add_chip("tlc59116", 0x60)
    await rig.clock.advance(70)
    assert rig.issues == ["bus_gone"]

    rig.chip.power_cycle()
    rig.host.plug_i2c(7, rig.adapter)
    await rig.poll()
    assert (rig.outputs[:2], rig.state(out(0)), rig.issues) == ([1, 0], "on", [])
    assert not usurper.transfers
    assert len(logged(caplog)) == 2


async def test_an_adapter_replugged_between_polls(rig):
    await rig.start()
    await rig.on(out(0))
    rig.host.unplug_i2c(1)
    rig.chip.power_cycle()
    rig.host.plug_i2c(1, rig.adapter)
    await rig.call("homeassistant.update_entity", out(0))
    assert (rig.outputs[0], rig.state(out(0))) == (1, "on")


async def hang(rig):
    """Hang the bus under a call, and return what the call raises."""
    rig.adapter.free.clear()
    call = asyncio.create_task(rig.on(out(0)))
    await rig.hass.async_add_executor_job(rig.adapter.stuck.wait)
    for _ in range(2):
        await rig.clock.jump(1.6)
    assert call.done()
    return call.exception()


async def test_a_hung_bus_fails_calls_and_recovers(rig):
    await rig.start()
    assert (await hang(rig)).translation_key == "bus_hung"
    await rig.clock.advance(20)
    assert rig.state(out(0)) == "unavailable"

    rig.adapter.free.set()
    while not rig.outputs[0]:  # the stuck frame lands late
        await rig.hass.async_add_executor_job(rig.adapter.free.wait)
    await rig.clock.advance(12)
    assert (rig.state(out(0)), rig.outputs[0]) == ("off", 0)


async def test_a_hung_bus_does_not_block_unloading(rig):
    await rig.start()
    await hang(rig)
    await rig.unload()
    assert rig.entry.state is ConfigEntryState.NOT_LOADED

    rig.adapter.free.set()
    (worker,) = (t for t in threading.enumerate() if t.name == "tlc59xxx")
    assert worker.daemon
    await rig.hass.async_add_executor_job(worker.join)


@pytest.mark.parametrize("transfers", range(14))
async def test_a_chip_may_fall_silent_at_any_transfer(rig, transfers):
    await rig.start()
    await rig.scene({out(0): 255, out(1): 128})
    steady = rig.outputs
    rig.chip.power_cycle()
    rig.adapter.losses = [None] * transfers + [0] * 100
    await rig.call("homeassistant.update_entity", out(0))
    with suppress(HomeAssistantError):
        await rig.on(out(2), effect="blink")
    assert rig.state(out(0)) == "unavailable"

    rig.adapter.losses.clear()
    await rig.poll()
    assert rig.outputs == steady
    assert [rig.state(out(number)) for number in range(3)] == ["on", "on", "off"]
    assert rig.state(fault(0)) == "off"
