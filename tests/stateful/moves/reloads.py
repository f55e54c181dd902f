"""Reloads, edits and restarts."""

from math import inf

import pytest

from .. import downtime
from ..checks import STEPS
from ..harness import FILE
from ..light import are_at_rest
from ..set_ups import ON_DELAY, SWITCH
from .events import reset


async def reload(harness):
    await _reload(harness, harness.rig.reload)


async def set_option(harness, option, on):
    async def update():
        options = harness.rig.entry.options | {option: on}
        harness.rig.hass.config_entries.async_update_entry(
            harness.rig.entry, options=options
        )

    if harness.is_healthy and harness.rig.entry.options.get(option) != on:
        await _reload(harness, update)


async def add_or_delete(harness, key):
    rig = harness.rig
    if not (harness.is_healthy if key.startswith("chip") else harness.is_loaded):
        return
    if harness.subentries.pop(key, None):
        await _reload(harness, lambda: rig.remove(key), edited=True)
    else:
        new = harness.subentries[key] = harness.set_up.subentries[key]
        await _reload(harness, lambda: rig.add_subentry(new), edited=True)


async def reconfigure(harness, change):
    key, field, value = change
    old = harness.subentries.get(key)
    if not (harness.is_healthy if field == "address" else harness.is_loaded):
        return
    if old and old["data"].get(field) != value:
        harness.subentries[key] = old | {"data": old["data"] | {field: value}}
        await _reload(
            harness, lambda: harness.rig.change(key, **{field: value}), edited=True
        )


async def restart(harness, crash, power_cut, down_for, clock):
    """Stop Home Assistant or crash it, and start it again after some seconds."""
    rig, model = harness.rig, harness.model
    unreadable, healthy = harness.unreadable(), harness.is_healthy
    at_rest = healthy and not power_cut and are_at_rest(model.lights, harness.now)
    before, shown = dict(model.lights), harness.shown
    downtime.allow_a_second_reading(model, harness.unheard)
    if crash:
        await _crash(harness)
    else:
        await rig.unload()
        harness.note_file(model.lights, harness.now, unreadable)
    written = harness.written
    at_rest &= not written.unreadable and are_at_rest(written.lights, written.time)
    if power_cut:
        for address in harness.chips:
            await reset(harness, address)
        if harness.layout.is_chain:
            rig.adapter.reboot_the_host()
        await rig.call("input_boolean.turn_off", SWITCH)
        harness.may_light |= harness.layout.outputs_of(
            k for k, light in written.lights.items() if light.may_light(inf)
        )
        unreadable = set(harness.layout.lamps)
    stale = False
    if crash:
        if not healthy:
            harness.transfers.uncounted = set(harness.chips)
        if power_cut or harness.layout.is_chain:  # only the file tells
            model.allow(written.lights)
            harness.may_light |= harness.lit_outputs()
            if rewinds := clock < 0 and not are_at_rest(written.lights, written.time):
                unreadable = set(harness.layout.lamps)
            if (model.lights != before or rewinds) and not power_cut:
                # Its latch and BLANK change in turn, from values that nobody knows.
                at_rest, harness.transfers.uncounted = False, set(harness.chips)
        else:
            lost = harness.lost_in_a_call
            stale = downtime.after_crash(model, written, unreadable, lost)
            harness.may_light |= harness.lit_outputs()
    await _set_the_clock_while_down(harness, clock, unreadable, power_cut)
    await rig.clock.advance(down_for)
    await rig.load()
    if power_cut and harness.layout.switched:
        await rig.clock.advance(ON_DELAY)
    _note_start(harness)
    if stale or (crash and not are_at_rest(written.lights, written.time)):
        harness.unheard = model.absent
    if at_rest:
        assert harness.shown == pytest.approx(shown, abs=STEPS if crash else 0)


async def _set_the_clock_while_down(harness, seconds, unreadable, power_cut):
    harness.rig.clock.set_wall_clock(seconds)
    if seconds < 0:
        harness.written = harness.written._replace(clock_went_back=True)
    downtime.allow_any_pace(harness.model, harness.written, unreadable)
    for key, light in harness.model.lights.items():
        if power_cut and key in harness.layout.lamps and True not in light.on:
            harness.model.lights[key] = light.switched_off()


async def _crash(harness):
    """Stop with no last frame, and with the state file as it was last written."""
    plugged = {address: chip.plugged for address, chip in harness.chips.items()}
    losses, harness.rig.adapter.losses = harness.rig.adapter.losses, [0] * 100
    for chip in harness.chips.values():
        chip.plugged = False
    await harness.rig.unload()
    for address, chip in harness.chips.items():
        chip.plugged = plugged[address]
    harness.rig.adapter.losses = losses
    harness.storage[FILE] = harness.written.content


async def _reload(harness, action, edited=False):
    unreadable, healthy = harness.unreadable(), harness.is_healthy
    at_rest = healthy and not edited and are_at_rest(harness.model.lights, harness.now)
    downtime.allow_a_second_reading(harness.model, harness.unheard)
    before, shown = harness.model.lights, harness.shown
    if edited:
        harness.rewire()
        unreadable = set(harness.layout.lamps)  # the file is of the old layout
    await action()
    await harness.rig.clock.settle()
    harness.note_file(before, harness.now, unreadable)
    if edited:
        harness.note_new_settings()
    if not healthy:
        downtime.allow_any_pace(harness.model, harness.written, unreadable)
    _note_start(harness)
    if harness.rig.state(SWITCH) == "off":
        harness.model.cut_supply(surely=False)
    if at_rest:
        assert harness.shown == shown


def _note_start(harness):
    harness.sync()
    harness.model.reload()
    harness.absent_since_start = harness.model.absent
    harness.supply_needed_at = harness.now
    if harness.layout.limit and harness.model.absent:  # the others' share may change
        harness.written = harness.written._replace(has_old_frames=True)
    if harness.is_loaded:
        downtime.limit_fade_ends(harness.model)
