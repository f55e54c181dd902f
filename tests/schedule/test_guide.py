"""The guide's aquarium, run from the page's own text."""

import re
from textwrap import dedent

import pytest

from homeassistant.util.yaml import parse_yaml

from ..common import group, lamp, schedule
from ..project import ROOT
from .tank import RESUMES_AT, pca, pins

PAGE = (ROOT / "docs" / "guide" / "aquarium.md").read_text()
TABLE = dedent(re.search(r"```text\n(.*?) *```", PAGE, re.DOTALL)[1])
WEATHER = parse_yaml(re.search(r"```yaml\n(.*?)```", PAGE, re.DOTALL)[1])
LEDS = ("red", "green", "blue", "cold", "warm")
PARTS = (
    pca(),
    lamp("Aquarium", "rgbww", **{led: pins(n) for n, led in enumerate(LEDS)}),
    lamp("Moonlight", "dimmer", white=pins(5)),
    group("Sky", ["aquarium", "moonlight"], keep_mix=True),
    schedule("Reef", ["aquarium", "moonlight"]),
)
NOON = [20, 20, 80, 60, 30, 0]


async def test_the_day(tank):
    await tank.run(TABLE, "09:00", *PARTS, day="2027-03-22")  # at full moon
    assert tank.percents(6) == [0, 0, 20, 0, 0, 0]
    await tank.go_to("13:00", "2027-03-22")
    assert tank.percents(6) == NOON
    await tank.go_to("21:00", "2027-03-22")
    assert tank.percents(6) == [0, 0, 0, 0, 0, 0.5]


async def weather_at(tank, time):
    """Return the outputs in the minute after one of the recipe's times."""
    await tank.go_to(time)
    await tank.save(WEATHER | {"description": time})  # its timers follow the clock
    await tank.wait(60)
    return await tank.sample(60, 0.05)


@pytest.mark.parametrize(
    ("table", "levels"), [(TABLE, NOON), ("12:00 0 0 50 0 0 0", [0, 0, 50, 0, 0, 0])]
)
async def test_the_weather_lights_no_channel_that_is_dark(tank, table, levels):
    assert WEATHER["alias"] == "Afternoon weather"
    await tank.run(table, "13:00", *PARTS)
    clouds = await weather_at(tank, "13:59")
    storm = await weather_at(tank, "15:59")
    clear = await weather_at(tank, "16:09")

    blue = pytest.approx(levels[2] / 100, abs=0.001)
    assert min(o[2] for o in clouds) < 0.8 * blue.expected
    assert max(o[2] for o in clouds) == blue
    assert max(o[2] for o in storm) > 1.1 * blue.expected
    assert all(o[2] == blue for o in clear)
    dark = [n for n, level in enumerate(levels) if not level]
    assert not any(o[n] for o in clouds + storm for n in dark)
    assert (tank.percents(6), tank.state(RESUMES_AT)) == (levels, "unknown")


async def test_the_weather_leaves_a_dark_tank_dark(tank):
    await tank.run(TABLE, "13:00", *PARTS)
    await tank.set_program("12:00 0")
    assert not any(map(any, await weather_at(tank, "15:59")))
