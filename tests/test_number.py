"""The output current."""

import pytest

from homeassistant.exceptions import HomeAssistantError, ServiceValidationError

from .common import chip, out

CURRENT = "number.tlc59116_0x60_output_current"


async def set_current(rig, value):
    await rig.call("number.set_value", CURRENT, value=value)
    return float(rig.state(CURRENT))


@pytest.mark.parametrize(("r_ext", "milliamps"), [(720, 26), (360, 52), (750, 25)])
async def test_datasheet_examples(rig, r_ext, milliamps):
    await rig.start(chip(r_ext=r_ext))
    assert (
        round(rig.chip.milliamps(r_ext))
        == round(float(rig.state(CURRENT)))
        == milliamps
    )
    assert rig.attribute(CURRENT, "unit_of_measurement") == "mA"


async def test_picks_the_highest_safe_gain_and_shows_it(rig):
    await rig.start(chip(r_ext=360))
    reached = {}
    for tenths in range(44, 522):
        request = min(tenths / 10, rig.attribute(CURRENT, "max"))
        shown = await set_current(rig, request)
        reached[request] = actual = rig.chip.milliamps(360)
        assert actual - 1e-9 <= shown < actual + 0.01
        assert await set_current(rig, shown) == shown
        assert rig.chip.milliamps(360) == actual
    gains = set(reached.values())
    assert len(gains) == 32
    for request, actual in reached.items():
        assert actual == max(gain for gain in gains if gain <= request + 1e-9)


async def test_percent_without_a_resistor_survives_a_power_cut(rig):
    await rig.start()
    assert (rig.state(CURRENT), rig.attribute(CURRENT, "unit_of_measurement")) == (
        "100.0",
        "%",
    )
    full = rig.chip.milliamps(1000)
    shown = await set_current(rig, 50)
    await rig.unload()
    rig.chip.power_cycle()
    await rig.load()
    assert 45 < shown == float(rig.state(CURRENT)) <= 50
    assert rig.chip.milliamps(1000) / full * 100 == pytest.approx(shown, abs=0.01)


@pytest.mark.parametrize("kind", ["bcm2835", "i801"])
async def test_nothing_passes_the_ceiling(rig):
    limited = chip(r_ext=360, max_current=20, power_on="on")
    rig.wire(limited)
    flowing = rig.adapter.record(
        lambda: rig.chip.milliamps(360) if any(rig.outputs) else 0
    )
    await rig.start(limited)
    assert 18 < await set_current(rig, 20) <= 20
    with pytest.raises(ServiceValidationError):
        await set_current(rig, 21)

    rig.chip.power_cycle()
    await rig.on(out(0), brightness=9)
    await rig.off(out(5))  # enables its neighbours, on a chip at its highest current
    await rig.poll()
    assert rig.outputs[4] == 1
    assert 18 < max(flowing) <= 20


async def test_a_running_chips_current_is_adopted_within_the_ceiling(rig):
    await rig.start(chip(r_ext=360))
    await rig.unload()
    rig.bus.write([(0x60, b"\x1c\xc0")])
    await rig.load()
    assert rig.state(CURRENT) == "26.25"
    await rig.change("chip60", max_current=10)
    assert rig.chip.milliamps(360) == pytest.approx(8.75)


async def test_a_failed_setting_changes_nothing(rig):
    await rig.start()
    rig.adapter.losses = [None, None, 0, 0, 0]
    with pytest.raises(HomeAssistantError, match="Nothing answers"):
        await set_current(rig, 50)
    await rig.poll()
    assert (rig.state(CURRENT), rig.chip.registers[rig.chip.iref]) == ("100.0", 0xFF)
