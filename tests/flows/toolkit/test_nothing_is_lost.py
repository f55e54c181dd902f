"""Chips and outputs that go and come back."""

import pytest

from homeassistant.helpers import device_registry as dr, entity_registry as er

from ...common import chip, group, lamp, out, rgb, wires
from ...host.spi import Board
from ..forms import value_of
from custom_components.tlc59xxx.simulation import SIMULATIONS

RECORD = "tlc59xxx.bus.chips"


async def add_chip(rig, address="0x60", **data):
    flow = await rig.begin_subentry("chip")
    await rig.submit(flow, {"model": "tlc59116", "address": address, **data})
    return rig.entry.get_subentries_of_type("chip")[-1].subentry_id


@pytest.mark.parametrize("loaded", [True, False])
async def test_a_chip_added_again_brings_its_lights_and_groups_back(rig, loaded):
    await rig.start(chip(), rgb(), group("Row", ["lamp", *wires(5)]))
    dr.async_get(rig.hass).async_update_device(rig.device("chip60").id, area_id="hall")
    ids, subentry_id = rig.unique_ids(), "chip60"
    for _ in range(2):
        await rig.on("light.row")
        assert rig.outputs[:6] == [1, 1, 1, 0, 0, 1]
        if not loaded:
            await rig.unload()
        await rig.remove(subentry_id)
        await rig.reload()
        assert rig.state("light.lamp") == "unavailable"

        subentry_id = await add_chip(rig)
        assert (rig.unique_ids(), rig.issues) == (ids, [])
        assert rig.device("chip60").area_id == "hall"
        if loaded:
            assert (rig.state("light.row"), any(rig.outputs)) == ("off", False)

    flow = await rig.begin_subentry("chip", subentry_id)
    await rig.submit(flow, {"model": "tlc59116", "address": "0x60"})
    assert rig.unique_ids() == ids


@pytest.mark.parametrize("mishap", [None, "silent", "power_cut"])
async def test_a_chip_added_again_lights_nothing(rig, mishap):
    across = lamp("Across", "dimmer", white=wires(5) + wires(5, address=0x61))
    await rig.start(chip(), chip(0x61), rgb(), across, group("Row", wires(6, 7)))
    await rig.on(["light.lamp", "light.across", out(9)])
    await rig.on("light.row", effect="chase")
    hardware = rig.chip
    if mishap == "silent":
        del rig.bus.chips[0x60]
        await rig.poll()
    await rig.remove("chip60")
    rig.bus.chips[0x60] = hardware
    if mishap:
        hardware.power_cycle()

    seen = rig.record()
    await add_chip(rig)
    await rig.poll()
    assert not any(map(any, [*seen, rig.outputs]))
    assert {state.state for state in rig.hass.states.async_all("light")} == {"off"}


async def test_a_chip_added_again_is_not_taken_for_one_that_lost_power(rig):
    await rig.configure("simulated", {"count": 2})
    first, _ = rig.entry.subentries
    await rig.change(first, power_on="on")
    spot = lamp("Spot", "dimmer", white=[f"{first}_out0"], power_on="on")
    await rig.add_subentry(spot)
    await rig.remove(first)
    await add_chip(rig)
    assert {state.state for state in rig.hass.states.async_all("light")} == {"off"}

    await rig.unload()
    rig.hass.data[SIMULATIONS].clear()
    await rig.load()
    assert rig.state("light.spot") == rig.state(out(1)) == "on"


@pytest.mark.parametrize("power_cut", [False, True])
async def test_an_inverted_lamp_is_dark_when_its_chip_is_back(rig, power_cut):
    await rig.start(chip(), lamp("Spot", "dimmer", white=wires(0), inverted=True))
    await rig.on("light.spot")
    await rig.remove("chip60")
    if power_cut:
        rig.chip.power_cycle()
    seen = rig.record(0)
    await add_chip(rig)
    assert (rig.state("light.spot"), rig.outputs[0]) == ("off", 1)
    assert power_cut or set(seen) <= {1}


