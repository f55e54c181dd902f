"""Changing a dimmer's level while its lamps fade out."""

import pytest

from ...calls.ways import run_script, step
from ...common import MASTER, MASTER_LEVEL, chip, group, lamp, out, wires
from ...supply.bench import CHAIN_MASTER, link, start_chain

DESK, MIX = "light.desk", "light.mix"


async def start_dimmed(rig, **fields):
    """Take a snapshot of a dark lamp, and then light it under a low master."""
    desk = lamp("Desk", "dimmer", white=wires(0), **fields)
    await rig.start(chip(), desk, group("Mix", ["desk"], keep_mix=True))
    saved = [DESK, MASTER, MASTER_LEVEL]
    await rig.call("scene.create", scene_id="dark", snapshot_entities=saved)
    await rig.on(DESK, transition=0)
    await rig.on(MASTER, brightness=100)


async def assert_fades_out(rig, seen):
    await rig.clock.advance(1.5)
    assert 0 < seen[-1] < seen[0]
    await rig.clock.advance(1.6)
    # The outputs have coarser steps without the generator.
    assert (seen[-1], max(seen)) == (0, pytest.approx(seen[0], abs=1 / 256))


@pytest.mark.parametrize("by_default", [False, True])
async def test_a_dark_snapshot_fades_from_what_is_showing(rig, by_default):
    await start_dimmed(rig, default_transition=3 * by_default)
    seen = rig.record(0)
    data = {} if by_default else {"transition": 3}
    await rig.call("scene.turn_on", "scene.dark", **data)
    assert rig.state(MASTER_LEVEL) == "255"
    await assert_fades_out(rig, seen)
    await rig.on(DESK, transition=0)
    assert rig.outputs[0] == 1


@pytest.mark.parametrize("target", [DESK, MIX, MASTER])
async def test_a_level_after_an_off(rig, target):
    await start_dimmed(rig)
    seen = rig.record(0)
    await run_script(
        rig,
        step("light.turn_off", target, transition=3),
        step("number.set_value", MASTER_LEVEL, value=255),
    )
    await assert_fades_out(rig, seen)


async def test_a_lamp_keeps_its_turn_in_a_sequence(rig):
    await rig.start(chip(connected_outputs=[0, 1]))
    await rig.on([out(0), out(1)])
    await rig.on(MASTER, brightness=100)
    before = rig.duties[1]
    await rig.call("tlc59xxx.sequence", MASTER, state="off", step_delay=2)
    await rig.call("number.set_value", MASTER_LEVEL, value=255)
    await rig.clock.advance(1.9)
    assert rig.duties[:2] == [0, before]
    await rig.clock.advance(0.2)
    assert not any(rig.outputs)


async def test_a_chain_fades_from_what_is_showing(rig):
    board = await start_chain(rig, dims=True)
    await rig.on(link(1, 0))
    await rig.on(CHAIN_MASTER, brightness=100)
    level, before = "number.spi_chain_0_0_master_level", board.chain.outputs[0]
    entities = {CHAIN_MASTER: "off", link(1, 0): "off", level: "255"}
    await rig.call("scene.apply", entities=entities, transition=3)
    assert (rig.state(level), board.chain.outputs[0]) == ("255", pytest.approx(before))
    await rig.clock.advance(1.5)
    assert 0 < board.chain.outputs[0] < before


async def test_another_lamp_that_stays_on_rises_alone(rig):
    await start_dimmed(rig)
    await rig.on(out(1))
    seen = rig.record(0)
    await rig.off(DESK, transition=3)
    await rig.on(MASTER, brightness=255)
    assert rig.outputs[1] == 1
    await assert_fades_out(rig, seen)


async def test_a_level_multiplies_a_long_fade_out(rig):
    await start_dimmed(rig)
    await rig.off(DESK, transition=1800)
    before = rig.duties[0]
    await rig.call("number.set_value", MASTER_LEVEL, value=30)
    assert rig.duties[0] < before
    await rig.call("number.set_value", MASTER_LEVEL, value=100)
    assert rig.duties[0] == before


@pytest.mark.parametrize("live", [True, False])
@pytest.mark.parametrize("direction", ["up", "down"])
@pytest.mark.parametrize("dimmer", [MIX, MASTER])
async def test_a_held_button_takes_over_a_fade_out(rig, dimmer, direction, live):
    await start_dimmed(rig)
    await rig.set_options(live_states=live)
    await rig.on(MASTER, brightness=200)
    await rig.off(dimmer, transition=100)
    await rig.clock.advance(50)
    before = rig.duties[0]
    await rig.call("tlc59xxx.start_dimming", dimmer, direction=direction)
    assert rig.duties[0] == pytest.approx(before, abs=1)
    await rig.clock.advance(1)
    await rig.call("tlc59xxx.stop_dimming", dimmer)
    change = rig.duties[0] - before
    assert (change if direction == "up" else -change) > 5
    await rig.clock.advance(60)
    assert (rig.state(dimmer), rig.duties[0]) == ("on", before + change)
