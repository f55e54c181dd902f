"""Values as people type them, and values that are no numbers."""

import pytest

from homeassistant.config_entries import ConfigEntryState

from ...common import chip, out, rgb
from ...host.spi import Board
from ..forms import data_of, error_of, fields_of, name_it, set_options, value_of

CHIP = {"model": "tlc59116", "address": "0x60"}
SPELLINGS = {
    ("r_ext", 1200): (
        *(1200, "1200", " 1 200 ", "1200.0", "1.2e3", "1200R", "1200 ohm", "1200 Ohms"),
        *("1k2", "1K2", "1k2Ω", "1.2k", "1,2 kΩ", "1,2 k\N{OHM SIGN}", "1.2 kOhm"),
    ),
    ("r_ext", 470.5): ("470R5", "470,5"),
    ("max_current", 12.5): (12.5, "12,5", "12.5 mA", "12.5ma", "0.0125 A", "12500 µA"),
    ("max_current", 20): ("0,020 A",),
}
MISTAKES = {
    "ambiguous_number": ("1,200", "1.200", "12,000 Ω"),
    "not_a_number": (
        "nan",
        "inf",
        float("nan"),
        "k",
        "1k2k",
        "1.2.3",
        "12 mA",
        "9" * 99,
    ),
    "out_of_range": (0, "-470", "47k", "1e99"),
}


async def set_current(rig, **current):
    flow = await rig.begin_subentry("chip", "chip60")
    assert fields_of(flow)["r_ext"][1].selector_type == "text"
    return await rig.submit(flow, CHIP | {"current": current})


async def test_spellings(rig):
    await rig.start()
    for (field, value), spellings in SPELLINGS.items():
        for typed in spellings:
            flow = await set_current(rig, **{"r_ext": 720, field: typed})
            assert flow["type"] == "abort", typed
            assert data_of(rig, "TLC59116 0x60")[field] == value, typed


async def test_a_typed_ceiling_is_kept_and_can_be_emptied(rig):
    await rig.start()
    await set_current(rig, r_ext="1k2", max_current="2,5")
    await rig.on(out(0))
    assert 2 < rig.chip.milliamps(1200) <= 2.5
    await set_current(rig, r_ext="1k2", max_current=" ")
    assert "max_current" not in data_of(rig, "TLC59116 0x60")


async def test_mistakes(rig):
    await rig.start()
    for error, spellings in MISTAKES.items():
        for typed in spellings:
            flow = await set_current(rig, r_ext=typed)
            assert error_of(flow) == error, typed
            assert str(typed) in flow["description_placeholders"]["subject"]
    assert "r_ext" not in data_of(rig, "TLC59116 0x60")


async def test_every_form_refuses_nan(rig):
    Board(rig.host, 1)
    await rig.start()
    supply = {"name": "Supply", "voltage": 12, "on_delay": "nan"}
    dimming = {"dimming": {"lowest_level": "nan"}}
    flows = [
        await rig.submit(await rig.begin_subentry("chip", "chip60"), CHIP | dimming),
        await rig.submit(await name_it(rig, "dimmer"), dimming),
        await name_it(rig, "dimmer", count="nan"),
        await rig.submit(await rig.begin_subentry("supply"), supply),
        (await set_options(rig, {"scan_interval": "nan"}))[1],
        await rig.submit(await rig.begin("simulated"), {"count": "nan"}),
        await rig.submit(await rig.begin("spi"), {"bus": "0.0", "chain_length": "nan"}),
    ]
    await rig.configure("simulated", {"model": "tlc59281"})
    flows.append(await rig.submit(await rig.reconfigure(), {"chain_length": "nan"}))
    assert {error_of(flow) for flow in flows} == {"not_a_number"}


@pytest.mark.parametrize("stored", [float("nan"), None])
async def test_a_stored_nan_loads_and_is_corrected(rig, stored):
    await rig.start(
        chip(lowest_level=stored, r_ext=stored),
        rgb(gamma=stored, red_trim=stored),
    )
    assert rig.entry.state is ConfigEntryState.LOADED
    flow = await rig.begin_subentry("chip", "chip60")
    assert (value_of(flow, "lowest_level"), value_of(flow, "r_ext")) == (0, None)
    await rig.submit(flow, CHIP)
    await rig.submit(await name_it(rig, "rgb", "Lamp", "lamp"), {})
    await set_options(rig, {})
    assert rig.entry.options["scan_interval"] == 5
    for subentry in rig.entry.subentries.values():
        assert stored not in subentry.data.values()
    await rig.on("light.lamp")
    assert rig.outputs[:3] == [1, 1, 1]
