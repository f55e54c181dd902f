"""The schedule blueprint, on a lamp with a white, a blue and a red channel."""

from datetime import datetime, timedelta
from itertools import pairwise
import re

import pytest
from pytest_homeassistant_custom_component.common import async_capture_events

from homeassistant.setup import async_setup_component
from homeassistant.util import dt as dt_util
from homeassistant.util.yaml import parse_yaml

from ..common import chip, cie, group, out, wires
from ..project import ROOT
from ..supply.bench import Plug, supply

CHANNELS = WHITE, BLUE, RED = [out(0), out(1), out(2)]
OVERRIDE = "input_boolean.feeding"
DAY = {
    "08:00": (0, 0, 0),
    "10:00": (0, 40, 20),
    "12:00": (80, 100, 20),
    "16:00": (80, 100, 20),
    "22:00": (20, 40, 0),
    "02:00": (0, 20, 0),
}
NOON = DAY["12:00"]
NEW_MOON = "2027-08-02"


def points(day):
    return [
        {"time": time, "levels": ", ".join(map(str, levels))}
        for time, levels in day.items()
    ]


@pytest.fixture(autouse=True)
async def tank(home):
    await home.start()
    config = {"input_boolean": {"feeding": {}}}
    assert await async_setup_component(home.hass, "input_boolean", config)


async def automate(home, *time_and_day, **inputs):
    """Save the automation, and let it catch up."""
    home.set_time(*time_and_day)
    inputs = {"lights": CHANNELS, "points": points(DAY)} | inputs
    await home.automate("schedule", **{k: v for k, v in inputs.items() if v != ...})
    await home.wait(2.1)


def at(*percents):
    levels = [cie(2.55 * percent) for percent in percents]
    return pytest.approx(levels, rel=0.015, abs=1 / 256)


@pytest.mark.parametrize(
    ("time", "percents"),
    [
        ("09:00", (0, 20, 10)),
        ("10:00", (0, 40, 20)),
        ("11:30", (60, 85, 20)),
        ("14:00", NOON),
        ("23:59", (10, 30, 0)),
        ("00:00", (10, 30, 0)),
        ("05:00", (0, 10, 0)),
    ],
)
async def test_time_of_day(home, time, percents):
    await automate(home, time)
    assert home.outputs[:3] == at(*percents)


@pytest.mark.parametrize(
    "levels",
    ["0, 37, 8", "0 37 8", "0%; 37%; 8%", " 0 %,37.0 %\t8 % ", [0, 37, "8%"]],
)
async def test_ways_to_type_levels(home, levels):
    await automate(home, "12:00", points=[{"time": "9:30", "levels": levels}])
    assert (home.duties[:3], home.notifications) == ([0, 24, 2], [])


@pytest.mark.parametrize("count", [1, 6])
@pytest.mark.parametrize(("time", "percent"), [("03:00", 0), ("14:00", 80)])
async def test_default_day_suits_any_number_of_channels(home, count, time, percent):
    await automate(home, time, lights=[out(n) for n in range(count)], points=...)
    assert home.outputs[:count] == at(*[percent] * count)


async def test_least_level_is_lit(home):
    await automate(home, "12:00", points=points({"12:00": (0.1, 0, 100)}))
    assert home.duties[:3] == [1, 0, 256]


@pytest.mark.parametrize(("time", "percent"), [("11:58", 10), ("12:00", 90)])
async def test_two_points_at_one_time_are_a_step(home, time, percent):
    step = [("00:00", 10), ("12:00", 10), ("12:00", 90), ("23:00", 90)]
    await automate(home, time, points=[{"time": t, "levels": n} for t, n in step])
    assert home.outputs[:3] == at(percent, percent, percent)


