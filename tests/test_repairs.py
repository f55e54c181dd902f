"""The repair issues that offer their remedy."""

import pytest

from homeassistant.config_entries import ConfigEntryState
from homeassistant.core import CoreState
from homeassistant.helpers import entity_registry as er
from homeassistant.setup import async_setup_component

from .common import chip, group, i2c_entry, out, subentry, wires
from .flows.forms import begin_repair, data_of, submit_repair
from .host.i2c import Stranger
from .project import TEXTS


async def move_to_another_board(rig):
    await rig.start(chip(), chip(0x61))
    await rig.unload()
    rig.host.unplug_i2c(1)
    rig.host.plug_i2c(1, rig.adapter, parent="platform/other.i2c")
    await rig.load()
    return await begin_repair(rig, "adapter_changed")


async def test_take_the_new_adapter(rig):
    flow = await move_to_another_board(rig)
    ids = rig.unique_ids()
    await submit_repair(rig, flow)
    await rig.on(out(0))
    assert (rig.outputs[0], rig.issues, rig.unique_ids()) == (1, [], ids)
    assert "other.i2c" in rig.entry.unique_id


@pytest.mark.parametrize(
    "error", ["no_answer", "bus_missing", "not_i2c", "adapter_in_use"]
)
async def test_an_adapter_without_the_chips_is_not_taken(rig, error):
    flow = await move_to_another_board(rig)
    if error == "no_answer":
        del rig.bus.chips[0x61]
    elif error == "bus_missing":
        rig.host.unplug_i2c(1)
    elif error == "not_i2c":
        rig.host.unplug_i2c(1)
        rig.host.plug("/dev/leds", None)
        rig.host.link("/dev/i2c-1", "/dev/leds")
    else:
        i2c_entry(identity=None).add_to_hass(rig.hass)
    assert (await submit_repair(rig, flow))["errors"] == {"base": error}
    assert TEXTS["issues"]["adapter_changed"]["fix_flow"]["error"][error]
    assert rig.entry.state is not ConfigEntryState.LOADED
    assert rig.issues == ["adapter_changed"]


async def test_turn_off_group_addresses(rig):
    rig.bus.strangers.append(Stranger(0x68))
    await rig.start(chip(), chip(0x61), options={"group_addresses": True})
    await rig.poll()
    await submit_repair(rig, await begin_repair(rig, "group_address_taken"))
    await rig.poll()
    assert (rig.entry.options, rig.issues) == ({"group_addresses": False}, [])


@pytest.mark.parametrize("mended", [False, True])
async def test_delete_a_group_only_while_it_is_empty(rig, mended):
    await rig.start(chip(), group("Row", wires(0, address=0x61)))
    flow = await begin_repair(rig, "group_empty")
    if mended:
        await rig.change("row", members=wires(0))
    await submit_repair(rig, flow)
    assert ("row" in rig.entry.subentries, rig.issues) == (mended, [])


async def lose_the_switch(rig):
    config = {"input_boolean": {"plug": {}, "spare": {}}}
    await async_setup_component(rig.hass, "input_boolean", config)
    data = {"voltage": 12, "switch": "input_boolean.plug", "on_delay": 0}
    await rig.start(chip(led_current=20), subentry("supply", "brick", "Brick", data))
    assert not rig.issues
    er.async_get(rig.hass).async_remove("input_boolean.plug")
    await rig.poll()


@pytest.mark.parametrize("switch", [{}, {"switch": "input_boolean.spare"}])
async def test_replace_a_switch_that_was_removed(rig, switch):
    await lose_the_switch(rig)
    flow = await begin_repair(rig, "switch_missing")
    refused = await submit_repair(rig, flow, switch=out(0))
    assert refused["errors"] == {"switch": "switch_on_this_bus"}
    await submit_repair(rig, flow, **switch)
    await rig.on(out(0))
    assert (rig.outputs[0], rig.issues) == (1, [])
    assert data_of(rig, "Brick") == {"voltage": 12, "on_delay": 0, **switch}


async def test_a_switch_that_is_only_in_the_registry_is_missed_after_a_minute(rig):
    plug = er.async_get(rig.hass).async_get_or_create("switch", "template", "plug")
    plug.write_unavailable_state(rig.hass)
    data = {"voltage": 12, "switch": plug.entity_id}
    await rig.start(chip(led_current=20), subentry("supply", "brick", "Brick", data))
    await rig.poll()
    assert not rig.issues
    await rig.clock.advance(60)
    assert rig.issues == ["switch_missing"]

    rig.hass.states.async_set(plug.entity_id, "unavailable")
    await rig.poll()
    assert not rig.issues


async def test_a_switch_is_not_missed_during_the_start(rig):
    rig.hass.set_state(CoreState.starting)
    await lose_the_switch(rig)
    assert not rig.issues
    rig.hass.set_state(CoreState.running)
    await rig.poll()
    assert rig.issues == ["switch_missing"]
