"""The daylight blueprint: by default from 9 to 19, with an hour for each twilight."""

from itertools import pairwise

import pytest
from pytest_homeassistant_custom_component.common import async_capture_events

from homeassistant.components.light import (
    DATA_COMPONENT,
    ColorMode,
    LightEntity,
    LightEntityFeature,
)
from homeassistant.setup import async_setup_component

from ..common import chip, cie, group, lamp, out, wires
from ..supply.bench import Plug, supply

TANK, MOON, OVERRIDE = out(0), out(1), "input_boolean.override"
MOONLIT = {"moon_brightness": 40}


@pytest.fixture(autouse=True)
async def tank(home):
    await home.start(chip(), lamp("White", "color_temp", cold=wires(2), warm=wires(3)))


async def automate(home, *time_and_day, **inputs):
    """Save the automation, and let it catch up."""
    home.set_time(*time_and_day)
    await home.automate("daylight", **{"lights": [TANK]} | inputs)
    await home.wait(2.1)


def at(percent):
    return pytest.approx(cie(2.55 * percent), rel=0.03, abs=0.003)


@pytest.mark.parametrize(
    ("time", "inputs", "percent"),
    [
        ("08:59", {}, 0),
        ("09:30", {}, 50),
        ("14:00", {"brightness": 80}, 80),
        ("18:45", {}, 25),
        ("19:00", {}, 0),
        ("14:00", {"ramp": 720}, 100),
        ("01:00", {"sunrise": "18:00:00", "sunset": "02:00:00"}, 100),
        ("01:30", {"sunrise": "18:00:00", "sunset": "02:00:00"}, 50),
        ("12:00", {"sunrise": "18:00:00", "sunset": "02:00:00"}, 0),
        ("18:30", MOONLIT, 70),
        ("21:00", MOONLIT, 40),
        ("21:55", MOONLIT, 20),
        ("22:00", MOONLIT, 0),
        ("09:30", MOONLIT, 50),
        ("08:00", MOONLIT | {"moon_hours": 24}, 40),
    ],
)
async def test_time_of_day(home, time, inputs, percent):
    await automate(home, time, **inputs)
    assert home.outputs[0] == at(percent)
    assert bool(home.outputs[0]) == bool(percent)


@pytest.mark.parametrize(("time", "end"), [("08:59:50", 1), ("18:56:50", 0)])
async def test_fades_smoothly_between_updates(home, time, end):
    await automate(home, time, ramp=3)
    levels = home.record(0)
    await home.wait(195)
    assert levels[-1] == end
    assert levels == sorted(levels, reverse=not end)
    assert max(abs(a - b) for a, b in pairwise(levels)) <= 2 / 256


@pytest.mark.parametrize(
    ("time", "inputs", "kelvin"),
    [
        ("09:30", {}, 4600),
        ("12:00", {"day_kelvin": 5000}, 5000),
        ("20:00", MOONLIT | {"moon_kelvin": 6000}, 6000),
        ("12:00", {"change_color": False}, 3000),
    ],
)
async def test_colour(home, time, inputs, kelvin):
    await home.on("light.white", color_temp_kelvin=3000)
    await automate(home, time, lights=["light.white"], **inputs)
    shown = home.outputs
    await home.on("light.white", color_temp_kelvin=kelvin)
    assert any(shown)
    assert shown == pytest.approx(home.outputs, abs=0.01)


@pytest.mark.parametrize(
    ("time", "sun", "moon"), [("12:00", 100, 0), ("18:30", 50, 20), ("20:00", 0, 40)]
)
async def test_moon_lights(home, time, sun, moon):
    await automate(home, time, moon_lights=[MOON], **MOONLIT)
    assert home.outputs[:2] == [at(sun), at(moon)]


@pytest.mark.parametrize(
    ("day", "percent"),
    [("2027-02-20", 80), ("2027-03-01", 40), ("2027-03-11", 60), ("2027-05-01", 80)],
)
async def test_acclimation(home, day, percent):
    inputs = {"acclimation_start": "2027-03-01", "acclimation_days": 20}
    await automate(home, "12:00", day, brightness=80, **inputs)
    assert home.outputs[0] == at(percent)


async def test_acclimation_of_no_days_is_off(home):
    await automate(home, "12:00", acclimation_start="2027-03-10", acclimation_days=0)
    assert home.outputs[0] == 1


@pytest.mark.parametrize(
    ("latitude", "time", "percent"),
    [
        # At this place the sun rises at 05:41 and sets at 20:00.
        (32.87, "05:35", 0),
        (32.87, "06:11", 50),
        (32.87, "13:00", 100),
        (32.87, "19:30", 50),
        (32.87, "20:05", 0),
        # The midnight sun leaves it to the fixed times.
        (80, "06:11", 0),
        (80, "09:30", 50),
    ],
)
@pytest.mark.parametrize("expected_lingering_timers", [True])  # the sun leaves one
async def test_follows_the_sun(home, latitude, time, percent):
    home.hass.config.latitude = latitude
    home.set_time(time, "2027-06-21")
    assert await async_setup_component(home.hass, "sun", {"sun": {}})
    await home.clock.settle()
    await automate(home, time, "2027-06-21", follow_sun=True)
    assert home.outputs[0] == pytest.approx(cie(2.55 * percent), abs=0.015)


@pytest.mark.parametrize(("time", "percent"), [("18:30", 50), ("23:00", 0)])
async def test_right_at_once_after_a_restart(home, time, percent):
    await automate(home, "12:00")
    await home.restart(time)
    await home.wait(2.1)
    assert home.outputs[0] == at(percent)


