"""Names given to devices, and the entity ids of a deleted chip."""

import pytest

from homeassistant.config_entries import ConfigEntryDisabler
from homeassistant.helpers import device_registry as dr, issue_registry as ir

from ...common import chip, group, out, rgb, subentry, wires
from ..forms import begin_repair, data_of, name_it, options_of, submit_repair


async def name_devices(rig, **names):
    """Rename devices, as the last dialog of "Add bus" does."""
    for key, name in names.items():
        dr.async_get(rig.hass).async_update_device(
            rig.device(key).id, name_by_user=name
        )
    await rig.clock.settle()


async def test_lists_show_a_chips_name_with_its_address(rig):
    await rig.start()
    await name_devices(rig, chip60="Pantry")
    outputs = options_of(await name_it(rig, "dimmer"), "white")
    assert outputs["chip60_out3"] == "Pantry (TLC59116 0x60 OUT3)"
    assert options_of(await rig.begin_subentry("supply"), "chips") == {
        "chip60": "Pantry"
    }
    flow = await rig.begin_subentry("group")
    assert "Pantry (TLC59116 0x60 OUT0 → OUT15)" in options_of(flow, "ranges").values()
    await rig.submit(flow, {"name": "Row", "ranges": ["pantry 1-2"]})
    assert data_of(rig, "Row")["members"] == wires(1, 2)


async def test_repairs_use_the_names(rig):
    await rig.start(chip(), subentry("supply", "psu", "PSU", {"voltage": 5}))
    await name_devices(rig, chip60="Pantry", psu="Brick")
    rig.chip.plugged = False
    await rig.clock.advance(70)
    texts = {
        issue.translation_key: issue.translation_placeholders
        for issue in ir.async_get(rig.hass).issues.values()
    }
    assert texts["chip_silent"]["name"] == "Pantry"
    missing = texts["current_missing"]
    assert (missing["name"], missing["details"]) == ("Brick", "Pantry")


async def test_a_deleted_chip_is_known_by_its_name(rig):
    await rig.start(chip(), rgb())
    await name_devices(rig, bus="Cellar", chip60="Pantry", lamp="Shelf")
    for _ in range(2):
        await rig.remove(rig.entry.get_subentries_of_type("chip")[0].subentry_id)
        flow = await begin_repair(rig, "chip_deleted")
        texts = flow["description_placeholders"]
        assert [texts[key] for key in ("name", "chip", "bus", "details")] == [
            "Pantry",
            "Pantry (TLC59116 0x60)",
            "Cellar",
            "Shelf",
        ]
        await submit_repair(rig, flow)


@pytest.mark.parametrize("disabled", [False, True])
async def test_a_new_bus_leaves_a_needed_chip_its_entity_ids(rig, disabled):
    await rig.start(chip(), group("Row", wires(0, 1)))
    before, entries = rig.unique_ids(), rig.hass.config_entries
    await rig.remove("chip60")
    if disabled:
        await entries.async_set_disabled_by("bus", ConfigEntryDisabler.USER)
    await rig.configure("simulated", {"model": "tlc59116", "count": 1})
    await entries.async_set_disabled_by("bus", None)
    await submit_repair(rig, await begin_repair(rig, "chip_deleted"))
    assert rig.unique_ids().items() >= before.items()


async def test_a_chip_that_is_gone_for_good_frees_its_entity_ids(rig):
    await rig.start(chip(), group("Row", wires(0, 1)))
    await rig.remove("chip60")
    await submit_repair(rig, await begin_repair(rig, "chip_deleted"), gone=True)
    await rig.configure("simulated", {"model": "tlc59116", "count": 1})
    assert rig.state(out(0)) == "off"
