"""Groups, sequences and hold-to-dim."""

import pytest

from homeassistant.exceptions import ServiceValidationError
from homeassistant.helpers import entity_registry as er

from ...common import MASTER, chip, cie, group, lamp, out, rgb, wires

STAIRS = "light.stairs"
STEPS = wires(0, 1, 2, 3, 4)


def lit(outputs):
    return "".join("#" if level else "." for level in outputs[:5])


async def test_group_sets_and_reports_its_members(rig):
    await rig.start(chip(), group("Stairs", STEPS))
    await rig.on(out(1), brightness=100)
    await rig.on(out(2), brightness=200)
    assert (rig.state(STAIRS), rig.attribute(STAIRS, "brightness")) == ("on", 150)
    await rig.on(STAIRS, brightness=255)
    assert rig.outputs[:6] == [1] * 5 + [0]
    await rig.off(STAIRS)
    assert (sum(rig.outputs), rig.state(out(1))) == (0, "off")


async def test_group_converts_colour_for_each_member(rig):
    members = [
        rgb(),
        lamp("White", "color_temp", cold=wires(3), warm=wires(4)),
        lamp(
            "Four", "rgbw", red=wires(5), green=wires(6), blue=wires(7), white=wires(8)
        ),
        lamp(
            "Five",
            "rgbww",
            red=wires(9),
            green=wires(10),
            blue=wires(11),
            cold=wires(12),
            warm=wires(13),
        ),
    ]
    await rig.start(
        chip(), *members, group("All", ["lamp", "white", "four", "five", *wires(15)])
    )
    for colour in (
        {"rgb_color": (0, 0, 255)},
        {"rgbw_color": (0, 0, 255, 0)},
        {"rgbww_color": (0, 0, 255, 0, 0)},
    ):
        await rig.on("light.all", color_temp_kelvin=2700)
        assert rig.outputs[3:5] == rig.outputs[12:14] == [0, 1]
        assert rig.outputs[0] > rig.outputs[1] > rig.outputs[2]
        await rig.on("light.all", **colour)
        assert rig.outputs[:3] + rig.outputs[5:] == [
            0,
            0,
            1,
            0,
            0,
            1,
            0,
            0,
            0,
            1,
            0,
            0,
            0,
            1,
        ]
        assert rig.attribute("light.all", "hs_color") == (240, 100)


async def test_members_survive_renaming(rig):
    await rig.start(chip(), group("Stairs", wires(1, 0)))
    er.async_get(rig.hass).async_update_entity(out(1), new_entity_id="light.top")
    await rig.reload()
    await rig.on(STAIRS)
    assert rig.attribute(STAIRS, "group_entities") == ["light.top", out(0)]
    assert rig.state("light.top") == "on"


async def test_group_without_members_asks_for_repair(rig):
    await rig.start(chip(connected_outputs=[1]), group("Stairs", wires(0)))
    assert (rig.state(STAIRS), rig.issues) == ("unavailable", ["group_empty"])


async def test_a_named_light_takes_the_place_of_its_outputs(rig):
    await rig.start(chip(), group("Stairs", wires(4, 1, 3, 0)))
    await rig.add_subentry(rgb())
    assert rig.attribute(STAIRS, "group_entities") == [out(4), "light.lamp", out(3)]
    await rig.remove("lamp")
    assert rig.attribute(STAIRS, "group_entities") == [out(n) for n in (4, 1, 3, 0)]


async def test_group_and_member_in_one_frame(rig):
    await rig.start(chip(), group("Stairs", STEPS))
    await rig.scene({STAIRS: 10, out(0): 255})
    assert rig.duties[:2] == [256, 1]
    await rig.on(STAIRS)
    await rig.call(
        "scene.apply",
        entities={STAIRS: "off", out(0): {"state": "on", "brightness": 9}},
    )
    assert lit(rig.outputs) == "#...."


async def test_changing_only_the_effect_leaves_members_alone(rig):
    await rig.start(chip(), group("Stairs", STEPS))
    await rig.scene({out(0): 100, out(1): 200})
    before = rig.outputs
    await rig.on(STAIRS, effect="blink")
    assert rig.outputs[:2] == before[:2]
    await rig.on(STAIRS, effect="breathe")
    assert lit(rig.outputs) == "#####"


