"""Restarts, reloads and removal."""

import pytest

from homeassistant.const import EVENT_HOMEASSISTANT_STOP
from homeassistant.exceptions import HomeAssistantError

from ..common import MASTER, MASTER_LEVEL, chip, cie, group, lamp, out, rgb, wires

FILE = "tlc59xxx.bus"


def light_states(rig):
    return {
        s.entity_id: (s.state, s.attributes) for s in rig.hass.states.async_all("light")
    }


@pytest.mark.parametrize("master", [255, 90])
@pytest.mark.parametrize("fine", [False, True])
async def test_reload_writes_nothing(rig, master, fine):
    inverse = lamp("Inverse", "dimmer", white=wires(8), inverted=True)
    await rig.start(chip(fine_dimming=fine), rgb(), inverse)
    await rig.on("light.lamp", rgb_color=(10, 200, 33), brightness=77)
    await rig.scene(
        {out(4): 2, out(5): 255, out(6): 254, "light.inverse": 100, MASTER: master}
    )
    before = light_states(rig)
    rig.adapter.transfers.clear()
    await rig.reload()
    assert not rig.adapter.writes
    assert light_states(rig) == before


async def test_reconfigure_changes_only_what_it_is_about(rig):
    await rig.start(chip(), rgb())
    await rig.scene({"light.lamp": 128, out(4): 128})
    other = rig.record(4)
    await rig.change("lamp", curve="linear")
    assert (rig.outputs[0], rig.attribute("light.lamp", "brightness")) == (
        129 / 256,
        128,
    )
    await rig.change("chip60", connected_outputs=[0, 1, 2, 4], fine_dimming=True)
    assert len(other) == 1


@pytest.mark.parametrize("fine", [False, True])
async def test_missed_save(rig, hass_storage, fine):
    await rig.start(chip(fine_dimming=fine))
    await rig.scene({out(0): 200, out(1): 200, MASTER: 100})
    await rig.on(out(3), effect="blink")
    await rig.clock.advance(20)
    await rig.off([out(0), out(3)])
    await rig.scene({out(1): 150, out(2): 255, MASTER: 255 if fine else 180})
    seen = rig.record()
    await rig.crash(hass_storage)
    await rig.load()
    await rig.clock.advance(2)
    assert len(seen) == 1
    assert [rig.attribute(out(n), "brightness") for n in range(4)] == [
        None,
        150,
        255,
        None,
    ]
    assert rig.state(MASTER_LEVEL) == ("255" if fine else "180")


async def test_a_chip_that_other_software_left_running(rig):
    rig.wire(chip())
    rig.bus.write([(0x60, b"\x00\x01")])
    rig.bus.pause(0.001)
    rig.bus.write([(0x60, b"\x82\x80\x80"), (0x60, b"\x92\x40\x00\x1e")])
    seen = rig.record(0, 1, 2, 3)
    await rig.start()
    assert seen == [[0.5, 0.125, 1, 0]]
    assert [rig.state(out(n)) for n in range(4)] == ["on", "on", "on", "off"]
    assert cie(rig.attribute(out(1), "brightness")) == pytest.approx(0.125, abs=0.002)


async def test_a_blinking_chip_with_nothing_saved(rig, hass_storage):
    await rig.start()
    await rig.on(out(0), effect="blink_slow")
    await rig.clock.advance(12)
    await rig.crash(hass_storage)
    del hass_storage[FILE]
    await rig.load()
    assert rig.attribute(out(0), "effect") == "blink_custom"
    assert [o[0] for o in await rig.sample(6, 1.5)] == [1, 0, 1, 0]


@pytest.mark.parametrize("target", [out(0), MASTER])
@pytest.mark.parametrize("clean", [True, False])
async def test_a_sunrise_holds_and_ends_on_time(rig, hass_storage, target, clean):
    await rig.start()
    await rig.on(out(0))
    await rig.on(target, brightness=1)
    await rig.on(target, brightness=255, transition=600)
    await rig.clock.advance(300)
    seen = rig.record(0)
    await (rig.unload() if clean else rig.crash(hass_storage))
    await rig.clock.advance(100)
    await rig.load()
    assert len(seen) == 1
    assert (
        rig.attribute(out(0), "brightness")
        == rig.attribute(MASTER, "brightness")
        == 255
    )

    await rig.clock.advance(198)
    assert rig.outputs[0] < 1
    await rig.clock.advance(2.1)
    assert rig.outputs[0] == 1
    assert seen == sorted(seen)
    assert len(seen) > 200


