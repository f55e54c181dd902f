"""A call that fails leaves no trace."""

import asyncio

import pytest

from homeassistant.exceptions import HomeAssistantError

from ..common import MASTER, MASTER_LEVEL, chip, group, out, rgb, wires

CALLS = {
    "on": ("light.turn_on", out(1), {}),
    "dim": ("light.turn_on", out(0), {"brightness": 9}),
    "flash": ("light.turn_on", out(1), {"flash": "long"}),
    "effect": ("light.turn_on", "light.row", {"effect": "chase", "brightness": 9}),
    "colour": ("light.turn_on", "light.lamp", {"rgb_color": (9, 0, 200)}),
    "fade": ("light.turn_on", out(1), {"transition": 100}),
    "master": ("light.turn_on", MASTER, {"brightness": 9}),
    "mix": ("light.turn_on", "light.mix", {"brightness": 9}),
    "level": ("number.set_value", MASTER_LEVEL, {"value": 9}),
    "sequence": ("tlc59xxx.sequence", "light.row", {"direction": "reverse"}),
    "blink": ("tlc59xxx.blink", out(1), {}),
    "identify": ("button.press", "button.tlc59116_0x60_identify", {}),
}


@pytest.fixture
async def before(rig):
    row, mix = group("Row", wires(0, 1)), group("Mix", wires(0, 2), keep_mix=True)
    await rig.start(chip(), rgb(first=4), row, mix)
    await rig.on(out(0), brightness=200)
    return look(rig)


def look(rig):
    states = rig.hass.states.async_all(("light", "number"))
    return rig.outputs, {s.entity_id: (s.state, s.attributes) for s in states}


async def assert_no_trace(rig, before):
    await rig.poll()
    for _ in range(8):
        assert look(rig) == before
        await rig.clock.advance(0.2)


@pytest.mark.parametrize("name", CALLS)
async def test_on_a_silent_chip(rig, before, name):
    action, target, data = CALLS[name]
    rig.chip.plugged = False
    with pytest.raises(HomeAssistantError, match="Nothing answers"):
        await rig.call(action, target, **data)
    rig.chip.plugged = True
    seen = rig.record()
    await assert_no_trace(rig, before)
    assert len(seen) == 1


@pytest.mark.parametrize("name", ["on", "dim", "master", "effect"])
@pytest.mark.parametrize("reloaded", ["never", "while it waits", "after it failed"])
async def test_on_a_hung_bus(rig, before, name, reloaded):
    action, target, data = CALLS[name]
    rig.adapter.free.clear()
    tasks = [asyncio.create_task(rig.call(action, target, **data))]
    await rig.clock.advance(4 if reloaded == "after it failed" else 0.5)
    if reloaded != "never":
        tasks.append(asyncio.create_task(rig.hass.config_entries.async_reload("bus")))
    await rig.clock.advance(10)
    with pytest.raises(HomeAssistantError):
        await tasks[0]
    rig.adapter.free.set()
    await rig.clock.advance(60)
    await asyncio.gather(*tasks[1:])
    await assert_no_trace(rig, before)


@pytest.mark.parametrize("error", [ValueError, RuntimeError, MemoryError])
async def test_an_error_that_is_no_os_error(rig, before, error):
    def fail(*_):
        raise error

    rig.adapter.run = fail
    with pytest.raises(HomeAssistantError) as caught:
        await rig.on(out(1))
    assert caught.value.translation_key == "bus_failed"
    assert rig.state(out(1)) == "unavailable"
    del rig.adapter.run
    await assert_no_trace(rig, before)


async def test_such_an_error_in_a_fade_is_recovered_from(rig, before):
    def fail(*_):
        del rig.adapter.run
        raise ValueError

    await rig.on(out(1), transition=20)
    rig.adapter.run = fail
    await rig.clock.advance(21)
    assert (rig.outputs[1], rig.state(out(1))) == (1, "on")


async def test_the_chips_that_answer_take_their_part(rig):
    await rig.start(chip(), chip(0x61), group("Row", wires(0) + wires(0, address=0x61)))
    rig.bus.chips[0x61].plugged = False
    with pytest.raises(HomeAssistantError, match="0x61"):
        await rig.on("light.row")
    rig.bus.chips[0x61].plugged = True
    await rig.poll()
    assert (rig.outputs[0], rig.outputs[16]) == (1, 0)
    assert (rig.state(out(0)), rig.state(out(0, 0x61))) == ("on", "off")


@pytest.mark.parametrize("other", [out(0, 0x61), "light.tlc59116_0x61_master"])
async def test_a_chip_lost_in_a_plain_call_does_not_dim_the_rest_twice(rig, other):
    mix = group("Mix", wires(0) + wires(0, address=0x61), keep_mix=True)
    await rig.start(chip(), chip(0x61), mix)
    rig.bus.chips[0x61].plugged = False
    with pytest.raises(HomeAssistantError, match="Nothing answers"):
        await rig.on(["light.mix", other], brightness=128)
    assert rig.duties[0] == 48


@pytest.mark.parametrize("other", [out(0, 0x61), "light.row"])
async def test_a_group_still_serves_the_rest_of_a_plain_call(rig, other):
    far = wires(0, address=0x61)
    mix, row = group("Mix", wires(0, 1) + far, keep_mix=True), group("Row", far)
    await rig.start(chip(), chip(0x61), mix, row)
    await rig.on(out(0))
    rig.bus.chips[0x61].plugged = False
    seen = rig.record(1)
    with pytest.raises(HomeAssistantError, match="Nothing answers"):
        await rig.on(["light.mix", other])
    assert (rig.outputs[:2], rig.state(out(1))) == ([1, 1], "on")
    assert len(seen) == 2


async def test_a_call_whose_batch_outlasts_a_reload_is_answered(rig):
    await rig.start()
    for turns in range(0, 30, 2):
        call = asyncio.ensure_future(rig.on(out(0)))
        reload = asyncio.ensure_future(rig.hass.config_entries.async_reload("bus"))
        for _ in range(turns):  # calls to other lights keep the batch open
            await rig.on("light.other")
            await asyncio.sleep(0)
            rig.clock.block_loop(0)
        await reload
        await rig.clock.settle()
        assert call.done()
        if error := call.exception():
            assert error.translation_key == "stopping"
        assert rig.outputs[0] == (not error)
        await rig.off(out(0))
