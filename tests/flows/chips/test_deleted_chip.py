"""A deleted chip: its one repair issue, and each way by which it returns."""

import json

import pytest

from homeassistant.config_entries import ConfigEntryDisabler
from homeassistant.helpers import device_registry as dr, issue_registry as ir

from ...common import MASTER_LEVEL, chip, group, lamp, out, rgb, subentry, wires
from ...host.spi import Board
from ...project import ROOT, TEXTS
from ..forms import (
    begin_repair,
    data_of,
    error_of,
    name_it,
    options_of,
    rename,
    submit_repair,
    unchanged,
    value_of,
)

CURRENT = "number.tlc59116_0x60_output_current"
SUPPLY = subentry("supply", "brick", "Brick", {"voltage": 12, "chips": ["chip60"]})


def chip_ids(rig):
    return [s.subentry_id for s in rig.entry.get_subentries_of_type("chip")]


async def add_chip(rig, address):
    flow = await rig.begin_subentry("chip")
    await rig.submit(flow, {"model": "tlc59116", "address": address})
    return chip_ids(rig)[-1]


async def move_chip(rig, subentry_id, address):
    flow = await rig.begin_subentry("chip", subentry_id)
    return await rig.submit(flow, unchanged(flow) | {"address": address})


async def by_adding(rig):
    await add_chip(rig, "0x60")


async def by_correcting_a_mistake(rig):
    rig.wire(chip(0x62))
    await move_chip(rig, await add_chip(rig, "0x62"), "0x60")


async def by_its_repair(rig):
    await submit_repair(rig, await begin_repair(rig, "chip_deleted"))


@pytest.mark.parametrize("way", [by_adding, by_correcting_a_mistake, by_its_repair])
async def test_it_returns_whole(rig, way):
    settings = {"r_ext": 1200, "max_current": 12, "connected_outputs": [0, 1, 2, 5]}
    await rig.start(chip(**settings), rgb(), group("Row", ["lamp", *wires(5)]), SUPPLY)
    await rename(rig, "chip60", "Pantry")
    await rig.call("number.set_value", CURRENT, value=4.7)
    await rig.call("number.set_value", MASTER_LEVEL, value=40)
    await rig.on("light.row")
    before = rig.unique_ids(), rig.outputs, rig.chip.milliamps(1200)

    await rig.remove("chip60")
    rig.chip.power_cycle()
    await rig.reload()
    await way(rig)
    assert (rig.issues, any(rig.outputs)) == ([], False)
    assert data_of(rig, "Pantry").items() >= settings.items()
    await rig.on("light.row")
    assert (rig.unique_ids(), rig.outputs[:16], rig.chip.milliamps(1200)) == before
    assert len(dr.async_get(rig.hass).devices) == 5


async def test_it_returns_as_it_was_changed_on_a_disabled_bus(rig):
    await rig.start(chip(), rgb())
    entries = rig.hass.config_entries
    await entries.async_set_disabled_by("bus", ConfigEntryDisabler.USER)
    flow = await rig.begin_subentry("chip", "chip60")
    ceiling = {"current": {"r_ext": "1200", "max_current": "5"}}
    await rig.submit(flow, unchanged(flow) | ceiling)
    await rig.remove("chip60")
    await entries.async_set_disabled_by("bus", None)
    await by_its_repair(rig)
    assert rig.chip.milliamps(1200) <= 5


async def test_one_issue_tells_all(rig):
    await rig.start(chip(), chip(0x61), rgb(), group("Row", ["lamp"]), SUPPLY)
    await rename(rig, "chip60", "Pantry")
    await rig.remove("chip61")
    await rig.remove("chip60")
    assert rig.issues == ["chip_deleted"]
    flow = await begin_repair(rig, "chip_deleted")
    text = TEXTS["issues"]["chip_deleted"]["fix_flow"]["step"]["confirm"]["description"]
    assert text.format(**flow["description_placeholders"]).startswith(
        "Pantry (TLC59116 0x60) was deleted from I²C bus 1. "
        "These are waiting for it: Lamp, Row, Brick."
    )


async def test_the_repair_takes_another_address(rig):
    await rig.start(chip(), chip(0x61), rgb())
    await rig.remove("chip60")
    rig.wire(chip(0x62))
    del rig.bus.chips[0x60]
    flow = await begin_repair(rig, "chip_deleted")
    for typed, error in (({}, "no_answer"), ({"address": "61"}, "address_in_use")):
        flow = await submit_repair(rig, flow, **typed)
        assert flow["errors"] == {"address": error}
        assert TEXTS["issues"]["chip_deleted"]["fix_flow"]["error"][error]
    await submit_repair(rig, flow, address="0x62")
    await rig.on("light.lamp")
    assert rig.bus.chips[0x62].outputs[:4] == [1, 1, 1, 0]
    assert rig.device("chip60").name == "TLC59116 0x62"


