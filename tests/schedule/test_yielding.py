"""A schedule beside people, scenes, effects, dimmers and previews."""

import pytest

from homeassistant.exceptions import ServiceValidationError
from homeassistant.util import dt as dt_util

from ..common import cie, group, lamp, schedule
from ..supply.bench import supply
from .tank import NOON, RESUME, RESUMES_AT, SWITCH, fixture, pca, pin, pins


async def test_a_lamp_that_is_taken_comes_back_later(tank):
    await tank.run(NOON, "09:00", resume_after=10)
    await tank.on(pin(0), brightness=255)
    await tank.clock.advance(300)
    assert tank.percents() == pytest.approx([100, 21.7], abs=0.1)
    await tank.off(pin(1))
    resumes_at = dt_util.parse_datetime(tank.state(RESUMES_AT))
    assert resumes_at.timestamp() == pytest.approx(tank.clock.wall_time() + 600, abs=1)
    await tank.clock.advance(599)
    assert tank.percents() == [100, 0]
    await tank.clock.advance(3.1)
    assert tank.percents() == pytest.approx([50, 25], abs=0.1)
    assert tank.state(RESUMES_AT) == "unknown"


@pytest.mark.parametrize("how", ["button", "reload"])
async def test_without_a_time_it_waits_for_resume(tank, how):
    await tank.run(NOON, "10:30", resume_after=0)
    await tank.scene({pin(0): 255, pin(1): 255})
    await tank.clock.advance(4000)
    assert tank.percents() == [100, 100]
    await (tank.call("button.press", RESUME) if how == "button" else tank.reload())
    await tank.clock.advance(2.1)
    assert tank.percents() == [80, 40]


@pytest.mark.parametrize("at", ["09:00", "12:00", "17:00", "22:00"])
@pytest.mark.parametrize(
    "data", [{"brightness": 9}, {"rgbw_color": (255, 0, 0, 0)}, {"brightness": 0}]
)
async def test_any_change_takes_a_lamp_at_any_hour(tank, at, data):
    table = "8:00 0\n10:00 10 20 80 40\n16:00 10 20 80 40\n18:00 0\n"
    table += "20:00 0 0 1 0\n23:00 0 0 1 0"
    await tank.run(table, at, pca(), fixture(), schedule("Reef", ["fixture"]))
    await tank.on("light.fixture", **data)
    shown = tank.outputs
    await tank.clock.advance(3590)
    assert tank.outputs == shown
    assert tank.state(RESUMES_AT) != "unknown"


async def test_off_means_hands_off(tank):
    await tank.run(NOON, "09:00")
    await tank.call("switch.turn_off", SWITCH)
    await tank.clock.advance(4000)
    assert tank.percents() == pytest.approx([40, 20], abs=0.1)
    assert cie(tank.attribute(pin(0), "brightness")) == pytest.approx(0.4, abs=0.01)


@pytest.mark.parametrize("keep_mix", [False, True])
async def test_an_effect_runs_over_it_until_dark(tank, keep_mix):
    parts = pca(), group("Sky", pins(0, 1), keep_mix=keep_mix)
    await tank.run(NOON, "15:58", *parts, schedule("Reef", pins(0, 1)))
    await tank.on("light.sky", effect="clouds")
    levels = [outputs[0] for outputs in await tank.sample(180, 3)]
    assert 0.15 < min(levels) < 0.6 < 0.78 < max(levels) <= 0.801
    assert tank.state(RESUMES_AT) == "unknown"
    await tank.go_to("17:59:40")
    assert tank.attribute("light.sky", "effect") == "clouds"
    await tank.clock.advance(20)
    assert (tank.state("light.sky"), tank.percents()) == ("off", [0, 0])


