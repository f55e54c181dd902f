"""One call that reaches groups, masters and their members at once."""

import asyncio

import pytest
from pytest_homeassistant_custom_component.common import MockConfigEntry

from homeassistant.core import Context
from homeassistant.helpers import (
    area_registry as ar,
    device_registry as dr,
    entity_registry as er,
    label_registry as lr,
)

from ..common import MASTER, MASTER_LEVEL, chip, duty, group, out, rgb, wires

ROW = group("Row", wires(0, 1, 2))
MIX = group("Mix", wires(0, 1, 2), keep_mix=True)
WAYS = ["area", "label", "helper", "list", "voice"]


async def caller(rig, way, entity_ids):
    """Return a function that calls these lights in one of the ways there are."""
    hass, target = rig.hass, {"entity_id": entity_ids}
    if way in ("area", "voice"):
        area = ar.async_get(hass).async_create("Hall").id
        target = {"area_id": area}
        entities = er.async_get(hass)
        for entry in map(entities.async_get, entity_ids):
            if entry.original_name:
                entities.async_update_entity(entry.entity_id, area_id=area)
            else:
                dr.async_get(hass).async_update_device(entry.device_id, area_id=area)
    elif way == "label":
        label = lr.async_get(hass).async_create("Evening").label_id
        target = {"label_id": label}
        for entity_id in entity_ids:
            er.async_get(hass).async_update_entity(entity_id, labels={label})
    elif way == "helper":
        data = {"group_type": "light", "name": "Helper", "entities": entity_ids}
        entry = MockConfigEntry(domain="group", title="Helper", options=data)
        entry.add_to_hass(hass)
        await hass.config_entries.async_setup(entry.entry_id)
        target = {"entity_id": "light.helper"}

    async def call(action, **data):
        await rig.clock.settle()
        rig.adapter.transfers.clear()
        if way == "voice":  # as intents do: a call for each light, in one context
            data["context"] = Context()
            await asyncio.gather(*(rig.call(action, e, **data) for e in entity_ids))
        else:
            await rig.call(action, **target, **data)
        assert len(rig.adapter.writes) <= 1

    return call


@pytest.mark.parametrize("way", WAYS)
@pytest.mark.parametrize("row", [ROW, MIX], ids=["plain", "keep_mix"])
@pytest.mark.parametrize("order", [1, -1])
async def test_a_group_still_serves_its_other_members(rig, way, row, order):
    await rig.start(chip(), row)
    call = await caller(rig, way, [f"light.{row['subentry_id']}", out(0)][::order])
    await call("light.turn_on")
    assert rig.duties[:4] == [256, 256, 256, 0]
    await call("light.turn_on", brightness=128)
    assert rig.duties[:4] == [48, 48, 48, 0]
    await call("light.turn_off")
    assert not any(rig.outputs)


@pytest.mark.parametrize("way", ["helper", "list", "voice"])
async def test_a_master_keeps_its_level(rig, way):
    await rig.start(chip(connected_outputs=[0, 1]))
    call = await caller(rig, way, [MASTER, out(0)])
    await call("light.turn_on", brightness=128)
    assert (rig.duties[:2], rig.state(MASTER_LEVEL)) == ([48, 48], "255")


async def test_all_lights_dim_once(rig):
    await rig.start(chip(), ROW, group("Mix", wires(1, 2, 3), keep_mix=True))
    for brightness, expected in ((128, 48), (255, 256), (128, 48)):
        await rig.on("all", brightness=brightness)
        assert rig.duties == [expected] * 16
    await rig.off("all")
    assert not any(rig.outputs)


async def test_all_lights_leave_a_dimmed_master_dimmed(rig):
    await rig.start()
    await rig.on(MASTER, brightness=128)
    await rig.on("all", brightness=255)
    assert (rig.duties, rig.state(MASTER_LEVEL)) == ([48] * 16, "128")


@pytest.mark.parametrize("others", [[out(0)], [out(0), out(1), out(2)]])
async def test_a_step_is_taken_once(rig, others):
    await rig.start(chip(), ROW)
    await rig.on("light.row", brightness=100)
    await rig.on(["light.row", *others], brightness_step=28)
    assert rig.duties[:3] == [48] * 3


async def test_two_groups_that_overlap(rig):
    await rig.start(chip(), ROW, group("Other", wires(2, 3)))
    await rig.on(["light.row", "light.other"], brightness=128)
    assert rig.duties[:5] == [48, 48, 48, 48, 0]


async def test_a_member_without_dimming_or_colour_does_not_make_it_a_scene(rig):
    await rig.start(chip(), rgb(first=4), group("Row", ["lamp", *wires(0, 1)]))
    await rig.on(["light.row", out(0)], brightness=128, rgb_color=(255, 0, 0))
    assert rig.duties[:7] == [48, 48, 0, 0, 48, 0, 0]


@pytest.mark.parametrize("row", [ROW, MIX], ids=["plain", "keep_mix"])
async def test_a_disabled_member_follows(rig, row):
    await rig.start(chip(), row)
    disabler = er.RegistryEntryDisabler.USER
    er.async_get(rig.hass).async_update_entity(out(1), disabled_by=disabler)
    await rig.reload()
    await rig.on(target := f"light.{row['subentry_id']}", brightness=128)
    assert rig.duties[:3] == [48] * 3
    await rig.off(target)
    assert not any(rig.outputs)


