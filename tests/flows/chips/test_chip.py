"""Adding and reconfiguring a chip."""

import pytest

from homeassistant.config_entries import ConfigEntryState

from ...common import chip, out, rgb
from ..forms import (
    data_of,
    error_of,
    open_sections,
    options_of,
    rename,
    unchanged,
    value_of,
)

SECOND = {"model": "tlc59116", "address": "0x61"}


@pytest.mark.parametrize("loaded", [True, False])
async def test_add_a_chip_of_another_model(rig, loaded):
    await rig.start()
    rig.bus.add_chip("tlc59108", 0x41)
    if not loaded:
        await rig.unload()
    flow = await rig.begin_subentry("chip")
    assert list(options_of(flow, "address")) == ["0x41"]
    await rig.submit(
        flow,
        {
            "model": "tlc59108",
            "address": "0x82",
            "outputs": {"connected_outputs": ["0", "3", "12"]},
            "current": {"r_ext": 100, "max_current": 100},
        },
    )
    if not loaded:
        await rig.load()
    await rig.on("light.tlc59108_0x41_master")
    assert rig.outputs[:8] == [1, 0, 0, 1, 0, 0, 0, 0]
    assert 90 < rig.chip.milliamps(100) <= 100


@pytest.mark.parametrize(
    ("data", "error"),
    [
        ({"address": "96"}, "address_in_use"),
        ({"address": "0x62"}, "no_answer"),
        ({"address": "0xD6"}, "address_reserved"),
        ({"dimming": {"lowest_level": 50, "highest_level": 50}}, "levels_reversed"),
        ({"current": {"max_current": 20}}, "r_ext_needed"),
        ({"current": {"r_ext": 100}}, "current_too_high"),
        ({"current": {"r_ext": 720, "max_current": 121}}, "current_too_high"),
        ({"current": {"r_ext": 360, "max_current": 4}}, "ceiling_too_low"),
        ({"model": "tlc59116f", "current": {"r_ext": 720}}, "no_current_control"),
    ],
)
async def test_mistakes(rig, data, error):
    await rig.start()
    rig.wire(chip(0x61))
    flow = await rig.submit(await rig.begin_subentry("chip"), SECOND | data)
    assert error_of(flow) == error
    assert open_sections(flow) == [key for key in data if key not in SECOND]
    assert value_of(flow, "address") == (SECOND | data)["address"]
    flow = await rig.submit(
        flow, SECOND | {"dimming": {"lowest_level": 0}, "current": {}}
    )
    assert flow["title"] == "TLC59116 0x61"


async def test_a_new_address_keeps_every_id(rig):
    await rig.start(chip(r_ext=360, max_current=20, connected_outputs=[0, 1]))
    await rig.on(out(0))
    ids = rig.unique_ids()
    rig.wire(chip(0x61))
    flow = await rig.begin_subentry("chip", "chip60")
    assert (value_of(flow, "address"), value_of(flow, "r_ext")) == ("0x60", 360)
    assert value_of(flow, "connected_outputs") == ["0", "1"]

    await rig.submit(flow, SECOND)
    assert rig.unique_ids() == ids
    assert rig.outputs[::16] == [0, 1]
    assert rig.bus.chips[0x61].milliamps(360) <= 20
    assert rig.device("chip60").name == "TLC59116 0x61"


async def test_a_larger_model_gets_its_further_outputs(rig):
    await rig.start(chip(0x40, "tlc59108"))
    rig.wire(chip(0x61))
    await rig.submit(await rig.begin_subentry("chip", "chip40"), SECOND)
    await rig.on("all")
    assert rig.outputs == [0] * 8 + [1] * 16


async def test_an_output_in_use_stays_connected(rig):
    await rig.start(chip(), rgb())
    data = {
        "model": "tlc59116",
        "address": "0x60",
        "outputs": {"connected_outputs": ["0"]},
    }
    flow = await rig.submit(await rig.begin_subentry("chip", "chip60"), data)
    assert error_of(flow) == "output_needed"


async def test_reconfigure_while_the_bus_is_missing(rig):
    rig.host.unplug_i2c(1)
    await rig.start()
    flow = await rig.submit(await rig.begin_subentry("chip", "chip60"), SECOND)
    assert error_of(flow) == "bus_missing"
    rig.host.plug_i2c(1, rig.adapter)
    await rig.submit(flow, {"model": "tlc59116", "address": "0x60"})
    assert rig.entry.state is ConfigEntryState.LOADED


async def test_a_simulated_bus_grows_the_chip(rig):
    await rig.configure("simulated", {})
    flow = await rig.begin_subentry("chip")
    assert len(options_of(flow, "address")) == 27
    await rig.submit(flow, {"model": "tlc59108f", "address": "4f"})
    assert rig.state(out(7, 0x4F, "tlc59108f")) == "off"


async def test_chips_of_a_chain(rig):
    await rig.configure("simulated", {"model": "tlc59281", "count": 2})
    assert (await rig.begin_subentry("chip"))["reason"] == "chain_complete"
    first, second = rig.entry.subentries
    flow = await rig.begin_subentry("chip", first)
    assert options_of(flow, "position") == {"1": "TLC59281 #1"}
    await rig.submit(flow, {"outputs": {"connected_outputs": ["4"]}})
    await rig.remove(second)
    assert len(rig.hass.states.async_all("light")) == 2

    await rig.submit(await rig.begin_subentry("chip"), {"position": "2"})
    assert rig.state("light.tlc59281_2_out15") == "off"


async def test_an_f_chip_has_no_section_on_current_but_can_become_its_twin(rig):
    await rig.start(chip(model="tlc59116f"))
    flow = await rig.begin_subentry("chip", "chip60")
    assert "current" not in flow["data_schema"].schema
    data = {"model": "tlc59116", "address": "0x60", "current": {"r_ext": 720}}
    rig.bus.add_chip("tlc59116", 0x60)
    await rig.submit(flow, data)
    assert value_of(await rig.begin_subentry("chip", "chip60"), "r_ext") == 720


@pytest.mark.parametrize(
    ("found", "model"),
    [
        ([0x41], "tlc59108"),
        ([0x61], "tlc59116f"),
        ([0x41, 0x61], "tlc59116f"),
        ([], None),
    ],
)
async def test_the_model_follows_the_scan_and_the_other_chips(rig, found, model):
    await rig.start(chip(model="tlc59116f"))
    rig.wire(*(chip(a, "tlc59108" if a < 0x60 else "tlc59116f") for a in found))
    assert value_of(await rig.begin_subentry("chip"), "model") == model


async def test_an_f_chip_that_becomes_its_twin_is_asked_for_its_current(rig):
    await rig.start(chip(model="tlc59116f"))
    rig.bus.add_chip("tlc59116", 0x60)
    flow = await rig.begin_subentry("chip", "chip60")
    flow = await rig.submit(flow, unchanged(flow) | {"model": "tlc59116"})
    assert (error_of(flow), open_sections(flow)) == ("new_fields", ["current"])
    await rig.submit(flow, unchanged(flow) | {"current": {"r_ext": "720"}})
    assert data_of(rig, "TLC59116 0x60")["r_ext"] == 720


async def test_a_chip_keeps_the_name_that_it_was_given(rig):
    await rig.start()
    await rename(rig, "chip60", "Pantry")
    rig.wire(chip(0x61))
    await rig.submit(await rig.begin_subentry("chip", "chip60"), SECOND)
    assert data_of(rig, "Pantry") == {"model": "tlc59116", "address": 0x61}
