"""Scenes are exact, whatever the state."""

import asyncio
import json
from random import Random

import pytest

from homeassistant.helpers.json import json_dumps
from homeassistant.setup import async_setup_component
from homeassistant.util.yaml import dump, parse_yaml

from ..common import (
    ADDRESSES,
    MASTER,
    MASTER_LEVEL,
    chip,
    duty,
    group,
    lamp,
    out,
    rgb,
    wires,
)
from .ways import run_script, step

LAYOUT = (
    chip(connected_outputs=list(range(12))),
    chip(0x61, fine_dimming=True, connected_outputs=list(range(7))),
    rgb(),
    lamp("White", "color_temp", cold=wires(3), warm=wires(3, address=0x61)),
    lamp(
        "Five",
        "rgbww",
        red=wires(4),
        green=wires(5),
        blue=wires(6),
        cold=wires(7),
        warm=wires(8),
    ),
    lamp("Inverse", "dimmer", white=wires(9), inverted=True),
    rgb("Fine", 4, 0x61),
    group("Mixed", ["lamp", "white", "five", *wires(10)]),
    group("Row", wires(10, 11) + wires(0, 1, address=0x61)),
    group("Reef", ["lamp", *wires(11), *wires(1, 2, address=0x61)], keep_mix=True),
)


async def shuffle(rig, random, lights, levels):
    for _ in range(random.randrange(1, 25)):
        light, data = random.choice(lights), {}
        if random.random() < 0.1:
            await rig.call(
                "number.set_value", random.choice(levels), value=random.randint(1, 255)
            )
        elif random.random() < 0.3:
            await rig.off(light)
        else:
            if random.random() < 0.6:
                data["brightness"] = random.choice([1, 255, random.randint(1, 255)])
            if random.random() < 0.3:
                data["rgb_color"] = [random.randint(1, 255) for _ in range(3)]
            elif random.random() < 0.3:
                data["color_temp_kelvin"] = random.randint(2000, 7000)
            if random.random() < 0.3:
                data["effect"] = random.choice(rig.attribute(light, "effect_list"))
            await rig.on(light, **data)


async def create(rig, entity_ids):
    await rig.call("scene.create", scene_id="before", snapshot_entities=entity_ids)


async def save_in_editor(rig, entity_ids):
    """Make a scene as the editor does: states as JSON, then stored as YAML."""
    states = map(rig.hass.states.get, entity_ids)
    entities = {s.entity_id: {**s.attributes, "state": s.state} for s in states}
    stored = parse_yaml(dump(json.loads(json_dumps(entities))))
    await rig.call("scene.create", scene_id="before", entities=stored)


@pytest.mark.parametrize("save", [create, save_in_editor])
@pytest.mark.parametrize(
    "seed", [0, *(pytest.param(n, marks=pytest.mark.slow) for n in range(1, 12))]
)
async def test_snapshot_change_apply(rig, seed, save):
    """The clock stands still, so that effects are at the same point of their run."""
    await rig.start(*LAYOUT)
    random = Random(seed)
    lights = sorted(rig.hass.states.async_entity_ids("light"))
    levels = sorted(
        e for e in rig.hass.states.async_entity_ids("number") if "_level" in e
    )

    def states():
        return [
            (s.state, s.attributes) for s in map(rig.hass.states.get, lights + levels)
        ]

    for _ in range(25):
        await shuffle(rig, random, lights, levels)
        snapshot = lights + levels
        random.shuffle(snapshot)
        await save(rig, snapshot)
        before = rig.outputs, states()
        await shuffle(rig, random, lights, levels)
        for _ in range(2):
            await rig.call("scene.turn_on", "scene.before")
            assert (rig.outputs, states()) == before


@pytest.mark.parametrize("save", [create, save_in_editor])
@pytest.mark.parametrize("keep_mix", [False, True])
async def test_the_second_press_changes_nothing(rig, save, keep_mix):
    row = group("Row", [*wires(0, 1), "lamp"], keep_mix=keep_mix)
    await rig.start(chip(), rgb(first=2), row)
    await rig.scene({out(0): 255, out(1): 128})
    await save(rig, ["light.row", out(0), out(1), "light.lamp"])
    await rig.on("light.row", brightness=30)
    for _ in range(2):
        await rig.call("scene.turn_on", "scene.before")
        assert rig.duties[:5] == [256, 48, 0, 0, 0]


async def test_a_written_scene_lets_the_members_win(rig):
    await rig.start(chip(), group("Row", wires(0, 1)))
    for _ in range(2):
        await rig.scene({"light.row": 9, out(0): 255, out(1): 128, MASTER: 255})
        assert rig.duties[:3] == [256, 48, 0]


async def test_a_scene_of_224_with_groups_is_one_transfer(rig):
    rows = [
        group(f"Row{n}", [w for a in ADDRESSES for w in wires(n, address=a)], **mix)
        for n, mix in enumerate([{}, {}, {"keep_mix": True}])
    ]
    await rig.start(*map(chip, ADDRESSES), *rows)
    lights = rig.hass.states.async_entity_ids("light")
    await rig.scene({e: 30 + n % 200 for n, e in enumerate(lights) if "out" in e})
    await rig.on("light.row2", brightness=200)
    await save_in_editor(rig, lights)
    before = rig.outputs
    await rig.on("light.row2", brightness=100)
    await rig.on("all", brightness=255)
    rig.adapter.transfers.clear()
    await rig.call("scene.turn_on", "scene.before")
    assert (rig.outputs, len(rig.adapter.transfers)) == (before, 1)


