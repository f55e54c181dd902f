"""Adding several lamps at once."""

import pytest

from homeassistant.config_entries import ConfigEntryState

from ...common import chip, group, lamp, wires
from ..forms import data_of, error_of, fields_of, name_it, value_of


def assignment(flow):
    assert fields_of(flow)
    return flow["description_placeholders"]["assignment"].splitlines()


async def test_lamps_run_on_into_the_next_chip_with_one_reload(rig):
    await rig.start(chip(), chip(0x61), lamp("Spot", "dimmer", white=wires(1)))
    states = []
    rig.entry.async_on_state_change(lambda: states.append(rig.entry.state))
    flow = await name_it(rig, "rgb", "Shelf", count=6)
    assert (
        assignment(flow)[0] == "- Shelf 1: TLC59116 0x60 OUT0 = R, OUT2 = G, OUT3 = B"
    )
    assert len(rig.entry.subentries) == 3

    flow = await rig.submit(flow, {"dimming": {"highest_level": 50}})
    assert flow["type"] == "create_entry"
    assert states.count(ConfigEntryState.LOADED) == 1
    await rig.on(["light.shelf_5", "light.shelf_6"], rgb_color=(0, 0, 255))
    assert {n: v for n, v in enumerate(rig.outputs) if v} == {15: 0.5, 18: 0.5}


async def test_a_changed_assignment_is_shown_before_it_is_made(rig):
    await rig.start(chip(), chip(0x61))
    flow = await name_it(rig, "rgb", "Shelf", count=2)
    changes = {"first_output": wires(14)[0], "color_order": "GRB"}
    flow = await rig.submit(flow, changes | {"current": {"red_current": "12,5"}})
    assert assignment(flow)[0] == (
        "- Shelf 1: TLC59116 0x60 OUT14 = G, OUT15 = R, TLC59116 0x61 OUT0 = B"
    )
    assert (len(rig.entry.subentries), value_of(flow, "color_order")) == (2, "GRB")
    await rig.submit(flow, {})
    await rig.on("light.shelf_2", rgb_color=(255, 0, 0))
    assert rig.outputs == [n == 18 for n in range(32)]
    assert data_of(rig, "Shelf 1")["red_current"] == 12.5


@pytest.mark.parametrize("switch", ["group", "keep_mix"])
async def test_channels_of_several_outputs_in_a_group(rig, switch):
    await rig.start()
    flow = await name_it(rig, "dimmer", "Reef", count=6)
    for _ in range(2):
        flow = await rig.submit(flow, {"outputs_per_color": 2, switch: True})
    assert flow["reason"] == "series_added"
    assert data_of(rig, "Reef")["keep_mix"] is (switch == "keep_mix")
    await rig.on("light.reef")
    await rig.off("light.reef_2")
    assert rig.outputs == [1, 1, 0, 0] + [1] * 8 + [0] * 4


async def test_numbers_count_on_from_like_names(rig):
    await rig.start(chip(), lamp("Step 2", "dimmer", white=wires(0)))
    assert assignment(await name_it(rig, "dimmer", "Step", count=2)) == [
        "- Step 3: TLC59116 0x60 OUT1",
        "- Step 4: TLC59116 0x60 OUT2",
    ]


@pytest.mark.parametrize(
    ("data", "error"),
    [
        ({"first_output": wires(2)[0]}, "too_few_outputs"),
        ({"first_output": "gone"}, "too_few_outputs"),
        ({"outputs_per_color": 2}, "too_few_outputs"),
        ({"outputs_per_color": "nan"}, "not_a_number"),
        ({"dimming": {"lowest_level": 60, "highest_level": 30}}, "levels_reversed"),
    ],
)
async def test_mistakes(rig, data, error):
    await rig.start()
    assert error_of(await name_it(rig, "rgb", count=6)) == "too_few_outputs"
    flow = await name_it(rig, "rgb", count=5)
    assert error_of(await rig.submit(flow, data)) == error
    assert len(rig.entry.subentries) == 1


async def test_outputs_that_go_while_the_form_is_open(rig):
    await rig.start()
    flow = await name_it(rig, "dimmer", count=2)
    await rig.add_subentry(lamp("Spot", "dimmer", white=wires(1)))
    flow = await rig.submit(flow, {})
    assert assignment(flow)[1] == "- Desk 2: TLC59116 0x60 OUT2"
    await rig.remove("chip60")
    assert (await rig.submit(flow, {}))["reason"] == "no_outputs"


async def test_it_takes_as_little_as_it_can_from_groups_and_names_them(rig):
    await rig.start(chip(), group("Stairs", wires(*range(14))))
    assert assignment(await name_it(rig, "dimmer", "Spot", count=3)) == [
        "- Spot 1: TLC59116 0x60 OUT13 – in Stairs",
        "- Spot 2: TLC59116 0x60 OUT14",
        "- Spot 3: TLC59116 0x60 OUT15",
    ]
