"""Ends an example: clears all faults, and compares outputs with states directly."""

from math import prod

import pytest

from ..common import cie
from .moves import calls, events, reloads

DEFAULTS = {
    "fine_dimming": False,
    "lowest_level": 0,
    "highest_level": 100,
    "keep_mix": False,
}


async def final_check(harness):
    await harness.step(events.clear_faults(harness))
    await return_to_the_basic_layout(harness)
    for lights in (harness.layout.lamps, *([key] for key in harness.layout.groups)):
        await harness.step(calls.stop_fade(harness, lights))
    await harness.step(events.wait(harness, 2))
    await compare_outputs_with_states(harness)


async def return_to_the_basic_layout(harness):
    set_up = harness.set_up
    for key, subentry in set_up.subentries.items():
        if (key in harness.subentries) != (subentry in set_up.basic):
            await harness.step(reloads.add_or_delete(harness, key))
    for key, field, value in set_up.changes:
        basic = set_up.subentries[key]["data"].get(field, DEFAULTS.get(field))
        data = harness.subentries.get(key, {}).get("data", {})
        if value == basic != data.get(field, basic):
            await harness.step(reloads.reconfigure(harness, (key, field, value)))


async def compare_outputs_with_states(harness):
    """Check the outputs without the model, and that what says it blinks does."""
    rig, layout = harness.rig, harness.layout
    blinking = {
        key
        for key in [*layout.lamps, *layout.groups]
        if rig.attribute(key, "effect") not in (None, "off")
    }
    samples = await events.sample(harness, 12 if blinking else 1)
    for key, lamp in layout.lamps.items():
        assert rig.state(key) in ("on", "off")
        level = cie(rig.attribute(key, "brightness") or 255) * (rig.state(key) == "on")
        numbers = (f"number.{master[6:]}_level" for master in layout.levels_over(key))
        level *= prod(cie(float(rig.state(number))) for number in numbers)
        blinks = len(blinking & {key, *layout.groups_of(key)})
        color = rig.attribute(key, "rgb_color") or [255] * len(lamp.outputs)
        for (address, number), value in zip(lamp.outputs, color, strict=True):
            shown = {abs(lamp.inverted - each[address][number]) for each in samples}
            if level and blinks and value == 255:
                assert 0 in shown
                assert len(shown) > 1 or blinks > 1
            for light in shown - {0} if blinks else shown:
                assert bool(light) == bool(level) or value < 255, key
                assert light == pytest.approx(level * cie(value), abs=2 / 256), key
    assert harness.transfers.lit() <= layout.outputs_of(layout.lamps)