@pytest.mark.parametrize("save", [create, save_in_editor])
async def test_a_member_that_matches_already_still_wins(rig, save):
    await rig.start(chip(), group("Row", wires(0, 1, 2)))
    await rig.scene({out(0): 255, out(1): 128})
    await save(rig, ["light.row", out(0)])
    await rig.on(out(1), brightness=100)
    for _ in range(2):
        await rig.call("scene.turn_on", "scene.before")
        assert rig.duties[:3] == [256, duty(128), 0]


@pytest.mark.parametrize("target", ["light.row", "light.mix", MASTER])
@pytest.mark.parametrize("dark", [out(0), "light.first"])
@pytest.mark.parametrize("was_on", [False, True])
async def test_a_scene_of_all_but_one(rig, target, dark, was_on):
    await rig.start(
        chip(connected_outputs=[0, 1, 2]),
        group("Row", wires(0, 1, 2)),
        group("Mix", wires(0, 1, 2), keep_mix=True),
        group("First", wires(0)),
    )
    await rig.on(target, brightness=30 if was_on else 0)
    entities = {target: {"state": "on", "brightness": 128}, dark: "off"}
    for _ in range(2):
        await rig.call("scene.apply", entities=entities)
        assert rig.duties[:3] == [0, 48, 48]


@pytest.mark.slow
@pytest.mark.parametrize("save", [create, save_in_editor])
@pytest.mark.parametrize("seed", range(2))
async def test_a_scene_of_some_lights_brings_its_lamps_back(rig, seed, save):
    await rig.start(*LAYOUT)
    random = Random(seed)
    lights = sorted(rig.hass.states.async_entity_ids("light"))
    groups = {e for e in lights if "chase" in rig.attribute(e, "effect_list")}
    for _ in range(25):
        await shuffle(rig, random, lights, [MASTER_LEVEL])
        some = random.sample(lights, random.randint(2, len(lights)))
        await save(rig, some)
        before = [rig.hass.states.get(e) for e in some if e not in groups]
        await shuffle(rig, random, lights, [MASTER_LEVEL])
        for _ in range(2):
            await rig.call("scene.turn_on", "scene.before")
            for state in before:
                now = rig.hass.states.get(state.entity_id)
                assert (now.state, now.attributes) == (state.state, state.attributes)


async def test_a_script_can_call_a_group_after_a_scene_of_it(rig):
    await rig.start(chip(), group("Row", wires(0, 1)))
    await rig.on(out(0))
    await create(rig, ["light.row", out(0), out(1)])
    steps = [
        {"scene": "scene.before"},
        {
            "action": "light.turn_on",
            "target": {"entity_id": "light.row"},
            "data": {"brightness": 128},
        },
    ]
    await async_setup_component(
        rig.hass, "script", {"script": {"both": {"sequence": steps}}}
    )
    await rig.call("script.both")
    assert rig.duties[:2] == [48, 48]


async def test_a_smaller_group_wins(rig):
    await rig.start(chip(), group("Row", wires(0, 1, 2)), group("Pair", wires(0, 1)))
    for order in (1, -1):
        await rig.scene(dict([("light.row", 255), ("light.pair", 128)][::order]))
        assert rig.duties[:3] == [48, 48, 256]
        await rig.off("light.row")


async def test_a_scene_turns_an_absent_member_off_through_its_group(rig):
    await rig.start(chip(), chip(0x61), group("Row", wires(0) + wires(0, address=0x61)))
    await rig.on("light.row")
    rig.bus.chips[0x61].plugged = False
    await rig.poll()
    lights = ["light.row", out(0), out(0, 0x61)]
    await rig.call("scene.apply", entities=dict.fromkeys(lights, "off"))
    rig.bus.chips[0x61].plugged = True
    await rig.poll()
    assert not any(rig.outputs)


def apply_step(color, brightness):
    lamp = {"state": "on", "brightness": 255, "rgb_color": color}
    other = {"state": "on", "brightness": brightness}
    return step("scene.apply", entities={"light.lamp": lamp, out(5): other})


async def test_of_two_scenes_in_one_context_the_later_wins(rig):
    await rig.start(chip(), rgb())
    scenes = [apply_step([255, 0, 0], 255), apply_step([0, 0, 255], 128)]
    await run_script(rig, {"parallel": scenes})
    assert (rig.duties[:3], rig.duties[5]) == ([0, 0, 256], 48)


@pytest.mark.parametrize("brightness", [{}, {"brightness": 255}])
@pytest.mark.parametrize(
    ("name", "value"), [("rgb_color", (0, 0, 255)), ("effect", "blink")]
)
async def test_a_call_that_differs_from_its_scene_comes_after_it(
    rig, brightness, name, value
):
    await rig.start(chip(), rgb())
    data = {name: list(value) if name == "rgb_color" else value, **brightness}
    call = step("light.turn_on", "light.lamp", **data)
    await run_script(rig, {"parallel": [apply_step([255, 0, 0], 255), call]})
    assert rig.attribute("light.lamp", name) == value


@pytest.mark.parametrize("turns", range(5))
async def test_a_scene_that_is_cancelled_is_not_done_by_half(rig, turns):
    await rig.start()
    await rig.on(out(0))
    scene = rig.call("scene.apply", entities={out(0): "off", out(1): "on"})
    task = asyncio.create_task(scene)
    for _ in range(turns):
        await asyncio.sleep(0)
    task.cancel()
    await rig.clock.settle()
    assert rig.outputs[:2] in ([1, 0], [0, 1])


async def test_members_win_over_a_group_in_the_colour_mode_white(rig):
    await rig.start(chip(), group("Row", wires(0, 1)))
    row = {"state": "on", "brightness": 128, "color_mode": "white"}
    await rig.call("scene.apply", entities={"light.row": row, out(1): "off"})
    assert rig.duties[:2] == [48, 0]
