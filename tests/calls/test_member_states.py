"""Scenes over a plain group whose members differ."""

import json

import pytest
from pytest_homeassistant_custom_component.common import async_capture_events

from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.json import json_dumps

from ..common import chip, duty, group, out, rgb, wires
from .test_scenes import create, save_in_editor

ROW = "light.row"
ORANGE, BLUE = (255, 140, 0), (0, 0, 255)


def saved(rig, *entity_ids):
    states = map(rig.hass.states.get, entity_ids)
    entities = {s.entity_id: {**s.attributes, "state": s.state} for s in states}
    return json.loads(json_dumps(entities))


async def colour_row(rig, count):
    names = [f"l{n}" for n in range(count)]
    lamps = [rgb(name, 3 * n) for n, name in enumerate(names)]
    await rig.start(chip(), *lamps, group("Row", names))
    await rig.on(ROW, brightness_pct=21, rgb_color=ORANGE)
    await rig.on("light.l0", brightness=255, rgb_color=BLUE)


@pytest.mark.parametrize("save", [create, save_in_editor])
@pytest.mark.parametrize("count", [2, 5])
@pytest.mark.parametrize("named", [[ROW], [ROW, "light.l0"]])
async def test_unnamed_members_come_back_as_they_were(rig, save, count, named):
    await colour_row(rig, count)
    before = rig.outputs
    for _ in range(2):
        await save(rig, named)
        await rig.on(ROW, brightness=255, rgb_color=(0, 255, 0))
        await rig.call("scene.turn_on", "scene.before")
        assert rig.outputs == before


async def test_leaving_the_editor_lights_no_dark_member(rig):
    await rig.start(chip(), group("Row", wires(0, 1, 2)))
    await rig.on(out(1), brightness=90)
    await rig.call("scene.apply", entities=saved(rig, ROW))
    await rig.clock.settle()
    assert rig.duties[:3] == [0, duty(90), 0]


@pytest.mark.parametrize(
    "edit",
    [
        {"brightness": 200},
        {"rgb_color": [0, 255, 0]},
        {"state": "off"},
        {"member_states": {"light.l0": {"state": "on", "brightness": "x"}}},
        {"member_states": "nonsense"},
    ],
)
async def test_a_group_that_was_edited_sets_all_alike(rig, edit):
    await colour_row(rig, 3)
    entities = saved(rig, ROW)
    entities[ROW] |= edit
    await rig.call("scene.apply", entities=entities)
    await rig.clock.settle()
    assert rig.outputs[:3] == rig.outputs[3:6] == rig.outputs[6:9]


async def test_a_smaller_group_still_wins(rig):
    await rig.start(chip(), group("Row", wires(0, 1, 2)), group("Pair", wires(0, 1)))
    await rig.scene({out(0): 10, out(1): 20, out(2): 255})
    entities = saved(rig, ROW) | {"light.pair": {"state": "on", "brightness": 128}}
    await rig.off(ROW)
    await rig.call("scene.apply", entities=entities)
    assert rig.duties[:3] == [duty(128), duty(128), 256]


async def test_it_reaches_no_lamp_outside_the_group(rig):
    await rig.start(chip(), group("Row", wires(0, 1)))
    await rig.scene({out(0): 100, out(1): 200})
    entities = saved(rig, ROW)
    entities[ROW]["member_states"][out(5)] = {"state": "on", "brightness": 150}
    await rig.off(ROW)
    await rig.call("scene.apply", entities=entities)
    assert rig.duties[:6] == [duty(100), duty(200), 0, 0, 0, 0]


async def test_the_group_is_written_once_and_only_for_news(rig):
    await rig.start(chip(), group("Row", wires(*range(16))))
    await rig.on(ROW, brightness=100)
    assert rig.attribute(ROW, "member_states") is None
    events = async_capture_events(rig.hass, "state_changed")
    for _ in range(2):
        await rig.scene({out(n): 99 + n % 2 * 2 for n in range(16)}, transition=5)
        await rig.clock.advance(10)
    assert [event.data["entity_id"] for event in events].count(ROW) == 1
    assert rig.attribute(ROW, "member_states")[out(1)] == {
        "state": "on",
        "unique_id": "chip60_out1",
        "brightness": 101,
    }
    assert (
        "member_states" in rig.hass.states.get(ROW).state_info["unrecorded_attributes"]
    )


async def test_a_member_is_found_under_its_new_entity_id(rig):
    await rig.start(chip(), group("Row", wires(0, 1)))
    await rig.on(out(0))
    entities = saved(rig, ROW)
    er.async_get(rig.hass).async_update_entity(out(1), new_entity_id="light.kitchen")
    await rig.clock.settle()
    await rig.off(ROW)
    await rig.call("scene.apply", entities=entities)
    assert rig.outputs[:2] == [1, 0]
