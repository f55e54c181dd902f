"""A crash under an active limit, before the last change was saved."""

import pytest

from ..common import MASTER, chip, duty, group, out, wires
from .bench import FIRST, SECOND, Ammeter, supply, two_chips


@pytest.mark.parametrize(
    "change", [[135, 255, 255, 255], [135, 200, 200, 200], [255, 255, 255, 1]]
)
async def test_the_outputs_stay_as_they_are(rig, hass_storage, change):
    await rig.start(chip(led_current=20), supply(max_current=30))
    await rig.on(out(0))
    await rig.clock.advance(60)
    await rig.scene({out(number): level for number, level in enumerate(change)})
    lit = rig.duties
    await rig.crash(hass_storage)
    await rig.load()
    assert rig.duties == lit
    assert [rig.state(out(number)) for number in range(5)] == ["on"] * 4 + ["off"]
    reported = [duty(rig.attribute(out(number), "brightness")) for number in range(4)]
    assert reported == pytest.approx(lit[:4], abs=1)


async def crash_without_second_chip(rig, hass_storage, fate):
    await rig.crash(hass_storage)
    if fate == "reset":
        rig.bus.chips[0x61].power_cycle()
    else:
        rig.bus.chips[0x61].plugged = False
    await rig.load()


@pytest.mark.parametrize("change", ["off", "current"])
async def test_the_limit_holds_beside_a_chip_that_was_reset(rig, hass_storage, change):
    await rig.start(
        *[chip(a, r_ext=930) for a in (0x60, 0x61)], supply(max_current=200)
    )
    await rig.on(FIRST + SECOND)
    await rig.clock.advance(60)
    if change == "off":
        await rig.off(FIRST[8:])
    else:
        current = "number.tlc59116_0x60_output_current"
        await rig.call("number.set_value", current, value=8)
    await crash_without_second_chip(rig, hass_storage, "reset")
    assert rig.state(out(0)) == rig.state(SECOND[0]) == "on"
    assert rig.state(out(8)) == ("off" if change == "off" else "on")
    chips = rig.bus.chips.values()
    assert 190 < sum(sum(c.outputs) * c.milliamps(930) for c in chips) <= 200


async def test_nothing_rises_beside_a_silent_chip_that_had_risen(rig, hass_storage):
    await rig.start(*two_chips(), supply(max_current=200))
    await rig.on(FIRST + SECOND)
    await rig.clock.advance(60)
    await rig.off(FIRST[8:])
    lit, ammeter = rig.duties, Ammeter(rig)
    await crash_without_second_chip(rig, hass_storage, "silent")
    assert rig.duties == lit
    assert ammeter.stayed_within(200)


@pytest.mark.parametrize("fate", ["reset", "silent"])
async def test_dimming_is_not_taken_for_the_limit(rig, hass_storage, fate):
    await rig.start(*two_chips(), supply(max_current=200))
    await rig.on(FIRST + SECOND)
    await rig.clock.advance(60)
    await rig.on(FIRST, brightness=100)
    await rig.on(SECOND, brightness=100)
    await crash_without_second_chip(rig, hass_storage, fate)
    assert rig.attribute(out(0), "brightness") == pytest.approx(100, abs=1)


@pytest.mark.parametrize("fine", [False, True])
@pytest.mark.parametrize("level", ["light.mix", MASTER])
async def test_a_dimmer_that_was_raised_changes_no_output(
    rig, hass_storage, level, fine
):
    mix = group("Mix", wires(0, 1), keep_mix=True)
    await rig.start(*two_chips(fine_dimming=fine), mix, supply(max_current=45))
    await rig.on(FIRST[:2] + SECOND[:4])
    await rig.on(level, brightness=184)
    await rig.clock.advance(60)
    await rig.on(level, brightness=255)
    lit = rig.duties
    await rig.crash(hass_storage)
    await rig.load()
    assert rig.duties == pytest.approx(lit, abs=1)


async def test_limited_fades_do_not_hide_how_far_another_has_come(rig, hass_storage):
    await rig.start(*two_chips(), supply(max_current=100, chips=["chip60"]))
    await rig.on(SECOND[0])
    await rig.on(FIRST, brightness=200)
    await rig.scene(dict.fromkeys(FIRST, 255) | {SECOND[0]: 50}, transition=50)
    await rig.clock.advance(5)
    await rig.crash(hass_storage)
    await rig.load()
    await rig.clock.advance(50)
    assert rig.duties[16] == duty(50)
    assert rig.attribute(out(0), "brightness") == 255
