"""A schedule's levels through the day, and through the year."""

from itertools import pairwise

import pytest

from homeassistant.const import EVENT_CALL_SERVICE, MATCH_ALL
from homeassistant.core import callback

from ..common import chip, cie, out, schedule, wires
from ..supply.bench import link, start_chain
from .tank import INTENSITY, NOON, PROGRAM, SWITCH, fixture, pca, pin, pins

HOUR = 3600
FULL_MOON, NEW_MOON = "2027-03-22", "2027-03-08"


async def test_a_new_schedule_is_off_and_has_a_day(tank):
    tank.set_time("14:00")
    await tank.start(pca(), schedule("Reef", pins(0, 1)))
    await tank.clock.advance(10)
    assert (tank.state(SWITCH), tank.percents()) == ("off", [0, 0])
    await tank.call("switch.turn_on", SWITCH)
    await tank.clock.advance(2.1)
    assert tank.percents() == [50, 50]


async def test_a_dawn_uses_every_step(tank):
    await tank.run("06:00 0 0\n08:00 5 0\n20:00 5 0\n21:00 0 0", "05:59")
    assert tank.state(pin(0)) == "off"
    seen = tank.record(0)
    await tank.clock.advance(HOUR)
    assert (tank.state(pin(0)), tank.state(pin(1))) == ("on", "off")
    await tank.clock.advance(HOUR + 120)
    assert [round(level * 4096) for level in seen if level] == [*range(1, 206)]
    assert cie(tank.attribute(pin(0), "brightness")) == pytest.approx(0.05, abs=0.001)


async def test_a_lamp_is_on_until_dusk_is_over(tank):
    await tank.run(NOON, "17:00")
    for _ in range(11):
        await tank.clock.advance(300)
        assert tank.state(pin(0)) == "on"
        reported = cie(tank.attribute(pin(0), "brightness"))
        assert reported == pytest.approx(tank.outputs[0], abs=0.04)
    await tank.clock.advance(300)
    assert (tank.state(pin(0)), tank.percents()) == ("off", [0, 0])


async def test_each_colour_is_a_channel(tank):
    table = "06:00 0 0 20 0\n07:00 10 0 60 50\n22:00 0"
    await tank.run(table, "06:30", pca(), fixture(), schedule("Reef", ["fixture"]))
    assert tank.percents(4) == pytest.approx([5, 0, 40, 25], abs=0.1)
    await tank.clock.advance(900)
    assert tank.percents(4) == pytest.approx([7.5, 0, 50, 37.5], abs=0.1)


async def test_levels_lie_between_a_lamps_limits(tank):
    limited = pca(lowest_level=10, highest_level=50)
    await tank.run("0:00 50 0", "12:00", limited, schedule("Reef", pins(0, 1)))
    assert tank.percents() == [30, 0]


async def test_on_a_chain_anything_is_on(tank):
    board = await start_chain(tank.rig, dims=False)
    tank.set_time("08:59:50")
    flow = await tank.begin_subentry("schedule")
    await tank.submit(flow, {"name": "Reef", "lights": [link(1, 0), link(1, 1)]})
    await tank.set_program("9:00 0 0\n9:01 1 0\n9:02 0 0")
    await tank.call("switch.turn_on", SWITCH)
    for seconds, lit in ((5, 0), (10, 1), (100, 1), (20, 0)):
        await tank.clock.advance(seconds)
        assert board.chain.outputs[:2] == [lit, 0]


async def test_two_points_at_one_time_jump(tank):
    await tank.run("9:00 10\n9:00 70\n21:00 70\n21:00 10", "08:59:50")
    seen = tank.record(0)
    await tank.clock.advance(20)
    assert [round(level, 2) for level in seen[-2:]] in ([0.7], [0.1, 0.7])


async def test_it_goes_on_over_midnight(tank):
    await tank.run("23:00 40 0\n01:00 0 40", "23:59")
    seen = tank.record(0)
    await tank.clock.advance(1858)
    assert tank.percents() == [10, 30]
    assert {round((a - b) * 4096) for a, b in pairwise(seen)} == {1}


@pytest.mark.parametrize(("day", "hours"), [("2027-03-14", 3), ("2027-11-07", 5)])
async def test_a_change_of_the_clock_makes_no_jump(tank, day, hours):
    parts = chip(), schedule("Reef", wires(0, 1))
    await tank.run("0:00 0\n4:00 50\n12:00 50\n13:00 0", "00:00", *parts, day=day)
    seen = tank.record(0)
    await tank.clock.advance(hours * HOUR / 2)
    assert tank.duties[0] == 64
    await tank.clock.advance(hours * HOUR / 2)
    assert tank.duties[0] == 128
    assert {round((b - a) * 256) for a, b in pairwise(seen)} == {1}


async def test_it_catches_up_with_a_clock_that_is_set(tank):
    await tank.run(NOON, "03:00")
    await tank.go_to("12:00")
    assert tank.percents() == [80, 40]
    await tank.go_to("09:00")
    assert tank.percents() == pytest.approx([40, 20], abs=0.2)


