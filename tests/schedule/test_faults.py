"""A schedule over restarts, power cuts, silent chips and switched supplies."""

import json

import pytest

from homeassistant.const import EVENT_HOMEASSISTANT_STARTED

from ..common import chip, schedule, wires
from ..project import ROOT
from ..supply.bench import Plug, supply
from .tank import INTENSITY, NOON, PROGRAM, RESUMES_AT, SWITCH, pca, pin, pins

FILE = "tlc59xxx.bus.schedules"


@pytest.mark.parametrize("how", ["reload", "restart", "crash"])
async def test_a_dawn_goes_on_without_a_flicker(tank, hass_storage, how):
    await tank.run(NOON, "09:00")
    await tank.clock.advance(100)
    seen = tank.record(0)
    if how == "reload":
        await tank.reload()
    else:
        await (tank.unload() if how == "restart" else tank.crash(hass_storage))
        await tank.clock.advance(60)
        await tank.load()
    await tank.clock.advance(798 if how == "reload" else 738)
    assert tank.percents() == pytest.approx([50, 25], abs=0.1)
    assert seen == sorted(seen)
    assert tank.state(RESUMES_AT) == "unknown"


@pytest.mark.parametrize(("back", "percents"), [("23:00", [0, 0]), ("13:00", [80, 40])])
async def test_no_saved_level_returns_after_a_power_cut(
    tank, hass_storage, back, percents
):
    await tank.run(NOON, "12:00")
    await tank.clock.advance(60)
    await tank.crash(hass_storage)
    tank.chip.power_cycle()
    tank.set_time(back)
    seen = tank.record(0)
    await tank.load()
    assert tank.outputs[0] < 0.01
    await tank.clock.advance(2.1)
    assert tank.percents() == percents
    assert seen == sorted(seen)


async def test_settings_outlast_a_restart(tank):
    await tank.run(NOON, "12:00")
    await tank.set_program("12:00 100 50", "Summer")
    await tank.call("select.select_option", PROGRAM, option="Summer")
    await tank.call("number.set_value", INTENSITY, value=80)
    await tank.call("tlc59xxx.acclimate", SWITCH, start_pct=50, days=9)
    await tank.unload()
    await tank.load()
    await tank.clock.advance(2.1)
    assert tank.percents() == [40, 20]
    assert tank.attribute(PROGRAM, "options") == ["Default", "Summer"]


async def test_a_chip_that_was_away_does_not_show_an_earlier_hour(tank):
    parts = pca(), chip(), schedule("Reef", [*pins(0), *wires(0)])
    table = "8:00 80\n12:00 80\n12:01 0\n20:00 0"
    await tank.run(table, "11:59:30", *parts, options={"scan_interval": 5})
    away = tank.bus.chips[0x60]
    away.plugged = False
    await tank.clock.advance(200)
    away.power_cycle()
    seen = tank.record(16)
    away.plugged = True
    await tank.clock.advance(10)
    assert not any(seen)
    assert tank.state(RESUMES_AT) == "unknown"


@pytest.mark.parametrize("at", ["09:00", "12:00"])
async def test_a_chip_that_returns_catches_up(tank, at):
    await tank.run(NOON, at, options={"scan_interval": 5})
    tank.chip.plugged = False
    await tank.clock.advance(60)
    tank.chip.power_cycle()
    tank.chip.plugged = True
    await tank.clock.advance(118)
    assert tank.percents() == pytest.approx([42, 21] if at < "1" else [80, 40], abs=0.1)
    assert tank.state(RESUMES_AT) == "unknown"


async def test_it_switches_its_supply_on_and_off(tank):
    plug = Plug(tank.rig)
    parts = pca(led_current=20), supply(switch=plug.entity_id)
    table = "9:00 0\n9:01 50\n9:02 0"
    await tank.run(table, "08:59:50", *parts, schedule("Reef", pins(0, 1)))
    assert tank.state(plug.entity_id) == "off"
    await tank.clock.advance(68)
    assert tank.state(plug.entity_id) == "on"
    assert tank.percents() == pytest.approx([50, 50], abs=1)
    await tank.clock.advance(80)
    assert (tank.state(plug.entity_id), tank.state(pin(0))) == ("off", "off")


async def test_a_command_that_fails_is_given_again(tank):
    plug = Plug(tank.rig)
    tank.hass.states.async_set(plug.entity_id, "unavailable")
    parts = pca(led_current=20), supply(switch=plug.entity_id)
    reef = schedule("Reef", pins(0, 1))
    await tank.run(NOON, "12:00", *parts, reef, options={"scan_interval": 5})
    await tank.clock.advance(130)
    assert (tank.percents(), tank.issues) == ([0, 0], ["schedule_failing"])
    tank.hass.states.async_set(plug.entity_id, "off")
    await tank.clock.advance(70)
    assert (tank.percents(), tank.issues) == ([80, 40], [])


async def test_damaged_programs_are_told_and_kept(tank, hass_storage):
    await tank.run(NOON, "12:00")
    await tank.unload()
    hass_storage[FILE]["data"]["reef"]["programs"] = [{"name": "Torn"}]
    await tank.load()
    assert (tank.issues, tank.state(SWITCH)) == (["schedule_damaged"], "off")
    assert hass_storage[FILE]["data"]["reef"]["programs"] == [{"name": "Torn"}]


async def test_removing_the_bus_removes_its_programs(tank, hass_storage):
    await tank.run(NOON, "12:00")
    assert FILE in hass_storage
    await tank.hass.config_entries.async_remove(tank.entry.entry_id)
    assert FILE not in hass_storage


async def test_format_1_opens(tank, hass_storage):
    frozen = ROOT / "tests" / "fixtures" / "schedules_1.json"
    hass_storage[FILE] = json.loads(frozen.read_text())
    tank.set_time("12:00")
    await tank.start(pca(), schedule("Reef", pins(0, 1)))
    await tank.clock.advance(2.1)
    assert tank.percents() == [30, 15]
    rows = (await tank.table()).splitlines()
    assert (rows[1], rows[-1]) == ("sunrise-0:30\t0\t0", "21:00\t0.5\t0\tmoon")


async def test_frequent_changes_keep_to_a_budget_and_are_not_lost(tank, hass_storage):
    await tank.run(NOON, "12:00")
    writes = 0
    for step in range(100):
        saved = hass_storage[FILE]
        await tank.call("number.set_value", INTENSITY, value=step)
        await tank.clock.advance(6)
        writes += hass_storage[FILE] is not saved
    assert 2 <= writes <= 8
    await tank.reload()
    assert float(tank.state(INTENSITY)) == 99


async def test_off_stops_the_dawn_of_a_chip_that_is_away(tank):
    await tank.run(NOON, "09:00")
    tank.chip.plugged = False
    await tank.clock.advance(10)
    await tank.call("switch.turn_off", SWITCH)
    tank.chip.plugged = True
    await tank.clock.advance(600)
    assert tank.percents() == pytest.approx([40, 20], abs=0.3)


async def test_a_plug_that_loads_late_takes_no_lamp_past_the_start(tank):
    plug = Plug(tank.rig)
    parts = pca(led_current=20), supply(switch=plug.entity_id)
    await tank.run(NOON, "12:00", *parts, schedule("Reef", pins(0, 1)))
    await tank.clock.advance(2)
    plug.set("off")
    await tank.clock.advance(1)
    tank.hass.bus.async_fire(EVENT_HOMEASSISTANT_STARTED)
    await tank.clock.advance(5)
    assert (tank.state(plug.entity_id), tank.percents()) == ("on", [80, 40])
