"""Where a form shows a mistake, and what it keeps meanwhile."""

import pytest

from homeassistant.helpers.selector import NumberSelector

from ...common import chip, group, rgb, subentry, wires
from ...host.spi import Board
from ...project import texts_of_flow
from ..forms import data_of, error_of, fields_of, name_it, set_options, unchanged

SUPPLY = subentry("supply", "brick", "Brick", {"voltage": 12})


def with_value(user_input, flow, field, value):
    """Return input with a value in a field, in whichever section that is."""
    for name, kind in flow["data_schema"].schema.items():
        if field in getattr(getattr(kind, "schema", None), "schema", ()):
            return user_input | {str(name): user_input[name] | {field: value}}
    return user_input | {field: value}


FORMS = {
    "chip": lambda rig: rig.begin_subentry("chip", "chip60"),
    "kind of light": lambda rig: rig.begin_subentry("light"),
    "light": lambda rig: name_it(rig, "color_temp"),
    "series": lambda rig: name_it(rig, "dimmer", count=2),
    "group": lambda rig: rig.begin_subentry("group", "row"),
    "supply": lambda rig: rig.begin_subentry("supply", "brick"),
    "simulated bus": lambda rig: rig.begin("simulated"),
    "chain": lambda rig: rig.begin("spi"),
}
REQUIRED = {
    "kind of light": {"name": "Desk", "type": "dimmer"},
    "chain": {"bus": "0.0"},
}


@pytest.mark.parametrize("name", FORMS)
async def test_every_number_is_refused_in_words(rig, name):
    Board(rig.host, 1)
    await rig.start(chip(), group("Row", wires(9)), SUPPLY)
    first = flow = await FORMS[name](rig)
    filled = unchanged(first) | REQUIRED.get(name, {})
    boxes = {
        f: k for f, (_, k) in fields_of(first).items() if isinstance(k, NumberSelector)
    }
    assert boxes
    for field, box in boxes.items():
        for value, error in (
            (box.config["min"] - 1, "out_of_range"),
            (box.config["max"] + 1, "out_of_range"),
            ("many", "not_a_number"),
        ):
            flow = await rig.submit(flow, with_value(filled, first, field, value))
            assert (error_of(flow), field in fields_of(flow)) == (error, True)


async def test_an_option_out_of_range(rig):
    await rig.start()
    _, flow = await set_options(rig, {"scan_interval": 0})
    assert error_of(flow) == "out_of_range"
    assert flow["description_placeholders"]["subject"] == "0 (1 – 3600 s)"


async def test_a_port_out_of_range(rig):
    await rig.start(chip(), group("Row", wires(9)))
    flow = await rig.begin_subentry("group", "row")
    flow = await rig.submit(
        flow, with_value(unchanged(flow), flow, "realtime_port", 70000)
    )
    assert flow["errors"] == {"realtime": "out_of_range"}
    assert flow["description_placeholders"]["subject"] == "70000 (1 – 65535)"


async def test_what_is_set_aside_for_a_mistake_is_saved_as_typed(rig):
    await rig.start()
    flow = await rig.begin_subentry("chip", "chip60")
    typed = {
        "outputs": {"led_current": "20"},
        "dimming": {"curve": "linear", "lowest_level": 60, "highest_level": 50},
        "current": {"r_ext": "1k2", "max_current": "5"},
    }
    flow = await rig.submit(flow, unchanged(flow) | typed)
    for lowest in (55, 5):
        assert flow["errors"] == {"dimming": "levels_reversed"}
        assert list(fields_of(flow))[-2:] == ["lowest_level", "highest_level"]
        assert "curve" not in fields_of(flow)
        flow = await rig.submit(
            flow, with_value(unchanged(flow), flow, "lowest_level", lowest)
        )
    assert data_of(rig, "TLC59116 0x60") == {
        "model": "tlc59116",
        "address": 0x60,
        "led_current": 20,
        "curve": "linear",
        "lowest_level": 5,
        "highest_level": 50,
        "r_ext": 1200,
        "max_current": 5,
    }


@pytest.mark.parametrize("deleted", ["subentry", "bus"])
@pytest.mark.parametrize(
    ("kind", "key"),
    [("chip", "chip60"), ("light", "lamp"), ("group", "row"), ("supply", "brick")],
)
async def test_a_form_of_something_deleted_says_so(rig, kind, key, deleted):
    await rig.start(chip(), rgb(), group("Row", wires(9)), SUPPLY)
    flows = [await rig.begin_subentry(kind, key)]
    if kind == "light":
        flows.append(await name_it(rig, "rgb", "Lamp", key))
    if deleted == "bus":
        await rig.hass.config_entries.async_remove("bus")
    else:
        await rig.remove(key)
    for flow in flows:
        result = await rig.submit(flow, unchanged(flow))
        assert result["reason"] == "deleted_meanwhile"
        assert texts_of_flow(flow)["abort"]["deleted_meanwhile"]


async def test_the_options_of_a_deleted_bus_say_so(rig):
    await rig.start()
    options = rig.hass.config_entries.options
    flow = await options.async_init("bus")
    await rig.hass.config_entries.async_remove("bus")
    result = await options.async_configure(flow["flow_id"], {})
    assert result["reason"] == "deleted_meanwhile"