@pytest.mark.parametrize(
    ("direction", "expected"),
    [
        ("forward", ["#....", "##...", "###..", "####.", "#####"]),
        ("reverse", ["....#", "...##", "..###", ".####", "#####"]),
        ("middle", ["..#..", ".###.", "#####", "#####", "#####"]),
    ],
)
async def test_sequence(rig, direction, expected):
    await rig.start(chip(), group("Stairs", STEPS))
    data = {"direction": direction, "step_delay": 1, "transition": 0.4}
    await rig.call("tlc59xxx.sequence", STAIRS, brightness=128, **data)
    assert rig.state(out(4)) == rig.state(out(0)) == "on"
    assert [lit(o) for o in await rig.sample(5, 1)] == expected
    assert rig.outputs[:5] == pytest.approx([cie(128)] * 5, abs=1 / 512)

    await rig.call("tlc59xxx.sequence", STAIRS, state="off", **data)
    inverse = [row.translate(str.maketrans("#.", ".#")) for row in expected]
    assert [lit(o) for o in await rig.sample(5, 1)] == inverse


async def test_two_people_meet_on_the_stairs(rig):
    await rig.start(chip(), group("Stairs", STEPS))
    histories = [rig.record(n) for n in range(5)]
    data = {"step_delay": 1, "transition": 1.4}
    await rig.call("tlc59xxx.sequence", STAIRS, **data)
    await rig.clock.advance(1)
    await rig.call("tlc59xxx.sequence", STAIRS, direction="reverse", **data)
    assert [lit(o) for o in await rig.sample(2, 1)] == ["##..#", "#####"]
    await rig.clock.advance(0.5)
    assert rig.outputs[:5] == [1] * 5
    assert all(seen == sorted(seen) for seen in histories)


async def test_on_during_an_off_sequence_keeps_what_is_lit(rig):
    await rig.start(chip(), group("Stairs", STEPS))
    await rig.on(STAIRS)
    await rig.call("tlc59xxx.sequence", STAIRS, state="off", step_delay=1)
    await rig.clock.advance(1.5)
    await rig.call("tlc59xxx.sequence", STAIRS, step_delay=2)
    assert [lit(o) for o in await rig.sample(6, 2)] == ["#.###", "#####", "#####"]


async def test_sequence_needs_a_group(rig):
    await rig.start()
    with pytest.raises(ServiceValidationError, match="runs along a group"):
        await rig.call("tlc59xxx.sequence", out(0))
    await rig.call("tlc59xxx.sequence", MASTER, step_delay=1)
    assert lit(rig.outputs) == "#...."


@pytest.mark.parametrize("target", [out(0), STAIRS, MASTER])
async def test_hold_to_dim(rig, target):
    await rig.start(chip(), group("Stairs", STEPS))

    async def hold(seconds, **data):
        await rig.call("tlc59xxx.start_dimming", target, duration=4, **data)
        await rig.clock.advance(seconds)
        await rig.call("tlc59xxx.stop_dimming", target)
        await rig.clock.advance(5)
        return rig.attribute(target, "brightness")

    assert await hold(1, direction="down") is None
    assert await hold(2) == 128
    assert rig.outputs[0] == pytest.approx(cie(128), abs=1 / 256)
    assert await hold(1) == pytest.approx(64.5, abs=0.5)
    assert await hold(9, direction="up") == 255
    assert await hold(9) == 1
    assert rig.outputs[0] > 0


async def test_stop_dimming_leaves_a_sunrise_alone(rig):
    await rig.start()
    await rig.on(out(0), transition=4)
    await rig.call("tlc59xxx.stop_dimming", out(0))
    await rig.clock.advance(4.1)
    assert rig.outputs[0] == 1


@pytest.mark.parametrize("by_scene", [False, True])
async def test_an_off_ends_the_flash_of_a_lamp_that_is_going_off(rig, by_scene):
    async def turn_off():
        if by_scene:
            await rig.call("scene.apply", entities={STAIRS: "off"}, transition=100)
        else:
            await rig.call("tlc59xxx.sequence", STAIRS, state="off", step_delay=1)

    await rig.start(chip(), group("Stairs", STEPS))
    await rig.on(STAIRS)
    await turn_off()
    await rig.on(out(4), flash="long")
    await turn_off()
    assert all(outputs[4] for outputs in await rig.sample(1, 0.25))
