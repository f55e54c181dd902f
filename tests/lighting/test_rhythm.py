"""Lights that one action gives an effect run it together."""

import pytest

from ..common import chip, group, out, wires

ROW, LAMPS = "light.row", [out(0), out(1), out(2)]


async def assert_alike(rig):
    samples = await rig.sample(4, 0.1)
    assert [s[0] for s in samples] == [s[1] for s in samples]
    assert max(s[0] for s in samples) == pytest.approx(1, abs=0.02)


@pytest.mark.parametrize(("effect", "half_period"), [("blink", 0.5), ("breathe", 2)])
@pytest.mark.parametrize("by_scene", [True, False])
async def test_a_member_rejoins_its_groups_effect(rig, effect, half_period, by_scene):
    await rig.start(chip(), group("Row", wires(0, 1, 2)))
    await rig.on([ROW, *LAMPS], effect=effect)
    await rig.call("scene.create", scene_id="all", snapshot_entities=[ROW, *LAMPS])
    await rig.off(out(0))
    await rig.clock.advance(half_period)
    if by_scene:
        await rig.call("scene.turn_on", "scene.all")
    else:
        await rig.on([ROW, *LAMPS], effect=effect)
    await assert_alike(rig)


@pytest.mark.parametrize("running", [[out(0)], [out(0), out(1)]])
async def test_a_scene_of_blinks_does_not_depend_on_what_was_showing(rig, running):
    await rig.start(chip())
    for light in running:
        await rig.on(light, effect="blink")
        await rig.clock.advance(0.3)
    entities = {out(n): {"state": "on", "effect": "blink"} for n in (0, 1)}
    await rig.call("scene.apply", entities=entities)
    await rig.clock.settle()
    await assert_alike(rig)


async def test_a_newcomer_joins_the_light_that_ran_first(rig):
    await rig.start(chip())
    await rig.on(out(1), effect="blink")
    await rig.clock.advance(0.6)
    await rig.on(out(2), effect="blink")
    await rig.on([out(0), out(1)], effect="blink")
    assert rig.outputs[:3] == [0, 0, 1]
    await rig.clock.advance(0.6)
    assert rig.outputs[:3] == [1, 1, 0]


async def test_a_newcomer_keeps_its_speed(rig):
    await rig.start(chip())
    await rig.call("tlc59xxx.effect", out(0), speed=200)
    await rig.on(out(1), effect="blink")
    await rig.clock.advance(1)
    await rig.on([out(0), out(1)], effect="blink")
    samples = await rig.sample(1, 0.25)
    assert [s[:2] for s in samples] == [[1, 1], [0, 1], [1, 0], [0, 0]]


async def test_a_newcomer_joins_a_blink_that_the_chip_runs(rig):
    await rig.start(chip())
    await rig.on(out(1), effect="blink")
    await rig.clock.advance(20.3)
    await rig.on([out(0), out(1)], effect="blink")
    await assert_alike(rig)
