"""The state file."""

import json
from pathlib import Path

import pytest
from pytest_homeassistant_custom_component.common import MockConfigEntry

from .common import chip, out, rgb
from .host.spi import Board

FILE = "tlc59xxx.bus"
FIXTURES = Path(__file__).parent / "fixtures"


async def test_saved_within_seconds_but_sparingly(rig, hass_storage):
    await rig.start()
    await rig.clock.advance(100)
    await rig.on(out(0), brightness=7)
    await rig.clock.advance(2.1)
    assert hass_storage[FILE]["data"]["lights"]["chip60_out0"]["brightness"] == 7

    writes = 0
    for second in range(600):
        await rig.on(out(0), brightness=second % 255 + 1)
        await rig.clock.advance(1)
        writes += hass_storage.pop(FILE, None) is not None
    assert 20 <= writes <= 30

    await rig.clock.advance(31)
    hass_storage.pop(FILE, None)
    await rig.clock.advance(120)
    assert FILE not in hass_storage, "an idle bus writes nothing"


DAMAGE = {
    "not an object": lambda file: file.update(data=[1]),
    "from the future": lambda file: file.update(version=99),
    "no version": lambda file: file.pop("version"),
    "lights": lambda file: file["data"].update(lights=None),
    "record": lambda file: file["data"]["lights"].update(lamp="?"),
    "brightness": lambda file: file["data"]["lights"]["lamp"].update(brightness=900),
    "colour": lambda file: file["data"]["lights"]["lamp"]["color"].update(values=[1]),
    "no colour": lambda file: file["data"]["lights"]["lamp"]["color"].update(values=[]),
    "mode": lambda file: file["data"]["lights"]["lamp"]["color"].update(mode="x"),
    "effect": lambda file: file["data"]["lights"]["lamp"].update(effect="gone"),
    "chip": lambda file: file["data"]["chips"]["chip60"].update(iref="high"),
}


@pytest.mark.parametrize("damage", DAMAGE)
async def test_damage_never_stops_set_up(rig, hass_storage, damage):
    await rig.start(chip(), rgb())
    await rig.on("light.lamp", rgb_color=(255, 0, 0))
    await rig.unload()
    DAMAGE[damage](hass_storage[FILE])
    await rig.load()
    assert rig.outputs[:3] == [1, 0, 0]
    assert rig.attribute("light.lamp", "rgb_color") == (255, 0, 0)


@pytest.mark.parametrize("name", ["i2c", "spi"])
async def test_format_1_opens_whole(rig, hass_storage, name):
    """These files are what a release stored. They are never edited."""
    frozen = json.loads((FIXTURES / f"format_1_{name}.json").read_text())
    stored = frozen["entry"]
    hass_storage[frozen["state"]["key"]] = frozen["state"]
    if name == "spi":
        hardware = Board(rig.host, 2, lat_on_gpio=True, blank_wired=True).chain
    else:
        hardware = rig
        rig.wire(*stored["subentries"])
    keys = [
        "domain",
        "entry_id",
        "version",
        "minor_version",
        "title",
        "unique_id",
        "data",
        "options",
    ]
    await rig.add(
        MockConfigEntry(
            subentries_data=stored["subentries"], **{k: stored[k] for k in keys}
        )
    )
    assert hardware.outputs == frozen["outputs"]
    assert rig.unique_ids().items() >= frozen["unique_ids"].items()
    for entity_id, (state, attributes) in frozen["states"].items():
        assert rig.state(entity_id) == state
        assert (
            json.loads(json.dumps({a: rig.attribute(entity_id, a) for a in attributes}))
            == attributes
        )
