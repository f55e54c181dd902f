"""Ends an example: clears all faults, and compares outputs with states directly."""

import pytest

from ..common import cie, out
from .layout import BASIC, CHANGES, MASTERS, SUBENTRIES
from .moves import calls, events, reloads

DEFAULTS = {
    "fine_dimming": False,
    "lowest_level": 0,
    "highest_level": 100,
    "keep_mix": False,
}
# In the basic layout, each lamp's outputs on the whole bus, and its master.
LAMPS = {
    out(0, 0x40, "tlc59108f"): ([0], MASTERS[0]),
    "light.inverse": ([1], MASTERS[0]),
    out(0): ([8], MASTERS[1]),
    out(1): ([9], MASTERS[1]),
    out(0, 0x61): ([24], MASTERS[2]),
    out(1, 0x61): ([25], MASTERS[2]),
    "light.wide": ([10, 26], None),
}
GROUPS = ["light.row", *(f"light.{master}" for master in MASTERS)]


async def final_check(harness):
    await harness.step(events.clear_faults(harness))
    await return_to_the_basic_layout(harness)
    await harness.step(calls.stop_fade(harness, [*LAMPS]))
    await harness.step(calls.stop_fade(harness, GROUPS))
    await harness.step(events.wait(harness, 2))
    await compare_outputs_with_states(harness.rig)


async def return_to_the_basic_layout(harness):
    for key, subentry in SUBENTRIES.items():
        if (key in harness.subentries) != (subentry in BASIC):
            await harness.step(reloads.add_or_delete(harness, key))
    for key, field, value in CHANGES:
        basic = SUBENTRIES[key]["data"].get(field, DEFAULTS.get(field))
        data = harness.subentries.get(key, {}).get("data", {})
        if value == basic != data.get(field, basic):
            await harness.step(reloads.reconfigure(harness, (key, field, value)))


async def compare_outputs_with_states(rig):
    """Check the outputs without the model, and that what says it blinks does."""
    blinking = {
        e for e in [*LAMPS, *GROUPS] if rig.attribute(e, "effect") not in (None, "off")
    }
    samples = await rig.sample(3, 0.25) if blinking else [rig.outputs]
    for entity_id, (numbers, master) in LAMPS.items():
        assert rig.state(entity_id) in ("on", "off")
        level = cie(rig.attribute(entity_id, "brightness") or 0)
        level *= cie(float(rig.state(f"number.{master}_level"))) if master else 1
        sources = {entity_id, f"light.{master}"} | (
            {"light.row"} if numbers[0] > 1 else set()
        )
        for number in numbers:
            shown = {1 - o[1] if number == 1 else o[number] for o in samples}
            if level and sources & blinking:
                assert 0 in shown
                shown.discard(0)
                assert shown or len(sources & blinking) > 1
            for light in shown:
                assert bool(light) == bool(level), entity_id
                assert light == pytest.approx(level, abs=2 / 256), entity_id
    assert not any(rig.outputs[2:8] + rig.outputs[11:24] + rig.outputs[27:])
