"""A scene returns once all of its frames are on the chips, and raises if one fails.

Only its first call waits, so each case is tried with either light first.
"""

import asyncio

import pytest

from homeassistant.exceptions import HomeAssistantError

from ..common import chip, duty, i2c_entry, out
from ..host.i2c import Adapter
from ..supply.bench import Plug, finished, supply, two_chips
from .ways import run_script, step

NEAR, FAR = out(0), out(0, 0x61)


@pytest.fixture(params=[(NEAR, FAR), (FAR, NEAR)])
def scene(request):
    return dict.fromkeys(request.param, 128)


async def start_two_buses(rig):
    """Return the second bus's adapter, which has the chip at 0x61."""
    await rig.start()
    adapter = rig.host.plug_i2c(2, Adapter(clock=rig.clock.chip_time), "usb")
    adapter.bus.add_chip("tlc59116", 0x61)
    await rig.add(i2c_entry(chip(0x61), bus="/dev/i2c-2", identity=None))
    return adapter


async def test_it_waits_for_the_slower_bus(rig, scene):
    far = await start_two_buses(rig)
    far.free.clear()
    task = asyncio.ensure_future(rig.scene(scene))
    await rig.clock.advance(1)
    meanwhile = rig.duties[0], task.done()
    far.free.set()
    assert meanwhile == (duty(128), False)
    await task
    assert far.bus.chips[0x61].outputs[0] == rig.outputs[0]
    assert (rig.state(NEAR), rig.state(FAR)) == ("on", "on")


async def test_it_raises_for_a_chip_on_either_bus(rig, scene):
    far = await start_two_buses(rig)
    far.bus.chips[0x61].plugged = False
    with pytest.raises(HomeAssistantError, match="0x61"):
        await rig.scene(scene)
    await rig.clock.settle()
    assert (rig.duties[0], rig.state(FAR)) == (duty(128), "unavailable")


async def test_it_waits_for_a_supply_though_its_off_is_done(rig, scene):
    plug = Plug(rig)
    brick = supply(switch=plug.entity_id, chips=["chip61"], on_delay=2)
    await rig.start(*two_chips(), brick)
    await rig.on(NEAR)
    entities = {light: "on" if light == FAR else "off" for light in scene}
    task = asyncio.ensure_future(rig.call("scene.apply", entities=entities))
    await rig.clock.advance(1)
    assert (any(rig.outputs), task.done()) == (False, False)
    await finished(rig, task, 1)
    assert rig.outputs[16] == 1


async def test_a_scripts_next_step_finds_the_scenes_states(rig, scene):
    await rig.start(*two_chips())
    entities = {light: {"state": "on", "brightness": 128} for light in scene}
    await run_script(
        rig,
        step("scene.apply", entities=entities),
        step("light.toggle", [*scene]),
    )
    assert not any(rig.outputs)
    assert rig.state(NEAR) == rig.state(FAR) == "off"