async def test_a_chip_that_is_gone_for_good_can_still_return(rig):
    row = group("Row", wires(5) + wires(5, address=0x61))
    await rig.start(chip(r_ext=720), chip(0x61), rgb(), row)
    await rig.remove("chip60")
    await submit_repair(rig, await begin_repair(rig, "chip_deleted"), gone=True)
    assert rig.issues == ["light_incomplete"]

    await by_adding(rig)
    assert (rig.issues, data_of(rig, "TLC59116 0x60")["r_ext"]) == ([], 720)
    await rig.remove(chip_ids(rig)[-1])
    assert rig.issues == ["chip_deleted"]


@pytest.mark.parametrize("answer", ["same_chip", "other_chip"])
async def test_a_chip_with_lamps_of_its_own_is_asked_about(rig, answer):
    spot = lamp("Spot", "dimmer", white=wires(7, address=0x62))
    row = group("Row", wires(8, address=0x62))
    await rig.start(chip(connected_outputs=[0, 1, 2, 8]), chip(0x62), rgb(), spot, row)
    await rig.remove("chip60")
    flow = await move_chip(rig, "chip62", "0x60")
    assert flow["menu_options"] == ["same_chip", "other_chip"]
    await rig.submit(flow, {"next_step_id": answer})

    await rig.on(["light.spot", "light.row"])
    assert rig.outputs[7:9] == [1, 1]
    is_back = answer == "same_chip"
    assert rig.state("light.lamp") == ("off" if is_back else "unavailable")
    assert rig.state(out(8, 0x60 if is_back else 0x62)) == "on"
    assert rig.issues == ([] if is_back else ["chip_deleted"])


@pytest.mark.parametrize(("model", "more"), [("tlc59116", []), ("pca9685", [rgb()])])
async def test_a_chip_that_may_be_another_one_is_asked_about(rig, model, more):
    await rig.start(chip(), chip(0x62, model), *more)
    await rig.remove("chip60")
    rig.bus.add_chip(model, 0x60)
    flow = await move_chip(rig, "chip62", "0x60")
    assert flow["description_placeholders"] == {"chip": "TLC59116 0x60"}
    await rig.submit(flow, {"next_step_id": "other_chip"})
    await rig.on(out(3, 0x62, model))
    assert rig.outputs[3] == 1


async def test_the_question_outlasted_by_the_chips_return(rig):
    await rig.start(chip(), chip(0x62), rgb(), rgb("Other", 5, 0x62))
    await rig.remove("chip60")
    flow = await move_chip(rig, "chip62", "0x60")
    await by_its_repair(rig)
    flow = await rig.submit(flow, {"next_step_id": "same_chip"})
    assert error_of(flow) == "address_in_use"
    await rig.on("light.other")
    assert rig.bus.chips[0x62].outputs[5] == 1


async def test_chips_that_become_one_keep_the_outputs_that_are_used(rig):
    row = group("Row", wires(8, 9, 10, address=0x62))
    other = chip(0x62, connected_outputs=[8, 9])
    await rig.start(chip(connected_outputs=[0, 1, 2, 3]), other, rgb(), row)
    await rig.remove("chip60")
    flow = await move_chip(rig, "chip62", "0x60")
    await rig.submit(flow, {"next_step_id": "same_chip"})
    await rig.on(["light.lamp", "light.row"])
    assert [n for n, level in enumerate(rig.outputs) if level] == [0, 1, 2, 8, 9]


async def test_a_chip_that_becomes_a_deleted_one_leaves_its_own_supply(rig):
    fed = {"voltage": 5, "chips": ["chip62", "chip63"]}
    chips = [chip(address, r_ext=720) for address in (0x60, 0x62, 0x63)]
    await rig.start(*chips, SUPPLY, subentry("supply", "rail", "Rail", fed))
    await rig.remove("chip60")
    flow = await move_chip(rig, "chip62", "0x60")
    await rig.submit(flow, {"next_step_id": "same_chip"})
    assert (data_of(rig, "Rail")["chips"], rig.issues) == (["chip63"], [])


async def test_it_stays_inverted_when_it_returns_as_its_twin(rig):
    await rig.start(chip(inverted=True, r_ext=720))
    await rig.remove("chip60")
    flow = await rig.begin_subentry("chip")
    await rig.submit(flow, {"model": "tlc59116f", "address": "0x60"})
    assert rig.outputs == [1] * 16
    assert "r_ext" not in data_of(rig, "TLC59116F 0x60")