async def test_a_fade_that_ended_meanwhile(rig):
    await rig.start()
    await rig.on(out(0))
    await rig.off(out(0), transition=30)
    await rig.unload()
    await rig.clock.advance(60)
    assert rig.outputs[0] == 1
    await rig.load()
    assert (rig.outputs[0], rig.state(out(0))) == (0, "off")


@pytest.mark.parametrize("seconds", [0.75, 15.25, 15.75])
async def test_effects_stop_lit_and_resume(rig, seconds):
    await rig.start(chip(), group("Row", wires(1, 2)))
    await rig.on(out(0), effect="blink")
    await rig.on("light.row", effect="chase")
    await rig.clock.advance(seconds)
    rig.hass.bus.async_fire(EVENT_HOMEASSISTANT_STOP)
    await rig.clock.settle()
    assert {tuple(o[:3]) for o in await rig.sample(2, 0.25)} == {(1, 1, 1)}
    with pytest.raises(HomeAssistantError, match="being unloaded"):
        await rig.off(out(0))

    await rig.reload()
    samples = [o[:3] for o in await rig.sample(1, 0.25)]
    assert samples == [[1, 1, 0], [1, 0, 1], [0, 1, 0], [0, 0, 1]]


@pytest.mark.parametrize(
    ("behaviour", "expected"), [("previous", [1, 0]), ("off", [0, 0]), ("on", [1, 1])]
)
async def test_power_on_behaviour(rig, behaviour, expected):
    own = lamp("Own", "dimmer", white=wires(2), power_on="on")
    await rig.start(chip(power_on=behaviour), own)
    await rig.off("all")
    await rig.on(out(0))
    await rig.reload()
    assert rig.outputs[:3] == [1, 0, 0], "a running chip is adopted"

    await rig.unload()
    rig.chip.power_cycle()
    seen = rig.record(0, 1, 2)
    await rig.load()
    assert seen == [[0, 0, 0], [*expected, 1]]
    assert [int(rig.state(out(n)) == "on") for n in range(2)] == expected


async def test_a_lamp_across_a_present_and_a_missing_chip(rig):
    wide = lamp("Wide", "color_temp", cold=wires(0), warm=wires(0, address=0x61))
    await rig.start(chip(), chip(0x61), wide)
    await rig.on("light.wide", color_temp_kelvin=4321, brightness=200)
    seen = rig.record()
    rig.bus.chips[0x61].plugged = False
    await rig.reload()
    await rig.reload()
    assert (rig.state("light.wide"), rig.state(out(1))) == ("unavailable", "off")

    rig.bus.chips[0x61].plugged = True
    await rig.poll()
    assert rig.attribute("light.wide", "color_temp_kelvin") == 4321
    assert len(seen) == 1


async def test_removal_leaves_lamps_dark_and_nothing_stored(rig, hass_storage):
    await rig.start(chip(), chip(0x61))
    await rig.on("all", effect="blink")
    await rig.clock.advance(12)
    await rig.remove("chip61")
    await rig.clock.advance(5)
    assert not any(rig.outputs[16:])

    await rig.hass.config_entries.async_remove("bus")
    await rig.clock.advance(60)
    assert not any(any(outputs) for outputs in await rig.sample(2, 0.25))
    assert FILE not in hass_storage


async def test_removal_of_a_bus_that_is_gone(rig):
    rig.host.unplug_i2c(1)
    await rig.start()
    assert rig.issues == ["bus_gone"]
    await rig.hass.config_entries.async_remove("bus")
    assert rig.issues == []


async def test_a_lamp_that_waits_for_a_chip_stays_dark_at_a_stop(rig):
    wide = lamp("Wide", "dimmer", white=wires(0) + wires(0, address=0x61))
    await rig.start(chip(), chip(0x61), wide)
    await rig.on("light.wide")
    await rig.unload()
    rig.chip.power_cycle()
    rig.bus.chips[0x61].plugged = False
    seen = rig.record(0)
    await rig.load()
    await rig.reload()
    assert seen == [0]


@pytest.mark.parametrize("power_cut", [False, True])
@pytest.mark.parametrize("behaviour", ["previous", "on"])
async def test_a_groups_effect_ends_where_its_lamps_start_afresh(
    rig, behaviour, power_cut
):
    await rig.start(chip(power_on=behaviour), group("Row", wires(0, 1)))
    await rig.on("light.row", effect="chase")
    await rig.unload()
    if power_cut:
        rig.chip.power_cycle()
    await rig.load()
    ended = power_cut and behaviour == "on"
    assert rig.attribute("light.row", "effect") == ("off" if ended else "chase")
    assert sum(rig.outputs[:2]) == (2 if ended else 1)