CALLS = {
    "group on": ("light.turn_on", "light.row", {"brightness": 9}),
    "group off": ("light.turn_off", "light.row", {}),
    "group fades off": ("light.turn_off", "light.row", {"transition": 3}),
    "master off": ("light.turn_off", MASTER, {}),
    "master level": ("number.set_value", MASTER_LEVEL, {"value": 9}),
    "master dims": ("light.turn_on", MASTER, {"brightness": 9}),
    "member": ("light.turn_on", out(1), {"brightness": 9}),
    "sequence": ("tlc59xxx.sequence", "light.row", {"state": False}),
    "blink": ("tlc59xxx.blink", "light.row", {}),
    "hold": ("tlc59xxx.start_dimming", "light.row", {"direction": "down"}),
    "stop": ("tlc59xxx.stop_fade", MASTER, {}),
    "scene": ("scene.apply", None, {"entities": {"light.row": "off"}}),
}


@pytest.mark.parametrize("name", CALLS)
async def test_every_state_that_a_call_changes_has_its_context(rig, name):
    await rig.start(chip(), ROW, group("Mix", wires(0, 1), keep_mix=True))
    await rig.on(out(0), brightness=200, transition=30)
    await rig.clock.advance(1)
    contexts = []
    rig.hass.bus.async_listen(
        "state_changed", lambda event: contexts.append(event.context)
    )
    action, target, data = CALLS[name]
    await rig.call(action, target, context=(context := Context()), **data)
    await rig.clock.settle()
    assert len(contexts) >= 2
    assert set(map(id, contexts)) == {id(context)}


async def test_calls_in_one_frame_keep_their_own_contexts(rig):
    await rig.start(chip(), ROW, group("Other", wires(3, 4)))
    first, second = Context(), Context()
    await asyncio.gather(
        rig.on("light.row", context=first), rig.on("light.other", context=second)
    )
    contexts = [rig.hass.states.get(out(n)).context for n in range(5)]
    assert contexts == [first] * 3 + [second] * 2


async def test_a_lost_chip_is_not_laid_to_the_last_caller(rig):
    await rig.start(options={"scan_interval": 1})
    await rig.on(out(0), context=(context := Context()))
    rig.chip.plugged = False
    await rig.clock.advance(2)
    assert rig.state(out(0)) == "unavailable"
    assert rig.hass.states.get(out(0)).context != context


@pytest.mark.parametrize("way", ["area", "helper", "voice"])
async def test_two_mixes_that_overlap_dim_once(rig, way):
    await rig.start(chip(), MIX, group("Part", wires(2, 3), keep_mix=True))
    await rig.scene({out(0): 255, out(1): 200, out(2): 200, out(3): 255})
    call = await caller(rig, way, ["light.part", "light.mix"])
    await call("light.turn_on", brightness=128)
    assert rig.duties[:4] == [48, duty(200, 128), duty(200, 128), 48]


async def test_all_lights_dim_a_mix_of_disabled_members_once(rig):
    await rig.start(chip(connected_outputs=[0, 1, 2]), MIX)
    await rig.scene({out(0): 255, out(1): 200})
    disabler = er.RegistryEntryDisabler.USER
    for number in range(3):
        er.async_get(rig.hass).async_update_entity(out(number), disabled_by=disabler)
    await rig.reload()
    await rig.on("all", brightness=128)
    assert rig.duties[:2] == [48, duty(200, 128)]


async def test_a_sequence_on_a_group_and_a_mix_dims_once(rig):
    await rig.start(chip(), MIX, group("Row", wires(0, 1)))
    await rig.call("tlc59xxx.sequence", ["light.mix", "light.row"], brightness=128)
    await rig.clock.advance(1)
    assert rig.duties[:3] == [48] * 3


@pytest.mark.parametrize("target", [MASTER, "light.mix"])
async def test_two_automations_at_once_are_not_one_call(rig, target):
    await rig.start(chip(), MIX)
    await rig.on(out(0))
    await asyncio.gather(rig.on(target, brightness=128), rig.on(out(1)))
    assert rig.duties[:4] == [48, 48, 0, 0]


@pytest.mark.parametrize("turns", range(12))
async def test_a_call_to_a_member_just_after_its_groups_wins(rig, turns):
    await rig.start(chip(), ROW)
    first = asyncio.ensure_future(rig.on("light.row", brightness=255))
    for _ in range(turns + 1):
        await asyncio.sleep(0)
    await rig.on(out(1), brightness=128)
    assert rig.duties[1] == 48
    await first
    assert rig.duties[:3] == [256, 48, 256]


@pytest.mark.parametrize("target", [MASTER, "light.mix"])
@pytest.mark.parametrize(
    "step", [{"brightness_step": -51}, {"brightness_step_pct": -20}]
)
async def test_a_step_down_brightens_no_member(rig, target, step):
    await rig.start(chip(connected_outputs=[0, 1, 2]), MIX)
    await rig.scene({out(0): 255, out(1): 153})
    await rig.on([target, out(0)], **step)
    assert rig.duties[:3] == [duty(204), duty(102), 0]
