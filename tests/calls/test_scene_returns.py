"""A scene returns once all of its frames are on the chips, and raises if one fails.

Only its first call waits, so each case is tried with either light first.
"""

import asyncio

import pytest

from homeassistant.core import callback
from homeassistant.exceptions import HomeAssistantError

from ..common import MASTER_LEVEL, chip, duty, group, i2c_entry, out, wires
from ..host.i2c import Adapter
from ..supply.bench import Plug, finished, supply, two_chips
from .ways import run_script, step

NEAR, FAR = out(0), out(0, 0x61)
SPAN = group("Span", wires(0) + wires(0, address=0x61))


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
    await start_with_a_plug(rig)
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


async def start_with_a_plug(rig, *more):
    """Put the second chip on a plug that is off."""
    plug = Plug(rig)
    brick = supply(switch=plug.entity_id, chips=["chip61"], on_delay=2)
    await rig.start(*two_chips(), brick, *more)
    return plug


async def snapshot_a_group_that_will_match(rig):
    """Make a scene of which Home Assistant calls only OUT5, and skips the group."""
    await finished(rig, rig.on("light.span"), 2)
    await rig.call(
        "scene.create",
        scene_id="all",
        snapshot_entities=["light.span"],
        entities={out(5): "on"},
    )
    await rig.off(FAR)


async def test_it_waits_for_the_supply_of_a_group_that_was_skipped(rig):
    plug = await start_with_a_plug(rig, SPAN)
    await snapshot_a_group_that_will_match(rig)
    plug.set("off")
    plug.deaf = True
    with pytest.raises(HomeAssistantError) as caught:
        await finished(rig, rig.call("scene.turn_on", "scene.all"), 10)
    assert caught.value.translation_key == "switch_failed"


async def test_it_raises_for_the_chip_of_a_group_that_was_skipped(rig):
    await rig.start(*two_chips(), SPAN)
    await snapshot_a_group_that_will_match(rig)
    rig.bus.chips[0x61].plugged = False
    with pytest.raises(HomeAssistantError, match="0x61"):
        await rig.call("scene.turn_on", "scene.all")


@pytest.mark.parametrize(
    "other",
    [
        step("light.turn_on", NEAR),
        step("number.set_value", MASTER_LEVEL, value=100),
        step("scene.apply", entities={FAR: {"state": "on", "brightness": 128}}),
    ],
)
async def test_its_branch_of_a_parallel_block_waits(rig, scene, other):
    await start_with_a_plug(rig)
    seen = []
    rig.hass.bus.async_listen("next", callback(lambda _: seen.append(rig.duties[16])))
    entities = {light: {"state": "on", "brightness": 128} for light in scene}
    branch = {"sequence": [step("scene.apply", entities=entities), {"event": "next"}]}
    for branches in ([other, branch], [branch, other]):
        await finished(rig, run_script(rig, {"parallel": branches}), 2)
        await rig.off([NEAR, FAR])
        await rig.clock.advance(600)
    assert seen == [duty(128)] * 2


async def test_an_off_for_a_bus_that_is_not_loaded_fails_nothing(rig, scene):
    await start_two_buses(rig)
    await rig.unload()
    entities = {light: "off" if light == FAR else "on" for light in scene}
    await rig.call("scene.apply", entities=entities)
    assert rig.outputs[0] == 1
