"""A group's ranges and options, and members that come and go."""

import pytest

from ...common import chip, group, lamp, out, rgb, wires
from ..forms import data_of, error_of, name_it, options_of, value_of


async def add_group(rig, **data):
    return await rig.submit(await rig.begin_subentry("group"), {"name": "Row", **data})


async def members(rig):
    key = rig.unique_ids()["light.row"]
    return value_of(await rig.begin_subentry("group", key), "members")


async def test_whole_chips_forwards_and_backwards(rig):
    await rig.start(chip(), chip(0x61, connected_outputs=[2, 5]))
    forwards, _, _, backwards = options_of(await rig.begin_subentry("group"), "ranges")
    assert backwards == "TLC59116 0x61 OUT5 → OUT2"
    await add_group(rig, ranges=[backwards, forwards])
    assert await members(rig) == [out(5, 0x61), out(2, 0x61), *map(out, range(16))]
    await rig.on("light.row")
    assert sum(rig.outputs) == 18


@pytest.mark.parametrize(
    "typed", ["5-1", "0x60 5 - 1", "60 OUT5..OUT1", "tlc59116 0x60  out5 to out1"]
)
async def test_a_typed_range_follows_the_members(rig, typed):
    await rig.start(chip(), rgb())
    await add_group(rig, members=[out(9), out(4)], ranges=[typed])
    assert await members(rig) == [out(9), out(5), out(4), out(3), "light.lamp"]


@pytest.mark.parametrize("typed", ["1-3", "0x62 1-3", "0x60 1-16", "0x61 1-3", "all"])
async def test_mistaken_range(rig, typed):
    await rig.start(chip(), chip(0x61, connected_outputs=[]))
    assert error_of(await add_group(rig, ranges=[typed])) == "range_invalid"


async def test_keep_mix_stays_unless_it_is_named(rig):
    await rig.start()
    await add_group(rig, members=[out(0)], keep_mix=True)
    flow = await rig.begin_subentry("group", rig.unique_ids()["light.row"])
    assert value_of(flow, "keep_mix") is True
    await rig.submit(flow, {"name": "Row", "members": [out(1)]})
    assert data_of(rig, "Row") == {"members": wires(1), "keep_mix": True}


async def test_a_new_lamp_takes_its_outputs_place(rig):
    await rig.start(chip(), group("Row", wires(3, 0, 4)))
    await rig.submit(await name_it(rig, "color_temp"), {"cold": wires(0)})
    shown = await members(rig)
    assert shown == [out(3), "light.desk", out(4)]
    await rig.on("light.row")
    assert rig.state("light.desk") == "on"

    flow = await rig.begin_subentry("group", "row")
    await rig.submit(flow, {"name": "Renamed", "members": shown})
    await rig.remove(rig.unique_ids()["light.desk"])
    assert await members(rig) == [out(3), out(0), out(4)]


async def test_outputs_return_to_a_group_that_was_edited_meanwhile(rig):
    await rig.start(chip(), rgb(), group("Row", wires(3, 2, 0, 4)))
    flow = await rig.begin_subentry("group", "row")
    await rig.submit(flow, {"name": "Row", "members": ["light.lamp", out(3), out(9)]})
    await rig.remove("lamp")
    assert await members(rig) == [out(2), out(0), out(3), out(9)]


@pytest.mark.parametrize(
    ("moved_to", "expected"),
    [
        (9, [out(3), "light.spot", out(0), out(4)]),
        (4, [out(3), out(0), "light.spot"]),
    ],
)
async def test_a_lamp_that_moves_to_another_output_stays_a_member(
    rig, moved_to, expected
):
    spot = lamp("Spot", "dimmer", white=wires(0))
    await rig.start(chip(), spot, group("Row", wires(3, 0, 4)), group("Two", wires(7)))
    flow = await name_it(rig, "dimmer", "Spot", "spot")
    await rig.submit(flow, {"white": wires(moved_to)})
    assert await members(rig) == expected
    await rig.on(["light.row", "light.two"])
    await rig.off("light.two")
    assert rig.outputs[moved_to] == 1


async def test_renaming_keeps_the_members_of_a_deleted_chip(rig):
    await rig.start(chip(), group("Row", wires(0) + wires(1, address=0x61)))
    assert await members(rig) == [out(0)]
    flow = await rig.begin_subentry("group", "row")
    await rig.submit(flow, {"name": "Renamed", "members": [out(0)]})
    rig.wire(chip(0x61))
    await rig.add_subentry(chip(0x61))
    assert await members(rig) == [out(0), out(1, 0x61)]


async def test_the_outputs_of_a_range_return_when_their_lamp_is_deleted(rig):
    await rig.start(chip(), rgb(first=2))
    await add_group(rig, ranges=["5-1"])
    await rig.remove("lamp")
    assert await members(rig) == [out(n) for n in (5, 4, 3, 2, 1)]