async def test_an_alert_outlasts_a_point(tank):
    await tank.run(NOON, "17:59:50")
    await tank.call(
        "tlc59xxx.effect", pin(0), effect="blink", duration=60, brightness=255
    )
    await tank.clock.advance(40)
    assert {outputs[0] for outputs in await tank.sample(2, 0.25)} == {0, 1}
    await tank.clock.advance(20)
    assert (tank.percents(), tank.state(RESUMES_AT)) == ([0, 0], "unknown")


async def test_dimmers_and_limits_apply_and_take_no_lamp(tank):
    parts = pca(led_current=100), group("Mix", pins(0, 1), keep_mix=True)
    await tank.run(
        NOON, "12:00", *parts, supply(max_current=60), schedule("Reef", pins(0, 1))
    )
    assert tank.percents() == [40, 20]
    await tank.on("light.mix", brightness=128)
    assert tank.percents() == pytest.approx([80 * cie(128), 40 * cie(128)], abs=0.1)
    assert tank.state(RESUMES_AT) == "unknown"


async def test_a_preview_plays_the_day_and_changes_no_state(tank):
    await tank.run(NOON, "22:00")
    before = tank.hass.states.async_all()
    await tank.call("tlc59xxx.preview_program", SWITCH, duration=24)
    for seconds, percents in ((4, [0, 0]), (5, [40, 20]), (3, [80, 40]), (13, [0, 0])):
        await tank.clock.advance(seconds)
        assert tank.percents() == pytest.approx(percents, abs=1)
    assert tank.hass.states.async_all() == before


async def test_a_preview_holds_a_moment_under_the_master(tank):
    await tank.run(NOON, "12:00")
    await tank.on("light.pca9685_0x40_master", brightness=128)
    await tank.set_program("6:00 0\n8:00 100 50", "Draft")
    await tank.call(
        "tlc59xxx.preview_program", SWITCH, program="draft", time="07:00:00"
    )
    assert tank.percents() == pytest.approx([50 * cie(128), 25 * cie(128)], abs=0.1)
    await tank.clock.advance(30.1)
    assert tank.percents() == pytest.approx([80 * cie(128), 40 * cie(128)], abs=0.1)


@pytest.mark.parametrize(
    ("action", "data", "key"),
    [
        ("preview_program", {"time": "teatime"}, "not_a_time"),
        ("preview_program", {"time": "9:00", "duration": 5}, "exclusive_fields"),
        ("preview_program", {"program": "Winter"}, "unknown_program"),
        ("delete_program", {"program": "Default"}, "program_selected"),
        ("set_program", {"program": " ", "table": NOON}, "program_name"),
        ("set_program", {"program": "Default", "table": "9:00 1 2 3"}, "table_count"),
        ("acclimate", {"start_pct": 101}, "out_of_range"),
    ],
)
async def test_bad_input_changes_nothing(tank, action, data, key):
    await tank.run(NOON, "12:00")
    table = await tank.table()
    with pytest.raises(ServiceValidationError) as caught:
        await tank.call(f"tlc59xxx.{action}", SWITCH, **data)
    await tank.clock.advance(3)
    assert caught.value.translation_key == key
    assert (await tank.table(), tank.percents()) == (table, [80, 40])


async def test_other_light_under_the_same_state_takes_a_lamp(tank):
    bar = lamp("Bar", "color_temp", cold=pins(0), warm=pins(1))
    await tank.run("12:00 80", "12:00", pca(), bar, schedule("Reef", ["bar"]))
    await tank.on("light.bar", brightness=255)
    assert tank.percents() == [50, 50]
    await tank.call("button.press", RESUME)
    await tank.clock.advance(2.1)
    assert tank.percents() == [80, 80]


async def test_an_led_that_goes_dark_at_its_lowest_level_takes_no_lamp(tank):
    parts = pca(), fixture(lowest_level=20), schedule("Reef", ["fixture"])
    await tank.run("12:00 50", "12:00", *parts)
    await tank.set_program("12:00 0 0 50 0")
    await tank.clock.advance(2.1)
    assert (tank.percents(4), tank.state(RESUMES_AT)) == ([0, 0, 60, 0], "unknown")
