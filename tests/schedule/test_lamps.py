"""Adding a schedule, and its programs' columns when its lamps change."""

import pytest

from homeassistant.exceptions import ServiceValidationError
from homeassistant.helpers import entity_registry as er

from ..common import chip, group, lamp, out, schedule, wires
from .tank import NOON, PROGRAM, SWITCH, fixture, pca, pin, pins
from custom_components.tlc59xxx.diagnostics import async_get_config_entry_diagnostics


async def set_lights(tank, *lights):
    flow = await tank.begin_subentry("schedule", "reef")
    flow = await tank.submit(flow, {"name": "Reef", "lights": list(lights)})
    await tank.clock.advance(2.1)
    return flow


async def test_a_name_and_lamps_are_enough(tank):
    await tank.start(pca(), fixture())
    flow = await tank.begin_subentry("schedule")
    flow = await tank.submit(
        flow, {"name": "Reef", "lights": ["light.fixture", pin(4)]}
    )
    assert flow["data"] == {"lights": ["fixture", *pins(4)], "resume_after": 60}
    header = (await tank.table()).splitlines()[0].split("\t")
    assert header == [
        "Time",
        *(f"Fixture {led}" for led in ("red", "green", "blue", "white")),
        "PCA9685 0x40 OUT4",
    ]
    assert er.async_get(tank.hass).entities[SWITCH].entity_category == "config"


@pytest.mark.parametrize(
    ("lights", "error"),
    [
        ([pin(1)], "already_scheduled"),
        (["light.row"], "not_a_member"),
        ([pin(2), pin(2)], "member_twice"),
        ([], "no_members"),
    ],
)
async def test_wrong_lamps_are_refused(tank, lights, error):
    await tank.start(pca(), group("Row", pins(3)), schedule("Reef", pins(0, 1)))
    flow = await tank.begin_subentry("schedule")
    flow = await tank.submit(flow, {"name": "Sump", "lights": lights})
    assert flow["errors"] == {"lights": error}


async def test_columns_follow_their_lamps(tank):
    await tank.run(NOON, "12:00")
    er.async_get(tank.hass).async_update_entity(pin(0), new_entity_id="light.royal")
    await tank.clock.settle()
    await set_lights(tank, pin(2), pin(1), "light.royal")
    assert tank.percents(3) == [80, 40, 0]
    assert "10:00\t0\t40\t80" in await tank.table()


async def test_a_named_light_takes_over_its_outputs_columns(tank):
    await tank.run(NOON, "12:00")
    await tank.add_subentry(lamp("Bar", "color_temp", cold=pins(1), warm=pins(0)))
    await tank.clock.advance(2.1)
    assert tank.percents() == [80, 40]


async def test_a_deleted_chips_lamp_keeps_its_column(tank):
    parts = pca(), chip(), schedule("Reef", [*wires(0), *pins(0)])
    await tank.run(NOON, "12:00", *parts)
    await tank.remove("chip60")
    await tank.clock.advance(2.1)
    assert "chip_deleted" in tank.issues
    assert (tank.percents(1), "10:00\t80\t40" in await tank.table()) == ([40], True)
    flow = await tank.begin_subentry("chip")
    await tank.submit(flow, {"model": "tlc59116", "address": "0x60"})
    await tank.clock.advance(2.1)
    assert (tank.outputs[16], tank.state(out(0))) == (
        pytest.approx(0.8, abs=0.01),
        "on",
    )
    assert not tank.issues


async def test_a_deleted_lamp_is_told(tank):
    reef = schedule("Reef", ["fixture", *pins(4)])
    await tank.run("12:00 1 2 3 4 50", "12:00", pca(), fixture(), reef)
    await tank.remove("fixture")
    await tank.clock.advance(2.1)
    assert (tank.issues, tank.percents(5)) == (
        ["schedule_incomplete"],
        [0, 0, 0, 0, 50],
    )
    await set_lights(tank, pin(4))
    assert not tank.issues


async def test_programs_are_made_up_to_fifty_and_deleted(tank):
    await tank.run(NOON, "12:00")
    for number in range(49):
        await tank.set_program(NOON, f"Week {number}")
    with pytest.raises(ServiceValidationError, match="at most 50"):
        await tank.set_program(NOON, "One more")
    await tank.call("tlc59xxx.delete_program", SWITCH, program="Week 3")
    assert len(tank.attribute(PROGRAM, "options")) == 49


async def test_the_diagnostics_hold_the_schedule(tank):
    await tank.run(NOON, "12:00")
    diagnostics = await async_get_config_entry_diagnostics(tank.hass, tank.entry)
    assert diagnostics["schedules"]["reef"]["levels_now"] == (80, 40)


async def test_another_type_of_lamp_does_not_flash_at_dawn(tank):
    table = "8:00 0\n10:00 80\n18:00 0"
    await tank.run(table, "08:10", pca(), fixture(), schedule("Reef", ["fixture"]))
    seen = tank.record(0)
    await tank.change("fixture", type="rgb")
    await tank.clock.advance(3)
    assert 0.06 < seen[-1] == max(seen) < 0.07