@pytest.mark.parametrize(
    ("point", "mistake"),
    [
        ({"levels": "1, 2"}, "`1, 2`) needs one level for each channel: 3, not 2."),
        ({"levels": "50"}, "`50`) needs one level for each channel: 3, not 1."),
        ({"levels": "0,5; 2; 3"}, "needs one level for each channel: 3, not 4."),
        ({"levels": "1, two, 3"}, "(`13:00`: `1, two, 3`) needs levels from 0 to 100."),
        ({"levels": "1, 101, 3"}, "needs levels from 0 to 100."),
        ({"levels": "1, -2, 3"}, "needs levels from 0 to 100."),
        ({"levels": "1, nan, 3"}, "needs levels from 0 to 100."),
        ({"levels": ""}, "needs levels from 0 to 100."),
        ({"levels": None}, "needs levels from 0 to 100."),
        ({"time": "25:00"}, "(`25:00`: `1 2 3`) needs a time such as 09:30."),
        ({"time": 750}, "needs quotes around its time and its levels."),
        ("13:00 1 2 3", "(`13:00 1 2 3`) needs a time such as 09:30."),
    ],
)
async def test_mistake_is_named_and_changes_nothing(home, point, mistake):
    if isinstance(point, dict):
        point = {"time": "13:00", "levels": "1 2 3"} | point
    await home.on(BLUE, brightness_pct=30)
    await automate(home, "14:00", points=[*points(DAY), point])
    await home.wait(60)
    (message,) = home.notifications
    assert message.startswith("Point 7 (")
    assert message.endswith(mistake)
    assert home.outputs[:3] == at(0, 30, 0)

    await automate(home, "14:00")
    assert (home.notifications, home.outputs[:3]) == ([], at(*NOON))


async def test_every_mistake_is_named(home):
    wrong = points({"09:00": (1, 2), "10:00": (1, 2, 3), "noon": (1, 2, 3)})
    await automate(home, "14:00", points=wrong, moon_light=out(5))
    (message,) = home.notifications
    assert message.splitlines() == [
        "Point 1 (`09:00`: `1, 2`) needs one level for each channel: 3, not 2.",
        "Point 3 (`noon`: `1, 2, 3`) needs a time such as 09:30.",
        f"The moon's light, {out(5)}, must be one of the channels.",
    ]


async def test_levels_without_quotes_are_not_one_level_for_all(home):
    await automate(home, "14:00", points=parse_yaml('[{time: "8:00", levels: 70,9,1}]'))
    (message,) = home.notifications
    assert message.endswith("needs quotes around its time and its levels.")
    assert not any(home.outputs)


async def test_first_day_that_is_no_date(home):
    await automate(home, "14:00", acclimation_start="1 March")
    assert home.notifications == ["Acclimation needs a first day such as 2027-03-01."]


async def test_no_points(home):
    await automate(home, "14:00", points=[])
    assert home.notifications == ["There are no points."]


async def test_fades_smoothly_with_all_channels_in_one_frame(home):
    day = {"09:00": (0, 0, 100), "09:03": (100, 100, 0), "20:00": (100, 100, 0)}
    await automate(home, "08:59:50", points=points(day | {"21:00": (0, 0, 100)}))
    frames = home.record(0, 1, 2)
    await home.wait(195)
    white, blue, red = map(list, zip(*frames, strict=True))
    assert frames[-1] == [1, 1, 0]
    assert white == blue == sorted(white)
    assert red == sorted(red, reverse=True)
    assert max(b - a for a, b in pairwise(white)) <= 2 / 256


@pytest.mark.parametrize("time", ["12:00:30", "08:00:30"])
async def test_quiet_while_nothing_changes(home, time):
    await automate(home, time, points=points(DAY | {"09:00": (0, 0, 0)}))
    runs = async_capture_events(home.hass, "automation_triggered")
    await home.wait(16 * 60)
    assert not runs


async def test_change_by_hand_is_taken_back(home):
    await home.add_subentry(group("Blues", wires(1, 5)))
    await automate(home, "14:00", lights=[WHITE, "light.blues", RED])
    await home.off(out(5))
    await home.wait(120)
    assert home.outputs[1:6:4] == [1, 1]


