"""The repair issues that offer their remedy."""

import pytest

from homeassistant.components.repairs import repairs_flow_manager
from homeassistant.config_entries import ConfigEntryState
from homeassistant.helpers import issue_registry as ir
from homeassistant.setup import async_setup_component

from .common import DOMAIN, chip, group, i2c_entry, out, wires
from .host.i2c import Stranger
from .project import TEXTS


async def begin(rig, kind):
    assert await async_setup_component(rig.hass, "repairs", {})
    issues = ir.async_get(rig.hass).issues.values()
    (issue,) = (issue for issue in issues if issue.translation_key == kind)
    flow = await repairs_flow_manager(rig.hass).async_init(
        DOMAIN, context={"issue_id": issue.issue_id}
    )
    text = TEXTS["issues"][kind]["fix_flow"]["step"][flow["step_id"]]["description"]
    assert text.format(**flow["description_placeholders"])
    return flow


async def confirm(rig, flow):
    result = await repairs_flow_manager(rig.hass).async_configure(flow["flow_id"], {})
    await rig.clock.settle()
    return result


async def move_to_another_board(rig):
    await rig.start(chip(), chip(0x61))
    await rig.unload()
    rig.host.unplug_i2c(1)
    rig.host.plug_i2c(1, rig.adapter, parent="platform/other.i2c")
    await rig.load()
    return await begin(rig, "adapter_changed")


async def test_take_the_new_adapter(rig):
    flow = await move_to_another_board(rig)
    ids = rig.unique_ids()
    await confirm(rig, flow)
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
    assert (await confirm(rig, flow))["errors"] == {"base": error}
    assert TEXTS["issues"]["adapter_changed"]["fix_flow"]["error"][error]
    assert rig.entry.state is not ConfigEntryState.LOADED
    assert rig.issues == ["adapter_changed"]


async def test_turn_off_group_addresses(rig):
    rig.bus.strangers.append(Stranger(0x68))
    await rig.start(chip(), chip(0x61), options={"group_addresses": True})
    await rig.poll()
    await confirm(rig, await begin(rig, "group_address_taken"))
    await rig.poll()
    assert (rig.entry.options, rig.issues) == ({"group_addresses": False}, [])


@pytest.mark.parametrize("mended", [False, True])
async def test_delete_a_group_only_while_it_is_empty(rig, mended):
    await rig.start(chip(), group("Row", wires(0, address=0x61)))
    flow = await begin(rig, "group_empty")
    if mended:
        await rig.change("row", members=wires(0))
    await confirm(rig, flow)
    assert ("row" in rig.entry.subentries, rig.issues) == (mended, [])