@pytest.mark.parametrize(
    ("latitude", "day", "dark", "lit"),
    [(32.87, "2027-03-10", "05:30", "05:45"), (80, "2027-06-21", "05:25", "05:35")],
)
async def test_times_follow_the_sun_or_else_six(tank, latitude, day, dark, lit):
    await tank.hass.config.async_update(latitude=latitude)
    table = "sunrise-0:30 0\nsunrise-0:30 50\nsunset 50\nsunset 0"
    await tank.run(table, dark, day=day)
    assert tank.percents() == [0, 0]
    await tank.go_to(lit, day)
    assert tank.percents() == [50, 50]


async def test_the_moon_follows_its_phase(tank):
    table = "12:00 50 50\n20:00 0 0\n21:00 0.5 0 moon\n05:00 0.5 0 moon\n06:00 0 0"
    await tank.run(table, "23:00", day=FULL_MOON)
    counts = [tank.outputs[0] * 4096]
    for day in ("2027-03-15", NEW_MOON):
        await tank.go_to("23:00", day)
        counts.append(tank.outputs[0] * 4096)
    assert counts == [pytest.approx(20, abs=1), pytest.approx(11, abs=2), 0]
    await tank.go_to("12:00", NEW_MOON)
    assert tank.percents() == pytest.approx([50, 50], abs=0.1)


async def test_intensity_and_acclimation_keep_the_spectrum(tank):
    await tank.run(NOON + "\n22:00 1 0 moon\n02:00 1 0 moon", "12:00", day="2027-03-17")
    await tank.call("number.set_value", INTENSITY, value=50)
    await tank.call("tlc59xxx.acclimate", SWITCH, start_pct=50, days=10)
    await tank.clock.advance(2.1)
    assert tank.percents() == [20, 10]
    await tank.go_to("12:00", FULL_MOON)
    assert tank.percents() == [30, 15]
    await tank.go_to("23:00", FULL_MOON)
    assert tank.percents() == [0.5, 0]
    await tank.go_to("12:00", "2027-03-23")
    await tank.call("tlc59xxx.acclimate", SWITCH, days=0)
    await tank.clock.advance(2.1)
    assert tank.percents() == [40, 20]


async def test_the_select_switches_programs(tank):
    await tank.run(NOON, "12:00")
    await tank.set_program("12:00 10 100", "Photo")
    assert tank.percents() == [80, 40]
    await tank.call("select.select_option", PROGRAM, option="Photo")
    await tank.clock.advance(1)
    assert tank.percents() == pytest.approx([45, 70], abs=1)
    await tank.clock.advance(1.1)
    assert tank.percents() == [10, 100]


class Costs:
    """Counts the state file's writes, and notes every event."""

    def __init__(self, tank, storage):
        self.events, self.writes = [], 0
        self._tank, self._storage = tank, storage
        tank.hass.bus.async_listen(MATCH_ALL, self._note)

    @callback
    def _note(self, event):
        self.events.append(event)

    async def pass_a_day(self):
        saved = self._storage["tlc59xxx.bus"]
        for _ in range(24 * 120):
            await self._tank.clock.advance(30)
            self.writes += self._storage["tlc59xxx.bus"] is not saved
            saved = self._storage["tlc59xxx.bus"]


@pytest.mark.slow
async def test_a_steady_day_costs_nothing(tank, hass_storage):
    await tank.run("06:00 30 0\n18:00 30 0", "12:00")
    await tank.clock.advance(600)
    seen, costs = tank.record(), Costs(tank, hass_storage)
    await costs.pass_a_day()
    assert (costs.writes, costs.events, seen[1:]) == (0, [], [])


@pytest.mark.slow
async def test_a_day_of_six_channels_costs_little(tank, hass_storage):
    rows = [
        f"{h}:00 " + " ".join(str((h * n) % 90) for n in range(1, 7)) for h in range(24)
    ]
    parts = chip(), schedule("Reef", wires(*range(6)))
    await tank.run("\n".join(rows), "12:00", *parts, options={"scan_interval": 5})
    costs = Costs(tank, hass_storage)
    await costs.pass_a_day()
    assert 0 < costs.writes <= 300
    assert not [e for e in costs.events if e.event_type == EVENT_CALL_SERVICE]
    assert {e.data["entity_id"] for e in costs.events} == set(map(out, range(6)))


@pytest.mark.parametrize(
    ("last", "issues"), [("17:00", ["schedule_order"]), ("15:00", [])]
)
async def test_a_sunset_that_will_pass_a_point_is_told_in_summer(tank, last, issues):
    await tank.hass.config.async_update(
        latitude=52.5, longitude=13.4, time_zone="Europe/Berlin"
    )
    await tank.run(
        f"sunrise 0\n10:00 80\n{last} 80\nsunset 0", "12:00", day="2027-07-01"
    )
    await tank.clock.advance(301)
    assert tank.issues == issues