async def test_right_at_once_when_the_chip_is_back(home):
    await automate(home, "09:00", ramp=4)
    home.chip.plugged = False
    await home.wait(120)
    home.chip.plugged = True
    await home.wait(10)
    assert cie(128) < home.outputs[0] < cie(145)


async def test_override(home):
    await home.set(OVERRIDE, "on")
    await home.on(TANK, brightness_pct=50)
    await automate(home, "12:00", override=OVERRIDE)
    await home.wait(130)
    assert home.outputs[0] == at(50)
    await home.set(OVERRIDE, "off")
    await home.wait(2.1)
    assert home.outputs[0] == 1


async def test_steady_day_is_quiet_until_the_light_is_changed(home):
    await automate(home, "12:01")
    runs = async_capture_events(home.hass, "automation_triggered")
    await home.wait(130)
    assert not runs
    await home.off(TANK)
    await home.wait(120)
    assert home.outputs[0] == 1


@pytest.mark.parametrize("live_states", [False, True])
async def test_reef_lamp_keeps_its_mix_and_switches_its_supply(home, live_states):
    options = {"live_states": live_states}
    home.hass.config_entries.async_update_entry(home.entry, options=options)
    await home.add_subentry(group("Reef", wires(4, 5, 6), keep_mix=True))
    await home.scene({out(4): 230, out(5): 100})
    mix = home.outputs
    await home.off("light.reef")
    plug = Plug(home)
    await home.add_subentry(supply(switch=plug.entity_id, on_delay=1, off_delay=5))

    times = {"sunrise": "09:00:00", "sunset": "09:05:00", "ramp": 2}
    await automate(home, "08:59:50", lights=["light.reef"], **times)
    assert not plug.calls
    levels = home.record(4)
    await home.wait(69)
    assert home.outputs == pytest.approx([cie(128) * m for m in mix], abs=1 / 256)
    await home.wait(90)
    assert (home.outputs, plug.calls) == (mix, ["on"])
    await home.wait(140)
    assert home.outputs[4] > 0
    assert plug.state == "on"
    await home.wait(20)
    assert (any(home.outputs), plug.calls) == (False, ["on", "off"])
    assert max(abs(a - b) for a, b in pairwise(levels)) <= 2 / 256


async def test_takes_over_from_a_long_fade_with_live_states(home):
    options = {"live_states": True}
    home.hass.config_entries.async_update_entry(home.entry, options=options)
    await home.clock.settle()
    await automate(home, "12:01:40")
    await home.off(TANK, transition=600)
    await home.wait(80)
    assert home.outputs[0] == 1


async def test_many_lights_that_come_back_together(home):
    await automate(home, "12:00", lights=[out(n) for n in range(4, 16)])
    await home.unload()
    home.set_time("18:30")
    await home.load()
    await home.wait(6.1)
    assert home.outputs[4:] == [at(50)] * 12


async def test_member_of_a_group_catches_up_when_its_chip_is_back(home):
    home.wire(chip(0x61))
    await home.add_subentry(chip(0x61))
    await home.add_subentry(group("Row", wires(4) + wires(4, address=0x61)))
    home.chip.plugged = False
    await home.poll()
    await automate(home, "12:01", lights=["light.row"])
    home.chip.plugged = True
    await home.wait(125)
    assert home.outputs[4::16] == [1, 1]


@pytest.mark.parametrize("light", [out(4), "light.row", "light.reef"])
@pytest.mark.parametrize("started_on", ["the light", "a lamp"])
async def test_effect_ends_with_the_override(home, light, started_on):
    await home.add_subentry(group("Row", wires(4, 5)))
    await home.add_subentry(group("Reef", wires(4, 5), keep_mix=True))
    await automate(home, "12:00", lights=[light], override=OVERRIDE)
    await home.set(OVERRIDE, "on")
    await home.on(light if started_on == "the light" else out(4), effect="blink")
    await home.set(OVERRIDE, "off")
    await home.wait(2.1)
    assert [outputs[4] for outputs in await home.sample(2, 0.25)] == [1] * 8


class OtherMake(LightEntity):
    """A light with effects, none of which is called off."""

    _attr_name = "Other"
    _attr_is_on = False
    _attr_supported_color_modes = frozenset({ColorMode.BRIGHTNESS})
    _attr_supported_features = LightEntityFeature.EFFECT
    _attr_effect_list = ("Solid", "Fireworks")
    _attr_should_poll = False

    def __init__(self):
        self.calls = []

    async def async_turn_on(self, **data):
        self.calls.append(data)


async def test_light_of_another_make_is_sent_no_effect_that_it_lacks(home):
    other = OtherMake()
    await home.hass.data[DATA_COMPONENT].async_add_entities([other])
    await automate(home, "12:00:10", lights=[TANK, "light.other"])
    assert (other.calls, home.outputs[0]) == ([{"brightness": 255}], 1)


async def test_sunset_in_the_repeated_hour_runs_once(home):
    # On this day, 02:00 becomes 01:00.
    times = {"sunrise": "18:00:00", "sunset": "01:50:00", "ramp": 10}
    await automate(home, "01:39", "2027-11-07", **times)
    levels = home.record(0)
    await home.wait(40 * 60)
    assert levels == sorted(levels, reverse=True)
    assert (levels[0], levels[-1]) == (at(100), 0)


@pytest.mark.parametrize("day", ["2027-03-14", "2027-11-07"])
@pytest.mark.parametrize("time", ["09:30", "18:30"])
async def test_keeps_to_the_clock_on_the_day_that_it_changes(home, day, time):
    await automate(home, time, day)
    assert home.outputs[0] == at(50)
