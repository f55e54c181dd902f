"""The speed of effects."""

from itertools import pairwise

import pytest
from pytest_homeassistant_custom_component.common import async_capture_events

from homeassistant.helpers import entity_registry as er

from ...common import chip, group, lamp, out, wires

ROW, DESK = "light.row", "light.desk"
ROW_SPEED, DESK_SPEED = "number.row_effect_speed", "number.desk_effect_speed"


@pytest.fixture(autouse=True)
async def started(rig):
    desk = lamp("Desk", "dimmer", white=wires(0), curve="linear")
    row = group("Row", ["desk", *wires(1)])
    await rig.start(chip(curve="linear"), desk, row, options={"scan_interval": 3600})


async def set_speed(rig, number, value):
    await rig.call("number.set_value", number, value=value)


async def blinks_in(rig, seconds, number=0):
    seen = rig.record(number)
    await rig.clock.advance(seconds + 0.001)
    return (len(seen) - 1) / 2


@pytest.mark.parametrize(("speed", "blinks"), [(10, 1), (250, 25), (1000, 100)])
@pytest.mark.parametrize(("light", "number"), [(DESK, DESK_SPEED), (ROW, ROW_SPEED)])
async def test_speed_is_a_setting_that_is_kept(rig, light, number, speed, blinks):
    assert rig.state(number) == "100"
    await set_speed(rig, number, speed)
    assert (rig.state(light), rig.outputs[0]) == ("off", 0)
    await rig.unload()
    await rig.load()
    assert rig.state(number) == str(speed)
    await rig.on(light, effect="blink")
    assert await blinks_in(rig, 10) == blinks


async def test_a_new_speed_makes_no_jump(rig):
    await rig.on(DESK, effect="breathe")
    seen = rig.record(0)
    for speed in (300, 10, 170):
        await rig.clock.advance(0.7)
        await set_speed(rig, DESK_SPEED, speed)
    await rig.call("tlc59xxx.effect", DESK, effect="breathe", speed=60)
    await rig.clock.advance(0.7)
    assert max(abs(a - b) for a, b in pairwise(seen)) < 0.04
    assert rig.state(DESK_SPEED) == "60"


async def test_lights_stay_together_through_speeds_and_a_reload(rig):
    both = [DESK, out(1)]
    await rig.call("tlc59xxx.effect", both, effect="candle", speed=40)
    await rig.clock.advance(0.3)
    await rig.call("tlc59xxx.effect", both, speed=300)
    await rig.reload()
    samples = await rig.sample(1, 0.1)
    assert [o[0] for o in samples] == [o[1] for o in samples]
    assert len({o[0] for o in samples}) > 5


async def test_a_speed_that_comes_with_effect_off_is_kept(rig):
    await rig.call("tlc59xxx.effect", DESK, effect="off", speed=200)
    assert (rig.state(DESK), rig.state(DESK_SPEED)) == ("off", "200")


async def test_a_reload_makes_no_jump(rig):
    await rig.on(DESK, effect="breathe")
    await rig.clock.advance(0.5)
    await set_speed(rig, DESK_SPEED, 300)
    await rig.clock.advance(0.3)
    before = rig.outputs[0]
    await rig.reload()
    assert rig.outputs[0] == pytest.approx(before, abs=0.04)


async def test_blinks_that_began_apart_stay_apart_over_a_reload(rig):
    await rig.on(DESK, effect="blink")
    await rig.clock.advance(0.5)
    await rig.on(out(1), effect="blink")
    await rig.reload()
    await rig.clock.advance(12)
    assert [o[:2] for o in await rig.sample(1, 0.5)] == [[0, 1], [1, 0]]


async def test_a_groups_speed_counts_where_one_call_named_its_members_too(rig):
    await rig.on([ROW, DESK, out(1)], effect="blink")
    await set_speed(rig, ROW_SPEED, 200)
    assert await blinks_in(rig, 2) == 4


async def test_a_blink_gets_no_faster_than_frames_can_show(rig):
    await rig.call("tlc59xxx.effect", DESK, effect="strobe", speed=1000)
    assert await blinks_in(rig, 2) == pytest.approx(30, abs=1)


@pytest.mark.parametrize(("speed", "by_the_chip"), [(200, True), (130, False)])
async def test_the_chip_takes_only_periods_that_it_can_run(rig, speed, by_the_chip):
    await rig.call("tlc59xxx.effect", DESK, effect="blink", speed=speed)
    await rig.clock.advance(12)
    assert rig.chip.blinking == by_the_chip
    lit = [o[0] for o in await rig.sample(10, 0.1)]
    rises = sum(b > a for a, b in pairwise(lit))
    assert rises == pytest.approx(speed / 10, abs=1)


async def test_only_a_new_speed_writes_the_number_and_nothing_else(rig):
    events = async_capture_events(rig.hass, "state_changed")
    await set_speed(rig, DESK_SPEED, 50)
    assert [event.data["entity_id"] for event in events] == [DESK_SPEED]
    written = rig.hass.states.get(DESK_SPEED).last_reported
    await rig.clock.advance(1)
    await rig.on(DESK, effect="breathe")
    assert rig.hass.states.get(DESK_SPEED).last_reported == written


async def test_a_scene_holds_the_speed(rig):
    await rig.call("tlc59xxx.effect", ROW, effect="blink", speed=200)
    await rig.call("scene.create", scene_id="s", snapshot_entities=[ROW, ROW_SPEED])
    await rig.call("tlc59xxx.effect", ROW, effect="chase", speed=50)
    await rig.call("scene.turn_on", "scene.s")
    assert await blinks_in(rig, 2) == 4


async def test_the_number_is_away_with_its_chip(rig):
    rig.chip.plugged = False
    await rig.call("homeassistant.update_entity", DESK)
    await rig.clock.advance(11)
    assert (rig.state(DESK), rig.state(DESK_SPEED)) == ("unavailable",) * 2


async def test_the_number_does_not_make_a_disabled_light_count_as_enabled(rig):
    er.async_get(rig.hass).async_update_entity(
        DESK, disabled_by=er.RegistryEntryDisabler.USER
    )
    await rig.reload()
    await rig.on(ROW, brightness=255)
    await rig.scene({ROW: 100, out(1): 100})
    assert rig.outputs[0] == 1
