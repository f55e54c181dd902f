"""Adding and reconfiguring a supply, and the currents that it needs."""

import pytest

from homeassistant.core import callback

from ..common import chip, out, rgb, subentry
from .forms import data_of, error_of, fields_of, name_it, value_of

SUPPLY = {"name": "Brick", "voltage": "12 V"}


async def add_supply(rig, **data):
    return await rig.submit(await rig.begin_subentry("supply"), SUPPLY | data)


def supply(*chips):
    return subentry("supply", "old", "Old", {"voltage": 5, "chips": list(chips)})


async def test_add_and_reconfigure(rig):
    await rig.start(chip(r_ext=720), chip(0x61, r_ext=720))
    await add_supply(rig, chips=[], max_current="2,5 A", switch="switch.plug")
    delays = {"on_delay": 0.5, "off_delay": 10}
    assert data_of(rig, "Brick") == delays | {
        "voltage": 12,
        "max_current": 2500,
        "switch": "switch.plug",
    }
    (added,) = rig.entry.get_subentries_of_type("supply")
    flow = await rig.begin_subentry("supply", added.subentry_id)
    assert (value_of(flow, "name"), value_of(flow, "max_current")) == ("Brick", 2500)
    await rig.submit(flow, {"name": "Rail", "voltage": "3V3", "chips": ["chip61"]})
    assert data_of(rig, "Rail") == delays | {"voltage": 3.3, "chips": ["chip61"]}


@pytest.mark.parametrize(
    ("data", "error"),
    [
        ({"name": " "}, "name_empty"),
        ({"voltage": ""}, "not_a_number"),
        ({"max_current": "2,500"}, "ambiguous_number"),
        ({"chips": []}, "chip_has_supply"),
        ({"chips": ["chip60", "chip61"]}, "chip_has_supply"),
        ({"switch": "sensor.plug"}, "not_a_switch"),
        ({"switch": out(0)}, "switch_on_this_bus"),
    ],
)
async def test_mistakes(rig, data, error):
    await rig.start(chip(), chip(0x61), supply("chip60"))
    for action in ("turn_on", "turn_off"):
        rig.hass.services.async_register("siren", action, callback(lambda _: None))
    right = SUPPLY | {"chips": ["chip61"], "switch": "siren.relay"}
    flow = await add_supply(rig, **right | data)
    assert error_of(flow) == error
    assert (await rig.submit(flow, right))["type"] == "create_entry"


async def test_a_deleted_chip_stays_listed_for_its_return(rig):
    await rig.start(chip(), supply("chip60", "chip61"))
    flow = await rig.begin_subentry("supply", "old")
    await rig.submit(flow, SUPPLY | {"chips": value_of(flow, "chips")})
    assert data_of(rig, "Brick")["chips"] == ["chip60", "chip61"]


async def test_what_lacks_a_current_is_named(rig):
    await rig.start(chip(r_ext=720), chip(0x61, "tlc59116f"), rgb(inverted=True))
    flow = await add_supply(rig, max_current=500)
    assert error_of(flow) == "current_unknown"
    assert flow["description_placeholders"]["subject"] == "Lamp, TLC59116F 0x61"
    flow = await rig.submit(flow, SUPPLY | {"max_current": 500})
    assert flow["type"] == "create_entry"

    currents = {f"{led}_current": "0,35 A" for led in ("red", "green", "blue")}
    await rig.submit(await name_it(rig, "rgb", "Lamp", "lamp"), {"current": currents})
    assert data_of(rig, "Lamp")["green_current"] == 350
    flow = await rig.begin_subentry("chip", "chip61")
    assert "r_ext" not in fields_of(flow)
    data = {"model": "tlc59116f", "address": "0x61", "outputs": {"led_current": "20mA"}}
    await rig.submit(flow, data)
    flow = await rig.begin_subentry("supply")
    assert flow["description_placeholders"]["lacking"] == "–"
