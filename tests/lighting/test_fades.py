"""Transitions and flashes."""

import pytest
from pytest_homeassistant_custom_component.common import async_capture_events

from ..common import FRAME, MASTER, chip, cie, group, lamp, out, rgb, wires


async def test_fade_in_is_smooth_and_exact(rig):
    await rig.start(chip(curve="linear"), options={"scan_interval": 3600})
    seen = rig.record(0)
    await rig.on(out(0), transition=2)
    assert rig.outputs[0] == 1 / 256, "light from the first frame"
    assert rig.attribute(out(0), "brightness") == 255

    events = async_capture_events(rig.hass, "state_changed")
    await rig.clock.advance(1)
    assert rig.outputs[0] == pytest.approx(0.5, abs=0.01)
    await rig.clock.advance(1 + FRAME)
    assert seen == sorted(seen)
    assert rig.chip.ldr(0) == 0b01
    assert len(seen) - 2 == pytest.approx(120, abs=1)
    assert not events


async def test_fade_out_stays_lit_to_the_end(rig):
    await rig.start()
    await rig.on(out(0), brightness=200)
    seen = rig.record(0)
    await rig.off(out(0), transition=1)
    assert rig.state(out(0)) == "off"
    await rig.clock.advance(0.99)
    assert rig.outputs[0] > 0
    await rig.clock.advance(0.03)
    assert seen == sorted(seen, reverse=True)
    assert seen[-1] == 0
    await rig.on(out(0))
    assert rig.outputs[0] == seen[0]


async def test_slow_fade_wakes_only_for_a_change(rig):
    await rig.start(options={"scan_interval": 7000})
    await rig.on(out(0), brightness=128, transition=6553)
    await rig.clock.advance(200)  # Home Assistant's own saves
    seen, rig.clock.wakeups = rig.record(0), 0
    await rig.clock.advance(6352)
    assert seen == [step / 256 for step in range(1, 49)]
    assert rig.clock.wakeups == len(seen) - 1


async def test_a_command_takes_over_from_what_shows(rig):
    await rig.start()
    await rig.on(out(0), transition=10)
    await rig.clock.advance(6)
    seen = rig.record(0)
    await rig.on(out(0), brightness=30, transition=1)
    assert rig.outputs[0] == pytest.approx(seen[0], abs=1 / 256)
    await rig.clock.advance(10)
    assert seen[1:] == sorted(seen[1:], reverse=True)
    assert seen[-1] == round(cie(30) * 256) / 256


async def test_fade_out_of_an_effect_starts_from_what_shows(rig):
    await rig.start()
    await rig.on(out(0), effect="breathe")
    await rig.clock.advance(1.5)
    seen = rig.record(0)
    await rig.off(out(0), transition=1)
    await rig.clock.advance(2)
    assert seen == sorted(seen, reverse=True)
    assert seen[0] < 0.2


async def test_colour_fade_moves_each_led_one_way(rig):
    await rig.start(chip(), rgb())
    await rig.on("light.lamp", rgb_color=(255, 60, 0), brightness=60)
    red, blue = rig.record(0), rig.record(2)
    await rig.on("light.lamp", rgb_color=(0, 60, 255), brightness=255, transition=2)
    await rig.clock.advance(2.1)
    assert red == sorted(red, reverse=True)
    assert blue == sorted(blue)
    assert (red[-1], blue[-1]) == (0, 1)
    assert len(blue) > 60


@pytest.mark.parametrize("fine", [False, True])
@pytest.mark.parametrize(("start", "end"), [(255, 40), (40, 255), (200, 60), (3, 200)])
async def test_master_fade_never_steps_grppwm(rig, start, end, fine):
    await rig.start(chip(fine_dimming=fine))
    await rig.scene({out(0): 255, out(1): 150})
    await rig.on(MASTER, brightness=end)
    target = rig.outputs
    await rig.on(MASTER, brightness=start)
    grppwm = rig.adapter.record(lambda: rig.chip.registers[rig.chip.grppwm])
    histories = [rig.record(0), rig.record(1)]

    await rig.on(MASTER, brightness=end, transition=2)
    await rig.clock.advance(2.1)
    assert rig.outputs == target
    assert len(grppwm) <= 2
    for seen in histories:
        assert seen == sorted(seen, reverse=end < start)
        assert len(seen) > 20


async def test_default_transition(rig):
    await rig.start(chip(default_transition=2), group("Pair", wires(0, 1)))
    await rig.on("light.pair")
    await rig.on(out(2), transition=0)
    await rig.clock.advance(1)
    assert rig.outputs[:3] == pytest.approx([cie(128), cie(128), 1], abs=0.01)


@pytest.mark.parametrize(("flash", "pulses"), [("short", 2), ("long", 20)])
@pytest.mark.parametrize("lit", [False, True])
async def test_flash_leaves_the_light_as_it_was(rig, flash, pulses, lit):
    await rig.start(chip(highest_level=50))
    if lit:
        await rig.on(out(0))
    before, seen = rig.hass.states.get(out(0)), rig.record(0)
    await rig.on(out(0), flash=flash)
    await rig.clock.advance(15)
    assert seen == ([0.5, 0] if lit else [0, 0.5]) * pulses + [seen[0]]
    assert rig.hass.states.get(out(0)) == before


async def test_off_with_a_flash_ends_dark(rig):
    await rig.start()
    await rig.on(out(0))
    seen = rig.record(0)
    await rig.off(out(0), flash="short")
    await rig.clock.advance(2)
    assert seen == [1, 0, 1, 0, 1, 0]


@pytest.mark.parametrize("fine", [False, True])
@pytest.mark.parametrize("level", [MASTER, "light.mix"])
@pytest.mark.parametrize("options", [{}, {"inverted": True}, {"lowest_level": 10}])
async def test_a_fade_under_a_level_shows_what_a_steady_lamp_would(
    rig, fine, level, options
):
    lamps = [lamp(f"L{n}", "dimmer", white=wires(n), **options) for n in range(2)]
    mix = group("Mix", ["l0", "l1"], keep_mix=level != MASTER)
    await rig.start(chip(fine_dimming=fine), *lamps, mix)
    await rig.on(["light.l0", "light.l1"])
    await rig.on(level, brightness=160)
    light = 1 - rig.outputs[0] if "inverted" in options else rig.outputs[0]
    assert light == pytest.approx(cie(160), abs=2 / 256)
    await rig.on("light.l0", brightness=5, transition=2.5)
    for brightness in (205, 155, 105, 55):
        await rig.clock.advance(0.5)
        await rig.on("light.l1", brightness=brightness)
        assert rig.outputs[0] == pytest.approx(rig.outputs[1], abs=1 / 256)


async def test_a_dim_lamp_follows_a_deep_fade_of_its_master(rig):
    await rig.start()
    await rig.on(out(0), brightness=40)
    full = rig.outputs[0]
    await rig.on(MASTER, brightness=30, transition=2.25)
    await rig.clock.advance(2)
    assert full * cie(55) / 2 < rig.outputs[0] < full * cie(55) * 2
