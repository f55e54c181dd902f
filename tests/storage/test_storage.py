"""The state file."""

import json
from pathlib import Path

import pytest
from pytest_homeassistant_custom_component.common import MockConfigEntry

from ..common import chip, cie, duty, group, out, rgb, wires
from ..host.spi import Board

FILE = "tlc59xxx.bus"
FIXTURES = Path(__file__).parents[1] / "fixtures"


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


def read_fixture(name):
    """Return what a release stored. These files are never edited."""
    return json.loads((FIXTURES / f"{name}.json").read_text())


async def open_whole(rig, storage, frozen):
    stored = frozen["entry"]
    storage[frozen["state"]["key"]] = frozen["state"]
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
    assert rig.unique_ids().items() >= frozen["unique_ids"].items()
    for entity_id, (state, attributes) in frozen["states"].items():
        assert rig.state(entity_id) == state
        found = {name: rig.attribute(entity_id, name) for name in attributes}
        if offered := attributes.get("effect_list"):  # later releases add effects
            found["effect_list"] = [e for e in found["effect_list"] if e in offered]
        assert json.loads(json.dumps(found)) == attributes


@pytest.mark.parametrize("name", ["i2c", "spi"])
async def test_format_1_opens_whole(rig, hass_storage, name):
    frozen = read_fixture(f"format_1_{name}")
    if name == "spi":
        hardware = Board(rig.host, 2, lat_on_gpio=True, blank_wired=True).chain
    else:
        hardware = rig
        rig.wire(*frozen["entry"]["subentries"])
    await open_whole(rig, hass_storage, frozen)
    assert hardware.outputs == frozen["outputs"]


@pytest.mark.parametrize("version", [1, 2])
@pytest.mark.parametrize("power_cut", [False, True])
async def test_an_upgrade_changes_no_output(rig, hass_storage, version, power_cut):
    """The home has dimmed masters, a blink, and a sunrise that is half done."""
    frozen = read_fixture(f"format_{version}_running")
    rig.clock.set_wall_clock(frozen["time"] - rig.clock.wall_time())
    rig.wire(*frozen["entry"]["subentries"])
    for address, registers in () if power_cut else frozen["registers"].items():
        rig.bus.chips[int(address, 16)].registers[:] = bytes.fromhex(registers)
    seen = rig.record()
    await open_whole(rig, hass_storage, frozen)
    assert rig.outputs == frozen["outputs"]
    assert power_cut or len(seen) == 1

    sunrise = rig.record(18)
    await rig.clock.advance(301)
    assert sunrise == sorted(sunrise)
    assert round(sunrise[-1] * 256) == pytest.approx(duty(255, 200), abs=1)


async def test_an_upgrade_keeps_states_that_were_rendered_otherwise(rig, hass_storage):
    """One master fades, one is at 254, and one took a lamp below its lowest level."""
    frozen = read_fixture("format_1_dimmed")
    rig.clock.set_wall_clock(frozen["time"] - rig.clock.wall_time())
    rig.wire(*frozen["entry"]["subentries"])
    for address, registers in frozen["registers"].items():
        rig.bus.chips[int(address, 16)].registers[:] = bytes.fromhex(registers)
    await open_whole(rig, hass_storage, frozen)
    assert rig.duties[0] == 26
    assert rig.outputs[1:] == pytest.approx(frozen["outputs"][1:], abs=1 / 256)

    await rig.clock.advance(401)
    assert rig.duties[16:18] == [pytest.approx(duty(254, 115), abs=1), 0]


def as_format_1(file):
    """Rewrite a file without colours as the release would have written it."""
    data = file["data"]
    for record in data["lights"].values():
        for name in ("color_fade", "mix", "dimmed_up"):
            del record[name]
        if fade := record["fade"]:
            record["fade"] = {
                "brightness": fade["origin"],
                "levels": [cie(fade["origin"])],
                "begins": data["saved_at"] + fade["begins"],
                "ends": data["saved_at"] + fade["ends"],
            }
    file.update(version=1, data={k: data[k] for k in ("boot_id", "lights", "chips")})


async def test_an_upgrade_goes_on_with_a_sequence(rig, hass_storage):
    await rig.start(chip(), group("Row", wires(0, 1)))
    await rig.on("light.row")
    await rig.on(out(2), transition=600)
    await rig.call("tlc59xxx.sequence", "light.row", state=False, step_delay=10)
    await rig.unload()
    as_format_1(hass_storage[FILE])
    await rig.load()
    assert [o[:2] for o in await rig.sample(20, 10)] == [[0, 1], [0, 0]]


async def test_an_upgrade_goes_on_with_a_chains_fade_out(rig, hass_storage):
    board = Board(rig.host, 1, blank_wired=True)
    wiring = {"blank_pwm": "0:0"}
    await rig.configure("spi", {"bus": "0.0", "chain_length": 1, "wiring": wiring})
    await rig.on("light.tlc59281_1_out0")
    await rig.off("light.spi_chain_0_0_master", transition=4)
    await rig.unload()
    as_format_1(hass_storage[f"tlc59xxx.{rig.entry.entry_id}"])
    await rig.load()
    await rig.clock.advance(2)
    assert board.chain.outputs[0] == pytest.approx(cie(128), abs=0.01)
    await rig.clock.advance(2.1)
    assert board.chain.outputs[0] == 0
