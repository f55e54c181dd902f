"""Adding and reconfiguring named lights and groups."""

import pytest

from homeassistant.helpers import (
    device_registry as dr,
    entity_registry as er,
    issue_registry as ir,
)

from ...common import MASTER, chip, group, lamp, out, rgb, wires
from ..forms import error_of, fields_of, name_it, open_sections, options_of, value_of
from custom_components.tlc59xxx.lighting.color import LAMP_TYPES

WHITE = {"cold": wires(4), "warm": wires(5)}


@pytest.mark.parametrize("lamp_type", LAMP_TYPES)
async def test_every_type(rig, lamp_type):
    await rig.start()
    flow = await name_it(rig, lamp_type)
    leds = LAMP_TYPES[lamp_type].leds
    by_label = {label: value for value, label in options_of(flow, leds[0]).items()}
    await rig.submit(
        flow,
        {led: [by_label[f"TLC59116 0x60 OUT{n + 3}"]] for n, led in enumerate(leds)},
    )
    await rig.on("light.desk")
    assert sum(rig.outputs) == sum(rig.outputs[3 : 3 + len(leds)]) >= 1
    assert (
        rig.device(rig.unique_ids()["light.desk"]).via_device_id == rig.device("bus").id
    )


@pytest.mark.parametrize(
    ("data", "error"),
    [
        ({"warm": []}, "no_output"),
        ({"warm": wires(4)}, "output_twice"),
        ({"warm": wires(0)}, "output_in_use"),
        ({"balance": {"warm_kelvin": 7000}}, "kelvin_reversed"),
        ({"dimming": {"lowest_level": 60, "highest_level": 30}}, "levels_reversed"),
    ],
)
async def test_mistakes(rig, data, error):
    await rig.start(chip(), rgb())
    flow = await rig.submit(await name_it(rig, "color_temp"), WHITE | data)
    assert error_of(flow) == error
    assert open_sections(flow) == [name for name in data if name != "warm"]
    assert value_of(flow, "cold") == wires(4)
    mended = {"balance": {"warm_kelvin": 3000}, "dimming": {"lowest_level": 0}}
    assert (await rig.submit(flow, WHITE | mended))["type"] == "create_entry"


async def test_a_name_is_needed_and_stays_text(rig):
    await rig.start(chip(), chip(0x61))
    assert error_of(await name_it(rig, "dimmer", " ")) == "name_empty"
    name = "<b>[x](y)</b> {z}"
    flow = await name_it(rig, "dimmer", name)
    escaped = r"\<b\>\[x\](y)\</b\> {z}"
    assert flow["description_placeholders"]["name"] == escaped
    assert (await rig.submit(flow, {"white": wires(0)}))["title"] == name

    await rig.remove("chip60")
    (issue,) = ir.async_get(rig.hass).issues.values()
    assert issue.translation_placeholders["details"] == escaped


async def test_chips_that_go_while_the_form_is_open(rig):
    await rig.start()
    flow = await name_it(rig, "dimmer")
    await rig.remove("chip60")
    assert error_of(await rig.submit(flow, {"white": wires(0)})) == "no_output"
    assert (await rig.begin_subentry("light"))["reason"] == "no_outputs"


async def test_reconfigure_to_another_type(rig):
    await rig.start(chip(), rgb(highest_level=50))
    await rig.on("light.lamp")
    flow = await name_it(rig, "dimmer", "Renamed", "lamp")
    assert value_of(flow, "highest_level") == 50
    await rig.submit(flow, {"white": wires(2)})
    assert rig.outputs[:3] == [0, 0, 0.5]
    assert (rig.state("light.lamp"), rig.state(out(0))) == ("on", "off")
    assert rig.device("lamp").name == "Renamed"


async def test_a_chain_offers_no_dimming(rig):
    await rig.configure("simulated", {"model": "tlc59281"})
    fields = set(fields_of(await name_it(rig, "dimmer")))
    assert fields == {"white", "power_on", "led_current", "preview"}


@pytest.mark.parametrize(
    ("data", "error"),
    [
        ({"name": ""}, "name_empty"),
        ({"members": []}, "no_members"),
        ({"members": [MASTER]}, "not_a_member"),
        ({"members": ["light.elsewhere"]}, "not_a_member"),
        ({"members": [out(5), out(5)]}, "member_twice"),
    ],
)
async def test_group(rig, data, error):
    await rig.start(chip(), rgb())
    right = {"name": "Row", "members": [out(5), "light.lamp"]}
    flow = await rig.submit(await rig.begin_subentry("group"), right | data)
    assert error_of(flow) == error
    await rig.submit(flow, right)
    await rig.on("light.row")
    assert rig.outputs[:6] == [1, 1, 1, 0, 0, 1]


