"""A new lamp starts from its chip's wiring, and its preview goes by the form."""

import pytest

from ...common import chip, lamp, wires
from ..forms import data_of, error_of, name_it, unchanged, value_of


@pytest.mark.parametrize("as_browser", [True, False])
async def test_a_new_lamp_is_wired_as_its_chip(rig, as_browser):
    await rig.start(chip(inverted=True))
    flow = await name_it(rig, "rgb")
    assert value_of(flow, "inverted") is True
    await rig.submit(flow, unchanged(flow) if as_browser else {})
    assert rig.outputs[:3] == [1, 1, 1]
    await rig.on("light.desk", rgb_color=(255, 0, 0))
    assert rig.outputs[:3] == [0, 1, 1]


@pytest.mark.parametrize(
    ("address", "answer", "inverted"),
    [(0x60, None, False), (0x61, None, True), (0x61, "no", False), (0x60, "yes", True)],
)
async def test_on_a_mixed_bus_the_chosen_chip_decides(rig, address, answer, inverted):
    await rig.start(chip(), chip(0x61, inverted=True))
    flow = await name_it(rig, "dimmer")
    typed = {"white": wires(0, address=address)}
    if answer:
        typed["power"] = {"inverted": answer}
    await rig.submit(flow, unchanged(flow) | typed)
    await rig.off("light.desk")
    assert rig.bus.chips[address].outputs[0] == inverted


async def test_a_lamp_on_chips_that_differ_has_to_say(rig):
    await rig.start(chip(), chip(0x61, inverted=True))
    flow = await name_it(rig, "dimmer")
    flow = await rig.submit(flow, {"white": wires(0) + wires(0, address=0x61)})
    assert error_of(flow) == "wiring_differs"
    await rig.submit(flow, unchanged(flow) | {"power": {"inverted": "yes"}})
    assert (rig.outputs[0], rig.outputs[16]) == (1, 1)


async def test_each_lamp_of_a_series_follows_its_own_chip(rig):
    await rig.start(chip(connected_outputs=[0]), chip(0x61, inverted=True))
    flow = await name_it(rig, "dimmer", count=2)
    await rig.submit(flow, unchanged(flow))
    inverted = [data_of(rig, f"Desk {n}").get("inverted", False) for n in (1, 2)]
    assert inverted == [False, True]


async def test_an_existing_lamp_keeps_its_own_wiring(rig):
    await rig.start(chip(inverted=True), lamp("Spot", "dimmer", white=wires(0)))
    flow = await name_it(rig, "dimmer", "Spot", "spot")
    await rig.submit(flow, unchanged(flow))
    assert "inverted" not in data_of(rig, "Spot")


@pytest.mark.parametrize("on_chip", [False, True])
@pytest.mark.parametrize("in_form", [False, True])
async def test_the_preview_goes_by_the_wiring_in_the_form(rig, on_chip, in_form):
    await rig.start(chip(inverted=on_chip))
    flow = await name_it(rig, "color_temp", count=2)
    typed = {"power": {"inverted": in_form}, "dimming": {"highest_level": 25}}
    flow = await rig.submit(flow, typed | {"preview": True})
    assert flow["errors"] == {"preview": "preview_lit"}
    light = [1 - level if in_form else level for level in rig.outputs[:4]]
    assert light == [0.25, 0, 0, 0.25]
    await rig.clock.advance(31)
    assert rig.outputs[:4] == [on_chip] * 4