async def test_a_chip_of_a_chain_comes_back_whole_and_dark(rig):
    board = Board(rig.host, 2)
    await rig.configure("spi", {"bus": "0.0", "chain_length": 2})
    outputs = [f"{rig.entry.entry_id}_{position}_out0" for position in (1, 2)]
    await rig.add_subentry(lamp("Across", "dimmer", white=outputs))
    await rig.on(["light.across", "light.tlc59281_2_out7"])
    ids = rig.unique_ids()
    await rig.remove(rig.entry.get_subentries_of_type("chip")[1].subentry_id)
    await rig.submit(await rig.begin_subentry("chip"), {"position": "2"})
    assert (rig.unique_ids(), rig.state("light.across")) == (ids, "off")
    assert not any(board.chain.outputs)


async def test_a_chip_added_again_has_its_settings_unless_given_others(rig):
    await rig.start(chip(r_ext=360, max_current=20, inverted=True, gamma=3))
    await rig.remove("chip60")
    added = await add_chip(rig, outputs={}, dimming={"gamma": 2})
    assert rig.entry.subentries[added].data["gamma"] == 2
    await rig.on(out(0))
    assert rig.outputs == [0] + [1] * 15
    assert rig.chip.milliamps(360) <= 20


async def test_another_model_gets_the_lights_but_not_the_settings(rig):
    await rig.start(chip(r_ext=360), rgb())
    await rig.remove("chip60")
    rig.bus.add_chip("tlc59116f", 0x60)
    await add_chip(rig, model="tlc59116f")
    await rig.on("light.lamp")
    assert rig.outputs[:4] == [1, 1, 1, 0]


async def test_a_chip_that_moved_keeps_its_lights_and_ids(rig):
    await rig.start()
    await rig.add_subentry(rgb())
    rig.wire(chip(0x61))
    flow = await rig.begin_subentry("chip", "chip60")
    await rig.submit(flow, {"model": "tlc59116", "address": "0x61"})
    await add_chip(rig)
    await rig.remove("lamp")
    await rig.on(out(0))
    assert rig.outputs[::16] == [0, 1]


async def test_a_chip_at_another_address_takes_nothing_over(rig):
    await rig.start(chip(), rgb())
    await rig.remove("chip60")
    rig.wire(chip(0x61))
    await add_chip(rig, "0x61")
    assert rig.state("light.lamp") == "unavailable"


@pytest.mark.parametrize(
    "damage", [{"data": 7}, {"data": {"0x61": []}}, {"version": 9}, {"version": 0}]
)
async def test_a_damaged_record_does_not_stop_the_bus(rig, hass_storage, damage):
    await rig.start()
    hass_storage[RECORD] |= damage
    await rig.reload()
    assert rig.state(out(0)) == "off"
    await rig.hass.config_entries.async_remove("bus")
    assert RECORD not in hass_storage


@pytest.mark.parametrize("loaded", [True, False])
async def test_an_output_keeps_its_id_while_a_named_light_owns_it(rig, loaded):
    await rig.start()
    first = rig.entry
    await rig.add_subentry(rgb())
    if not loaded:
        await rig.unload()
    await rig.configure("simulated", {})
    assert rig.hass.states.get(out(2)) is None

    rig.entry = first
    await rig.remove("lamp")
    await rig.reload()
    await rig.on(out(2))
    assert rig.outputs[2] == 1


async def test_a_named_light_can_be_given_its_outputs_id(rig):
    await rig.start()
    await rig.add_subentry(rgb())
    er.async_get(rig.hass).async_update_entity("light.lamp", new_entity_id=out(0))
    await rig.remove("chip60")
    await add_chip(rig)
    await rig.on(out(0))
    assert rig.outputs[:4] == [1, 1, 1, 0]


async def test_an_owned_output_keeps_its_id_after_its_chip_was_added_again(rig):
    await rig.start()
    first = rig.entry
    await rig.add_subentry(rgb())
    await rig.remove("chip60")
    await add_chip(rig)
    await rig.configure("simulated", {})
    assert rig.hass.states.get(out(2)) is None

    rig.entry = first
    await rig.remove("lamp")
    await rig.on(out(2))
    assert rig.outputs[2] == 1


async def test_the_model_of_a_deleted_chip_is_preselected(rig):
    await rig.start(chip(model="tlc59116f", highest_level=50))
    await rig.remove("chip60")
    model = value_of(await rig.begin_subentry("chip"), "model")
    await add_chip(rig, model=model)
    await rig.on(out(0, model="tlc59116f"))
    assert rig.outputs[0] == 0.5