async def test_right_at_once_after_a_restart(home):
    await automate(home, "14:00")
    await home.restart("00:00")
    await home.wait(2.1)
    assert home.outputs[:3] == at(10, 30, 0)


async def test_channel_whose_chip_is_away(home):
    home.wire(chip(0x61))
    await home.add_subentry(chip(0x61))
    home.chip.plugged = False
    await home.poll()
    await automate(home, "14:00", lights=[WHITE, out(1, 0x61), RED])
    assert home.outputs[17] == 1
    home.chip.plugged = True
    await home.wait(12)
    assert home.outputs[:3] == at(80, 0, 20)


@pytest.mark.parametrize("live_states", [False, True])
async def test_whole_spectrum_is_back_after_the_override(home, live_states):
    await home.set_options(live_states=live_states)
    await automate(home, "14:00", override=OVERRIDE)
    await home.call("input_boolean.turn_on", OVERRIDE)
    await home.off(WHITE, transition=3000)
    await home.on(BLUE, effect="blink")
    await home.on(RED, brightness=255)
    await home.wait(130)
    assert home.outputs[2] == 1
    await home.call("input_boolean.turn_off", OVERRIDE)
    await home.wait(2.1)
    for outputs in await home.sample(2, 0.25):
        assert outputs[:3] == at(*NOON)


async def test_effect_of_a_group_ends_with_the_override(home):
    await home.add_subentry(group("Reef", wires(0, 1, 2), keep_mix=True))
    await automate(home, "14:00", override=OVERRIDE)
    await home.call("input_boolean.turn_on", OVERRIDE)
    await home.on("light.reef", effect="blink")
    await home.call("input_boolean.turn_off", OVERRIDE)
    await home.wait(2.1)
    for outputs in await home.sample(2, 0.25):
        assert outputs[:3] == at(*NOON)


@pytest.mark.parametrize(
    ("override", "then"), [(OVERRIDE, "off"), ("binary_sensor.lid", "on")]
)
async def test_override_ends_by_itself(home, override, then):
    await automate(home, "14:00:20", override=override, override_minutes=2)
    await home.call("input_boolean.turn_on", OVERRIDE)
    await home.set("binary_sensor.lid", "on")
    await home.off(CHANNELS)
    await home.wait(119)
    assert not any(home.outputs)
    await home.wait(5.1)
    assert (home.outputs[:3], home.state(override)) == (at(*NOON), then)


async def test_override_ends_by_itself_over_a_restart(home):
    await automate(home, "14:00", override=OVERRIDE, override_minutes=2)
    await home.call("input_boolean.turn_on", OVERRIDE)
    await home.restart()
    await home.wait(180)
    assert home.state(OVERRIDE) == "off"


@pytest.mark.parametrize(
    ("day", "share"),
    [("2027-02-28", 1), ("2027-03-01", 0.5), ("2027-03-11", 0.75), ("2027-05-01", 1)],
)
async def test_acclimation(home, day, share):
    inputs = {"acclimation_start": "2027-03-01", "acclimation_days": 20}
    await automate(home, "14:00", day, **inputs)
    assert home.outputs[:3] == at(*(share * percent for percent in NOON))


# The solar eclipse of 2 August 2027 is a new moon, and 20 February's lunar one is full.
@pytest.mark.parametrize(
    ("day", "least", "most"),
    [("2027-08-02", 0, 2), ("2027-08-09", 100, 155), ("2027-02-20", 252, 255)],
)
async def test_moon_follows_its_phase_and_no_acclimation(home, day, least, most):
    inputs = {"moon_light": BLUE, "acclimation_start": day}
    await automate(home, "23:00", day, points=points({"23:00": NOON}), **inputs)
    assert cie(least) <= home.outputs[1] <= cie(most) + 1 / 256
    assert home.outputs[0:3:2] == at(40, 10)


