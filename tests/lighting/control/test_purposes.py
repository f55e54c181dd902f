"""Transitions, sequences and held buttons, where they meet."""

import pytest

from ...common import MASTER, MASTER_LEVEL, chip, duty, group, lamp, out, wires

ROW = group("Row", wires(0, 1, 2))
MIX = group("Mix", wires(0, 1), keep_mix=True)


async def hold(rig, target, seconds, **data):
    await rig.call("tlc59xxx.start_dimming", target, **data)
    await rig.clock.advance(seconds)


@pytest.mark.parametrize("on", [True, False])
async def test_a_sequence_takes_over_from_a_transition(rig, on):
    await rig.start(chip(), ROW)
    if not on:
        await rig.on("light.row")
    await (rig.on if on else rig.off)("light.row", transition=600)
    await rig.clock.advance(1)
    await rig.call("tlc59xxx.sequence", "light.row", state=on, step_delay=1)
    done = [[level == on for level in o[:3]] for o in await rig.sample(3, 1)]
    assert done == [[True, False, False], [True, True, False], [True, True, True]]


async def test_a_sequence_does_not_hold_up_a_short_transition(rig):
    await rig.start(chip(), ROW)
    await rig.on("light.row", transition=1)
    await rig.call("tlc59xxx.sequence", "light.row", step_delay=10)
    await rig.clock.advance(1.1)
    assert rig.outputs[:3] == [1, 1, 1]


async def test_a_bare_on_does_not_wait_for_its_turn(rig):
    await rig.start(chip(), ROW)
    await rig.call("tlc59xxx.sequence", "light.row", step_delay=10)
    await rig.on(out(2))
    assert rig.outputs[:3] == [1, 0, 1]


@pytest.mark.parametrize("fine", [False, True])
@pytest.mark.parametrize("direction", ["up", "down"])
@pytest.mark.parametrize("target", [MASTER, "light.mix"])
async def test_holding_a_level_begins_and_ends_without_a_jump(
    rig, fine, direction, target
):
    await rig.start(chip(fine_dimming=fine), MIX)
    await rig.scene({out(0): 40, target: 20})
    seen = rig.record(0)
    await hold(rig, target, 0, direction=direction, duration=50)
    assert rig.outputs[0] == pytest.approx(seen[0], rel=0.3)
    await rig.clock.advance(2)
    held = rig.outputs[0]
    await rig.call("tlc59xxx.stop_dimming", target)
    assert rig.outputs[0] == pytest.approx(held, rel=0.3)
    assert rig.attribute(target, "brightness") == (30 if direction == "up" else 10)


@pytest.mark.parametrize("direction", ["up", "down"])
@pytest.mark.parametrize("target", [out(0), MASTER, "light.mix", "light.row"])
async def test_an_off_keeps_what_a_held_button_reached(rig, direction, target):
    await rig.start(chip(), ROW, MIX)
    await rig.on(target, brightness=128)
    await hold(rig, target, 1, direction=direction, duration=10)
    await rig.off(target)
    await rig.clock.advance(20)
    await rig.on(target)
    assert rig.attribute(target, "brightness") == (153 if direction == "up" else 103)


async def test_a_master_whose_members_go_off_keeps_what_it_reached(rig):
    await rig.start()
    await rig.scene({out(0): 255, MASTER: 128})
    await hold(rig, MASTER, 1, direction="down", duration=10)
    await rig.off(out(0))
    await rig.clock.advance(20)
    await rig.call("tlc59xxx.stop_dimming", MASTER)
    assert rig.state(MASTER_LEVEL) == "103"


@pytest.mark.parametrize("target", [out(0), MASTER, "light.mix", "light.row"])
async def test_a_lost_chip_ends_a_held_button(rig, target):
    """Letting go cannot reach a light that is unavailable."""
    await rig.start(chip(), ROW, MIX)
    await rig.on(target, brightness=128)
    await hold(rig, target, 1, direction="up", duration=10)
    rig.chip.plugged = False
    await rig.clock.advance(10)
    rig.chip.plugged = True
    await rig.poll()
    assert rig.attribute(target, "brightness") == pytest.approx(154, abs=2)


async def test_a_sequence_keeps_what_a_held_button_reached(rig):
    await rig.start(chip(), ROW)
    await rig.on("light.row", brightness=128)
    await hold(rig, "light.row", 1, direction="up", duration=10)
    await rig.call("tlc59xxx.sequence", "light.row")
    await rig.clock.advance(20)
    assert rig.duties[:3] == [duty(153)] * 3


@pytest.mark.parametrize("target", [out(0), MASTER, "light.mix", "light.row"])
async def test_the_ends_of_a_held_button(rig, target):
    await rig.start(chip(), ROW, MIX)
    await hold(rig, target, 1, direction="down")
    assert (rig.outputs[0], rig.state(target)) == (0, "off")

    await hold(rig, target, 0)
    assert rig.duties[0] == 1, "from off it goes up, from the bottom"
    await rig.clock.advance(5.1)
    assert rig.outputs[0] == 1

    await hold(rig, target, 4.9)
    await rig.call("tlc59xxx.stop_dimming", target)
    assert rig.attribute(target, "brightness") == 6
    await hold(rig, target, 60, direction="down")
    await rig.call("tlc59xxx.stop_dimming", target)
    assert (rig.duties[0], rig.attribute(target, "brightness")) == (1, 1)


@pytest.mark.parametrize("fine", [False, True])
@pytest.mark.parametrize("transition", [0, 5])
@pytest.mark.parametrize("target", [MASTER, "light.mix"])
async def test_no_level_takes_a_lamp_below_its_lowest(rig, fine, transition, target):
    floor = lamp("Floor", "dimmer", white=wires(0), lowest_level=10)
    await rig.start(chip(fine_dimming=fine), floor, MIX)
    await rig.scene({"light.floor": 200, out(1): 255})
    seen = rig.record(0)
    await rig.on(target, brightness=1, transition=transition)
    await rig.clock.advance(6)
    assert min(seen) >= 0.1
    assert rig.duties[:2] == [26, 0 if fine else 1]
    await rig.on(target, brightness=255, transition=transition)
    await rig.clock.advance(6)
    assert min(seen) >= 0.1
    assert seen[-1] == seen[0]