async def test_chips_whose_lamps_would_share_an_output_stay_apart(rig):
    await rig.start(chip(), chip(0x62), rgb(), rgb("Other", 2, 0x62))
    await rig.remove("chip60")
    assert (await move_chip(rig, "chip62", "0x60"))["type"] == "abort"
    assert (rig.state("light.other"), rig.issues) == ("off", ["chip_deleted"])

    await rig.remove("chip62")
    await rig.remove("other")
    await by_adding(rig)
    assert rig.state("light.lamp") == "off"


async def lengthen(rig):
    await rig.submit(await rig.reconfigure(), {"chain_length": 2})


async def add_at_position(rig):
    flow = await rig.begin_subentry("chip")
    await rig.submit(flow, unchanged(flow))


@pytest.mark.parametrize(
    ("shorten", "way"),
    [
        (True, lengthen),
        (True, by_its_repair),
        (False, by_its_repair),
        (False, add_at_position),
    ],
)
async def test_a_chip_of_a_chain_returns_whole(rig, shorten, way):
    await rig.configure("simulated", {"model": "tlc59281", "count": 2})
    last = chip_ids(rig)[-1]
    await rig.change(last, connected_outputs=[0, 1], led_current=20)
    await rename(rig, last, "Far end")
    await rig.add_subentry(
        lamp("Spot", "dimmer", white=[f"{rig.entry.entry_id}_2_out0"])
    )
    before = rig.unique_ids(), data_of(rig, "Far end")
    if shorten:
        await rig.submit(await rig.reconfigure(), {"chain_length": 1})
    else:
        await rig.remove(last)
    assert rig.issues == ["chip_deleted"]

    await way(rig)
    assert (rig.unique_ids(), data_of(rig, "Far end")) == before
    assert (rig.state("light.spot"), rig.issues) == ("off", [])


async def test_a_chain_says_first_what_a_shorter_one_cuts_off(rig):
    Board(rig.host, 4)
    await rig.configure("spi", {"bus": "0.0", "chain_length": 4})
    first, second, _, last = (f"{rig.entry.entry_id}_{n}_out" for n in (1, 2, 3, 4))
    for data in (
        lamp("Near", "dimmer", white=[f"{first}0"]),
        lamp("Middle", "dimmer", white=[f"{second}0"]),
        lamp("Across", "dimmer", white=[f"{second}1", f"{last}0"]),
        group("Row", ["near", "across"]),
    ):
        await rig.add_subentry(data)
    flow = await rig.reconfigure()
    assert (
        flow["description_placeholders"]["users"] == "- #4: Across, Row\n- #2: Middle"
    )
    assert (await rig.submit(flow, unchanged(flow)))["type"] == "abort"


async def test_a_chain_keeps_its_master_level_without_its_only_chip(rig):
    await rig.configure("simulated", {"model": "tlc59281"})
    (level,) = rig.hass.states.async_entity_ids("number")[:1]
    await rig.call("number.set_value", level, value=40)
    await rig.remove(chip_ids(rig)[0])
    await rig.reload()
    await add_at_position(rig)
    assert float(rig.state(level)) == pytest.approx(40, abs=0.5)


async def test_the_first_format_of_the_chips_file(rig, hass_storage):
    hass_storage["tlc59xxx.bus.chips"] = {
        "version": 1,
        "minor_version": 1,
        "key": "tlc59xxx.bus.chips",
        "data": {
            "0x60": {"key": "chip60", "model": "tlc59116", "address": 96, "r_ext": 720},
            "0x61": {"key": "chip61", "model": "tlc59116", "address": 97},
        },
    }
    rig.wire(chip())
    await rig.start(chip(0x61), rgb())
    await by_its_repair(rig)
    assert rig.state("light.lamp") == "off"
    assert data_of(rig, "TLC59116 0x60")["r_ext"] == 720


async def test_the_second_format_of_the_chips_file(rig, hass_storage):
    frozen = ROOT / "tests" / "fixtures" / "chips_2.json"
    hass_storage["tlc59xxx.bus.chips"] = json.loads(frozen.read_text())
    rig.wire(chip())
    await rig.start(chip(0x61), rgb())
    await by_its_repair(rig)
    assert rig.state("light.lamp") == "off"
    assert data_of(rig, "Pantry")["r_ext"] == 720