async def test_reconfigure_a_group(rig):
    await rig.start(chip(), group("Row", wires(2, 1)))
    flow = await rig.begin_subentry("group", "row")
    assert (value_of(flow, "name"), value_of(flow, "members")) == (
        "Row",
        [out(2), out(1)],
    )
    await rig.submit(flow, {"name": "Row", "members": [out(0)]})
    await rig.on("light.row")
    assert rig.outputs[:3] == [1, 0, 0]


async def test_a_group_is_offered_only_what_can_be_a_member(rig):
    await rig.start(chip(connected_outputs=[0, 1, 2, 3]), rgb(), group("Row", wires(3)))
    _, selector = fields_of(await rig.begin_subentry("group"))["members"]
    assert selector.config["include_entities"] == [out(3), "light.lamp"]


async def test_accepting_every_suggestion_gives_a_working_lamp(rig):
    await rig.start(chip(), lamp("Spot", "dimmer", white=wires(1)))
    await rig.submit(await name_it(rig, "rgb"), {})
    for color, number in (((255, 0, 0), 0), ((0, 255, 0), 2), ((0, 0, 255), 3)):
        await rig.on("light.desk", rgb_color=color)
        assert rig.outputs == [n == number for n in range(16)]


async def test_a_further_colour_is_suggested_a_free_output(rig):
    await rig.start(chip(), rgb(first=0))
    flow = await name_it(rig, "rgbw", "Lamp", "lamp")
    assert [value_of(flow, led) for led in ("red", "white")] == [wires(0), wires(3)]


async def test_outputs_are_offered_by_their_names_unless_owned(rig):
    await rig.start(chip(connected_outputs=[0, 1, 2, 3, 4]) | {"title": "Box"}, rgb())
    er.async_get(rig.hass).async_update_entity("light.box_out3", name="Pantry")
    assert list(options_of(await name_it(rig, "dimmer"), "white").values()) == [
        "Pantry (TLC59116 0x60 OUT3)",
        "TLC59116 0x60 OUT4",
    ]
    assert len(options_of(await name_it(rig, "rgb", "Lamp", "lamp"), "red")) == 5
    assert error_of(await name_it(rig, "rgb")) == "too_few_outputs"


@pytest.mark.parametrize("name", ["lamp", " Row ", "Bedside"])
async def test_a_name_is_not_used_twice_unnoticed(rig, name):
    await rig.start(chip(), rgb(), group("Row", wires(3)))
    devices = dr.async_get(rig.hass)
    devices.async_update_device(rig.device("lamp").id, name_by_user="Bedside")
    flow = await name_it(rig, "dimmer", name)
    assert error_of(flow) == "name_in_use"
    flow = await rig.submit(flow, {"name": name, "type": "dimmer"})
    assert (await rig.submit(flow, {}))["title"] == name.strip()
    assert (await name_it(rig, "rgb", "Lamp", "lamp"))["step_id"] == "outputs"


async def test_the_name_that_a_lamps_entity_was_given_is_in_use(rig):
    await rig.start(chip(), rgb())
    er.async_get(rig.hass).async_update_entity("light.lamp", name="Bedside")
    assert error_of(await name_it(rig, "dimmer", "bedside")) == "name_in_use"
    assert (await name_it(rig, "rgb", "Bedside", "lamp"))["step_id"] == "outputs"


async def test_a_name_that_is_taken_while_the_form_is_open(rig):
    await rig.start()
    first, second = await name_it(rig, "dimmer"), await name_it(rig, "dimmer")
    await rig.submit(first, {})
    assert error_of(await rig.submit(second, {"white": wires(1)})) == "name_in_use"
    assert (await rig.submit(second, {"white": wires(1)}))["title"] == "Desk"


async def test_outputs_in_a_group_are_suggested_last_and_name_it(rig):
    await rig.start(chip(), group("Stairs", wires(*range(14))))
    flow = await name_it(rig, "color_temp")
    assert [value_of(flow, led) for led in ("cold", "warm")] == [wires(14), wires(15)]
    assert list(options_of(flow, "cold").values())[1:3] == [
        "TLC59116 0x60 OUT15",
        "TLC59116 0x60 OUT0 – in Stairs",
    ]