@pytest.mark.parametrize(
    ("time", "inputs", "blue"),
    [
        ("14:00", {}, 100),
        ("14:00", {"acclimation_start": NEW_MOON}, 50),
        ("19:00", {}, 50),  # halfway to the night's first point
        ("22:00", {}, 0),
        ("22:00", {"night_start": "23:00:00"}, 40),
        ("02:00", {"night_start": "01:00:00"}, 0),
        ("22:00", {"night_start": "01:00:00"}, 40),
        ("14:00", {"night_start": "08:00:00"}, 0),
    ],
)
async def test_new_moon_darkens_only_points_in_the_night(home, time, inputs, blue):
    await automate(home, time, NEW_MOON, moon_light=BLUE, **inputs)
    assert home.outputs[1:2] == at(blue)


@pytest.mark.parametrize("zero", ["0", 0, "0.0 %"])
async def test_single_zero_is_dark_for_all_channels(home, zero):
    day = [{"time": "10:00", "levels": zero}, *points({"12:00": NOON})]
    await automate(home, "11:00", points=day)
    assert (home.notifications, home.outputs[:3]) == ([], at(40, 50, 10))


@pytest.mark.parametrize("first_day", ["2027-03-10", "1 March"])
async def test_acclimation_of_no_days_is_off(home, first_day):
    await automate(home, "14:00", acclimation_start=first_day, acclimation_days=0)
    assert home.outputs[:3] == at(*NOON)


async def test_switches_its_supply(home):
    plug = Plug(home)
    await home.add_subentry(supply(switch=plug.entity_id, on_delay=1, off_delay=5))
    day = {"09:00": (0, 0, 0), "09:01": (0, 50, 9), "09:02": (0, 0, 0)}
    await automate(home, "08:59:50", points=points(day))
    assert not plug.calls
    await home.wait(125)
    assert plug.calls == ["on"]
    await home.wait(20)
    assert plug.calls == ["on", "off"]


async def test_example_in_the_manual(home):
    manual = (ROOT / "docs" / "reference" / "blueprints.md").read_text()
    home.set_time("11:00")
    await home.save(parse_yaml(re.search(r"alias: Reef[^`]*", manual)[0]))
    await home.wait(2.1)
    assert home.outputs[8:11] == at(35, 75, 0)


def straight_line(day, moment):
    """Return the percents at a moment, by the time that has really passed."""
    marks = sorted(
        (datetime.fromisoformat(f"{date} {time}").replace(tzinfo=moment.tzinfo), levels)
        for date in (moment.date() + timedelta(days=n) for n in (-1, 0, 1))
        for time, levels in day.items()
    )
    now = moment.timestamp()
    stamps = [(mark.timestamp(), levels) for mark, levels in marks]
    (t0, start), (t1, end) = next(p for p in pairwise(stamps) if p[1][0] > now)
    return [
        a + (b - a) * (now - t0) / (t1 - t0) for a, b in zip(start, end, strict=True)
    ]


@pytest.mark.slow
@pytest.mark.parametrize("eve", ["2027-03-13", "2027-11-06"])
async def test_25_hours_over_a_change_of_the_clock(home, eve):
    # In spring 02:00 becomes 03:00, and in autumn 01:00.
    await home.set_options(scan_interval=300)
    day = DAY | {"01:15": (30, 60, 10), "01:45": (0, 10, 0), "03:30": (10, 0, 40)}
    del day["02:00"]
    await automate(home, "13:59:57", eve, points=points(day))
    offset = dt_util.now().utcoffset()
    for _ in range(25 * 12):
        await home.wait(300)
        now = dt_util.now()
        assert home.outputs[:3] == at(*straight_line(day, now)), now
    assert now.utcoffset() != offset


async def test_point_in_the_hour_that_is_skipped(home):
    day = {"01:00": (90, 90, 90), "02:30": (50, 50, 50), "03:00": (0, 0, 0)}
    day["20:00"] = (0, 0, 0)
    await automate(home, "03:45", "2027-03-14", points=points(day))
    assert not any(home.outputs)