async def test_a_chip_of_a_chain_that_the_first_format_left_out(rig, hass_storage):
    await rig.configure("simulated", {"model": "tlc59281", "count": 2})
    bus = rig.entry.entry_id
    await rig.add_subentry(lamp("Spot", "dimmer", white=[f"{bus}_2_out0"]))
    await rig.add_subentry(group("Row", ["spot"]))
    await rig.submit(await rig.reconfigure(), {"chain_length": 1})
    await rig.unload()
    del hass_storage[f"tlc59xxx.{bus}.chips"]
    await rig.load()
    assert rig.issues == ["chip_deleted"]
    await by_its_repair(rig)
    assert (rig.state("light.row"), rig.issues) == ("off", [])


async def test_a_supply_does_not_take_other_chips_in_its_place(rig):
    await rig.start(chip(), chip(0x61), SUPPLY)
    await rig.remove("chip60")
    flow = await rig.begin_subentry("supply", "brick")
    assert flow["description_placeholders"]["deleted"] == "TLC59116 0x60"
    await rig.submit(flow, unchanged(flow) | {"voltage": "5"})
    assert data_of(rig, "Brick") == {"voltage": 5, "chips": ["chip60"]}

    flow = await rig.begin_subentry("supply", "brick")
    await rig.submit(flow, unchanged(flow) | {"chips": ["chip61"]})
    assert data_of(rig, "Brick")["chips"] == ["chip61", "chip60"]


async def test_a_lamp_shows_the_outputs_that_it_has_lost(rig):
    await rig.start(chip(), chip(0x61), rgb())
    await rig.remove("chip60")
    flow = await name_it(rig, "rgb", "Renamed", "lamp")
    assert value_of(flow, "red") == wires(0)
    assert options_of(flow, "red")[wires(0)[0]] == "TLC59116 0x60 OUT0 – chip deleted"
    twice = await rig.submit(flow, unchanged(flow) | {"blue": wires(0)})
    assert error_of(twice) == "output_twice"
    await rig.submit(flow, unchanged(flow) | {"blue": wires(0, address=0x61)})

    await by_its_repair(rig)
    await rig.on("light.lamp")
    assert [n for n, level in enumerate(rig.outputs) if level] == [0, 1, 16]


async def test_an_edited_group_keeps_the_places_of_a_deleted_chip(rig):
    here = wires(0, 1, 2, address=0x61)
    await rig.start(chip(), chip(0x61), group("Row", [here[0], *wires(4, 5), here[1]]))
    await rig.remove("chip60")
    flow = await rig.begin_subentry("group", "row")
    await rig.submit(flow, {"name": "Row", "members": [out(n, 0x61) for n in (2, 0)]})
    assert data_of(rig, "Row")["members"] == [here[2], here[0], *wires(4, 5)]


async def test_a_name_in_the_issue_stays_text(rig):
    await rig.start(chip(), rgb("*Lamp*"))
    await rename(rig, "chip60", "<b>")
    await rig.remove("chip60")
    (issue,) = ir.async_get(rig.hass).issues.values()
    shown = issue.translation_placeholders
    assert (shown["text"], shown["details"]) == (r"\<b\>", r"\*Lamp\*")


async def test_another_family_at_its_address_takes_its_lamps_but_no_settings(rig):
    await rig.start(chip(r_ext=720), chip(0x61), rgb())
    await rig.remove("chip60")
    del rig.bus.chips[0x60]
    rig.wire(chip(0x60, "pca9685"))
    flow = await rig.begin_subentry("chip")
    await rig.submit(flow, {"model": "pca9685", "address": "0x60"})
    assert "r_ext" not in data_of(rig, "PCA9685 0x60")
    await rig.on("light.lamp")
    assert rig.outputs[:4] == [1, 1, 1, 0]


@pytest.mark.parametrize(("gone", "model"), [(0x40, "tlc59116f"), (0x61, "tlc59108")])
async def test_only_a_deleted_chip_that_answers_suggests_its_model(rig, gone, model):
    await rig.start(chip(), chip(0x61, "tlc59116f"), chip(0x40, "tlc59108"))
    await rig.remove("chip61")
    await rig.remove("chip40")
    del rig.bus.chips[gone]
    assert value_of(await rig.begin_subentry("chip"), "model") == model


async def test_a_lamps_form_marks_an_output_that_is_not_connected(rig):
    await rig.start(chip(connected_outputs=[0, 1, 5]), rgb())
    flow = await name_it(rig, "rgb", "Lamp", "lamp")
    label = options_of(flow, "blue")["chip60_out2"]
    assert label == "TLC59116 0x60 OUT2 – not connected"
