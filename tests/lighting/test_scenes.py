"""Scenes are exact, whatever the state."""

from random import Random

import pytest

from ..common import chip, group, lamp, rgb, wires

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


@pytest.mark.parametrize("seed", range(12))
async def test_snapshot_change_apply(rig, seed):
    """The clock stands still, so that effects are at the same point of their run."""
    await rig.start(*LAYOUT)
    random = Random(seed)
    lights = sorted(rig.hass.states.async_entity_ids("light"))
    levels = sorted(
        e for e in rig.hass.states.async_entity_ids("number") if "master" in e
    )

    def states():
        return [
            (s.state, s.attributes) for s in map(rig.hass.states.get, lights + levels)
        ]

    for _ in range(25):
        await shuffle(rig, random, lights, levels)
        snapshot = lights + levels
        random.shuffle(snapshot)
        await rig.call("scene.create", scene_id="before", snapshot_entities=snapshot)
        before = rig.outputs, states()
        await shuffle(rig, random, lights, levels)
        await rig.call("scene.turn_on", "scene.before")
        assert (rig.outputs, states()) == before
