"""The PCA9685 in the forms."""

import pytest

from ...common import chip, lamp, out, wires
from ...project import texts_of_flow
from ..forms import (
    data_of,
    error_of,
    fields_of,
    name_it,
    open_sections,
    unchanged,
    value_of,
)

PCA = {"model": "pca9685", "address": "0x40"}
TITLE = "PCA9685 0x40"


def pca(address=0x40, **options):
    return chip(address, "pca9685", **options)


def last_words(result):
    """Return what a flow's last page says."""
    texts = texts_of_flow(result)
    text = (
        texts["abort"][result["reason"]]
        if "reason" in result
        else texts["create_entry"][result["description"]]
    )
    return text.format(**result["description_placeholders"])


async def test_from_a_new_bus_to_the_outputs(rig):
    rig.wire(pca(0x55))
    flow = await rig.submit(await rig.begin("i2c"), {"bus": "1"})
    assert value_of(flow, "model") == "pca9685"
    settings = {"inverted": "yes", "pwm_frequency": "200Hz", "open_drain": True}
    result = await rig.submit(
        flow, unchanged(flow) | {"addresses": ["0x55"], "pwm": settings}
    )
    assert last_words(result) == "The chips dim at 197 Hz."
    assert data_of(rig, "PCA9685 0x55") == {
        "model": "pca9685",
        "address": 0x55,
        "inverted": True,
        "pwm_frequency": 200,
        "open_drain": True,
    }
    await rig.on(out(3, 0x55, "pca9685"))
    assert rig.outputs == [n != 3 for n in range(16)]


@pytest.mark.parametrize("settings", [{"inverted": "yes"}, {"pwm_frequency": 200}])
async def test_a_new_bus_of_another_model_refuses_its_settings(rig, settings):
    rig.wire(chip())
    flow = await rig.submit(await rig.begin("i2c"), {"bus": "1"})
    flow = await rig.submit(
        flow, unchanged(flow) | {"addresses": ["0x60"], "pwm": settings}
    )
    assert (error_of(flow), open_sections(flow)) == ("no_pwm_settings", ["pwm"])


async def test_simulated_ones_are_on_i2c(rig):
    await rig.configure("simulated", {"model": "pca9685", "count": 2})
    assert rig.state(out(15, 0x41, "pca9685")) == "off"
    flow = await rig.begin_subentry("chip")
    result = await rig.submit(flow, unchanged(flow) | {"address": "0x77"})
    assert last_words(result) == "The chip dims at 872 Hz."
    assert rig.state(out(0, 0x77, "pca9685")) == "off"


async def test_a_frequency_as_people_type_it(rig):
    await rig.start(pca())
    for typed, real in (("1k", 1017), ("200Hz", 197), ("1 kHz", 1017), ("0,5k", 509)):
        flow = await rig.begin_subentry("chip", "chip40")
        result = await rig.submit(flow, PCA | {"pwm": {"pwm_frequency": typed}})
        assert last_words(result) == f"Saved. The chip dims at {real} Hz."
        assert round(rig.chip.frequency) == real
    flow = await rig.begin_subentry("chip", "chip40")
    assert flow["description_placeholders"]["frequency"] == "509"
    await rig.submit(flow, PCA | {"pwm": {"pwm_frequency": ""}})
    assert round(rig.chip.frequency) == 872


@pytest.mark.parametrize(
    ("data", "error"),
    [
        ({"pwm": {"pwm_frequency": "2 kHz"}}, "out_of_range"),
        ({"pwm": {"pwm_frequency": "23"}}, "out_of_range"),
        ({"pwm": {"pwm_frequency": "fast"}}, "not_a_number"),
        ({"dimming": {"fine_dimming": True}}, "no_fine_dimming"),
        ({"current": {"r_ext": 720}}, "no_current_control"),
        ({"model": "tlc59108", "pwm": {"open_drain": True}}, "no_pwm_settings"),
        ({"model": "tlc59108"}, "wrong_device"),
        ({"address": "65"}, "address_ambiguous"),
        ({"address": "0x70"}, "address_reserved"),
        ({"address": "0x6B"}, "address_reserved"),
        ({"address": "0x3F"}, "address_out_of_range"),
    ],
)
async def test_mistakes(rig, data, error):
    await rig.start()
    rig.wire(pca())
    flow = await rig.submit(await rig.begin_subentry("chip"), PCA | data)
    assert error_of(flow) == error
    assert open_sections(flow) == [key for key in data if key not in PCA]


async def test_no_chip_joins_whose_reset_address_it_has(rig):
    await rig.start(pca(0x6B))
    flow = await rig.begin_subentry("chip")
    flow = await rig.submit(flow, {"model": "tlc59116", "address": "0x60"})
    assert error_of(flow) == "address_reserved"


async def test_each_model_shows_only_what_it_can_serve(rig):
    await rig.start(pca(), chip())
    own = fields_of(await rig.begin_subentry("chip", "chip40")).keys()
    other = fields_of(await rig.begin_subentry("chip", "chip60")).keys()
    assert own - other == {"pwm_frequency", "open_drain"}
    assert other - own == {"fine_dimming", "r_ext", "max_current"}


async def test_another_model_at_the_same_address_is_checked_and_asked_for(rig):
    await rig.start(chip(0x40, "tlc59108"))
    flow = await rig.begin_subentry("chip", "chip40")
    flow = await rig.submit(flow, unchanged(flow) | PCA)
    assert error_of(flow) == "wrong_device"
    rig.bus.add_chip("pca9685", 0x40)
    flow = await rig.submit(flow, unchanged(flow))
    assert (error_of(flow), open_sections(flow)) == ("new_fields", ["pwm"])
    await rig.submit(flow, unchanged(flow))
    await rig.on("all")
    assert rig.outputs == [1] * 16


@pytest.mark.parametrize("answer", ["yes", True])
async def test_the_wiring_question(rig, answer):
    await rig.start(pca())
    flow = await name_it(rig, "dimmer")
    assert value_of(flow, "inverted") == "no"
    await rig.submit(flow, {"power": {"inverted": answer}})
    assert (data_of(rig, "Desk")["inverted"], rig.outputs[0]) == (True, 1)


async def test_the_lowest_and_highest_level_use_all_its_steps(rig):
    limits = {"lowest_level": 0.1, "highest_level": 0.3}
    spot = lamp("Spot", "dimmer", white=wires(0, address=0x40), **limits)
    await rig.start(pca(**limits), spot)
    for brightness, steps in ((1, 5), (255, 12)):
        await rig.on(["light.spot", out(1, 0x40, "pca9685")], brightness=brightness)
        assert [level * 4096 for level in rig.outputs[:2]] == [steps] * 2
