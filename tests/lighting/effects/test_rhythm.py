"""The same effect on a lamp and on its groups shows once."""

import pytest

from ...common import MASTER, chip, group, out, wires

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


@pytest.mark.parametrize("first", [out(0), MASTER])
async def test_a_group_gets_an_effect_that_runs_already(rig, first):
    await rig.start(chip(connected_outputs=[0, 1, 2]), group("Row", wires(0, 1, 2)))
    await rig.on(first, effect="blink")
    await rig.clock.advance(0.5)
    await rig.on(ROW, effect="blink")
    await assert_alike(rig)
