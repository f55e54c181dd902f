"""What happens to the supply's switch, the clocks and the hardware."""

import pytest

from homeassistant.exceptions import HomeAssistantError

from ...common import POLL
from .. import downtime
from ..checks import check_outputs
from ..light import ON, STEADY
from ..set_ups import SWITCH
from .call_checks import finish


async def set_the_switch(harness, on):
    was_on = harness.rig.state(SWITCH) == "on"
    await harness.rig.call(f"input_boolean.turn_{'on' if on else 'off'}", SWITCH)
    harness.supply_needed_at = harness.now
    if was_on and not on:
        harness.model.cut_supply(
            surely=bool(harness.available(harness.layout.switched))
        )


async def call_without_the_switch(harness, light):
    rig = harness.rig
    if (
        harness.is_healthy
        and light in harness.layout.switched
        and rig.state(SWITCH) == "off"
    ):
        rig.hass.states.async_set(SWITCH, "unavailable")
        await rig.clock.settle()
        with pytest.raises(HomeAssistantError, match=SWITCH):
            await finish(harness, rig.on(light))
        rig.hass.states.async_set(SWITCH, "off")


async def wait(harness, seconds):
    await harness.rig.clock.advance(seconds)


async def sample(harness, count):
    """Return each chip's outputs, four times a second."""
    samples = []
    for _ in range(count):
        await harness.rig.clock.advance(0.25)
        samples.append({a: chip.outputs for a, chip in harness.chips.items()})
    return samples


async def watch_the_blinks(harness):
    """See that each lamp under a blink goes dark, and under only one is also lit."""
    model, layout = harness.model, harness.layout
    if not harness.is_healthy:
        return
    blinks = {
        key: sum(
            model.lights[k].effect != STEADY for k in [key, *layout.groups_of(key)]
        )
        for key, light in model.lights.items()
        if key in layout.lamps and light.on == ON and model.level(key).low
    }
    samples = await sample(harness, 12 if any(blinks.values()) else 0)
    for key in filter(blinks.get, blinks):
        lamp = layout.lamps[key]
        for (address, number), share in zip(
            lamp.outputs, model.shares(key), strict=True
        ):
            lit = {each[address][number] != lamp.inverted for each in samples}
            assert False in lit, f"{key} does not blink"
            assert True in lit or blinks[key] > 1 or share.low < 1, f"{key} stays dark"


async def block_the_loop(harness):
    """See that fades go on while the event loop gets no turn."""
    if harness.is_healthy:
        harness.rig.clock.block_loop(0.3)
        harness.sync()
        check_outputs(harness.model, harness.chips, ())


async def set_the_clock(harness, jump):
    harness.rig.clock.set_wall_clock(jump)
    if jump < 0:
        harness.written = harness.written._replace(clock_went_back=True)
    if not harness.is_loaded:  # the state file is yet to be read
        downtime.allow_any_pace(
            harness.model, harness.written, set(harness.layout.lamps)
        )


async def lose_transfers(harness, losses):
    harness.rig.adapter.losses = list(losses)


async def reset(harness, address):
    for each in harness.chips if harness.layout.is_chain else [address]:
        harness.chips[each].power_cycle()
    harness.last_fault_at = harness.now
    harness.transfers.begin_step()


async def set_plugged(harness, address, plugged):
    harness.chips[address].plugged = plugged
    if plugged:
        harness.unplugged_at.pop(address, None)
    else:
        harness.unplugged_at.setdefault(address, harness.now)


async def unplug_the_adapter(harness):
    if harness.rig.host.devices:
        harness.rig.host.unplug_i2c(1)


async def clear_faults(harness):
    rig = harness.rig
    if harness.has_fault:
        harness.last_fault_at = harness.now
    rig.adapter.losses = []
    if not rig.host.devices:
        rig.host.plug_i2c(1, rig.adapter)
    for address in harness.chips:
        await set_plugged(harness, address, True)
    while not harness.is_healthy:
        assert harness.now - harness.last_fault_at < 700, "the bus does not come back"
        await rig.clock.advance(POLL)
    harness.sync()
    downtime.limit_fade_ends(harness.model)
