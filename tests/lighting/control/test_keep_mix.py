"""Groups with a level of their own."""

from itertools import pairwise

import pytest

from homeassistant.exceptions import HomeAssistantError

from ...common import MASTER, chip, cie, duty, group, out, rgb, wires

SPECTRUM = [230, 180, 100, 60, 15, 15]
CHANNELS = [out(n, address) for address in (0x60, 0x61) for n in range(3)]
REEF = "light.reef"


def channels(rig):
    return rig.duties[:3] + rig.duties[16:19]


@pytest.fixture(autouse=True)
async def reef(rig):
    members = wires(0, 1, 2) + wires(0, 1, 2, address=0x61)
    await rig.start(
        chip(),
        chip(0x61),
        rgb(first=4),
        group("Reef", members, keep_mix=True),
        group("Blues", [*wires(0), "lamp"], keep_mix=True),
        group("Plain", wires(0, 1)),
    )
    await rig.scene(dict(zip(CHANNELS, SPECTRUM, strict=True)))


async def test_the_level_multiplies_on_any_chip(rig):
    rig.adapter.transfers.clear()
    await rig.on(REEF, brightness=128)
    assert channels(rig) == [duty(b, 128) for b in SPECTRUM]
    assert [rig.attribute(e, "brightness") for e in CHANNELS] == SPECTRUM
    assert (rig.attribute(REEF, "brightness"), len(rig.adapter.transfers)) == (128, 1)


@pytest.mark.parametrize("power_cut", [False, True])
async def test_the_mix_comes_back_exactly(rig, power_cut):
    before = rig.outputs
    await rig.on(REEF, brightness=1)
    assert channels(rig) == [1] * 6
    await rig.reload()
    await rig.off(REEF)
    await rig.unload()
    for hardware in rig.bus.chips.values() if power_cut else ():
        hardware.power_cycle()
    await rig.load()
    assert not any(rig.outputs)
    await rig.on(REEF)
    assert rig.attribute(REEF, "brightness") == 1
    await rig.on(REEF, brightness=255)
    assert rig.outputs == before


async def test_on_brings_back_the_members_that_were_on(rig):
    await rig.off(out(1))
    await rig.on(REEF, brightness=200)
    await rig.off(REEF)
    await rig.on(REEF)
    assert [level > 0 for level in channels(rig)] == [True, False] + [True] * 4


async def test_levels_multiply(rig):
    await rig.on(REEF, brightness=200)
    await rig.on("light.blues", brightness=180)
    assert rig.duties[:2] == [duty(230, 200, 180), duty(180, 200)]
    await rig.on(MASTER, brightness=128)
    expected = cie(230) * cie(200) * cie(180) * cie(128)
    assert rig.outputs[0] == pytest.approx(expected, rel=0.03)


async def test_a_plain_group_sets_members_under_the_level(rig):
    await rig.on(REEF, brightness=128)
    await rig.on("light.plain", brightness=255)
    assert rig.duties[:3] == [48, 48, duty(100, 128)]


async def test_a_colour_keeps_under_the_level(rig):
    await rig.on("light.lamp", rgb_color=(255, 200, 0))
    red, green, _ = rig.duties[4:7]
    await rig.on("light.blues", brightness=128)
    assert rig.duties[4:7] == pytest.approx(
        [red * cie(128), green * cie(128), 0], abs=1
    )


async def test_a_fade_keeps_the_mix(rig):
    await rig.on(REEF, brightness=100, transition=4)
    samples = await rig.sample(4, 0.5)
    firsts = [levels[0] for levels in samples]
    assert firsts == sorted(set(firsts), reverse=True)
    for levels in samples:
        assert levels[1] == pytest.approx(levels[0] * cie(180) / cie(230), abs=1 / 256)


async def test_a_chip_that_was_away_joins_at_the_level(rig):
    rig.bus.chips[0x61].plugged = False
    await rig.poll()
    await rig.on(REEF, brightness=128)
    rig.bus.chips[0x61].plugged = True
    await rig.poll()
    assert channels(rig) == [duty(b, 128) for b in SPECTRUM]


@pytest.mark.parametrize("off_first", [False, True])
async def test_a_member_that_missed_an_on_comes_with_the_next(rig, off_first):
    await rig.off(CHANNELS[-1])
    await rig.off(REEF)
    rig.bus.chips[0x61].plugged = False
    await rig.poll()
    await rig.on(REEF)
    rig.bus.chips[0x61].plugged = True
    await rig.poll()
    await rig.on(CHANNELS[0])
    assert channels(rig)[3:] == [0, 0, 0]
    if off_first:
        await rig.off(REEF)
    await rig.on(REEF, brightness=128)
    assert channels(rig) == [*(duty(b, 128) for b in SPECTRUM[:-1]), 0]


@pytest.mark.parametrize("level", [REEF, MASTER])
async def test_a_member_that_took_an_off_while_absent_stays_off(rig, level):
    rig.chip.plugged = False
    with pytest.raises(HomeAssistantError):
        await rig.off(CHANNELS[0])
    rig.chip.plugged = True
    await rig.poll()
    await rig.on(level, brightness=128)
    assert rig.duties[:2] == [0, duty(180, 128)]


async def test_without_the_option_the_level_is_gone(rig):
    await rig.on(REEF, brightness=128)
    await rig.change("reef", keep_mix=False)
    assert channels(rig) == [duty(b) for b in SPECTRUM]
    await rig.change("reef", keep_mix=True)
    assert channels(rig) == [duty(b) for b in SPECTRUM]


@pytest.mark.parametrize("rising", [True, False])
async def test_a_sunrise_or_sunset_keeps_the_mix(rig, rising):
    if rising:
        await rig.off(REEF)
    await (rig.on if rising else rig.off)(REEF, transition=4)
    await rig.clock.advance(1)
    await rig.reload()
    await rig.clock.advance(1)
    await rig.call("tlc59xxx.stop_fade", REEF)
    assert channels(rig) == [duty(b, 128) for b in SPECTRUM]
    await rig.on(REEF, brightness=255)
    assert channels(rig) == [duty(b) for b in SPECTRUM]


async def test_a_sunset_ends_dark_and_can_be_turned_round(rig):
    await rig.off(REEF, transition=4)
    await rig.clock.advance(2)
    seen = rig.record(0)
    await rig.on(REEF, transition=4)
    await rig.clock.advance(4.1)
    assert channels(rig) == [duty(b) for b in SPECTRUM]
    assert max(b - a for a, b in pairwise(seen)) <= 2 / 256
    seen = rig.record(0)
    await rig.off(REEF, transition=4)
    await rig.clock.advance(5)
    assert seen == sorted(seen, reverse=True)
    assert not any(rig.outputs)


@pytest.mark.parametrize("target", [out(1), "light.plain"])
async def test_a_member_leaves_a_sunset_without_a_jump(rig, target):
    await rig.off(REEF, transition=4)
    await rig.clock.advance(2)
    seen = rig.record(1, 2)
    await rig.on(target, transition=2)
    await rig.clock.advance(1)
    assert rig.outputs[2] > 0
    await rig.clock.advance(1.1)
    assert rig.duties[1:3] == [duty(180), 0]
    steps = [abs(x - y) for a, b in pairwise(seen) for x, y in zip(a, b, strict=True)]
    assert max(steps) <= 2 / 256


async def test_a_sunset_lights_no_member_that_waits_for_its_turn(rig):
    await rig.off(REEF)
    await rig.call("tlc59xxx.sequence", REEF, step_delay=5)
    await rig.off(REEF, transition=2)
    assert channels(rig) == [duty(230), 0, 0, 0, 0, 0]


async def test_a_sunset_lights_no_member_in_the_dark_phase_of_a_blink(rig):
    await rig.on(out(1), effect="blink")
    await rig.clock.advance(0.7)
    await rig.off(REEF, transition=2)
    assert rig.duties[:2] == [duty(230), 0]


async def test_a_sequence_sets_the_level_and_keeps_the_mix(rig):
    await rig.off(REEF)
    await rig.call("tlc59xxx.sequence", REEF, brightness=128, step_delay=0.1)
    await rig.clock.advance(3)
    assert channels(rig) == [duty(b, 128) for b in SPECTRUM]
    assert rig.attribute(REEF, "brightness") == 128


async def test_a_short_fade_in_keeps_the_mix_from_its_start(rig):
    await rig.off(REEF)
    await rig.on(REEF, transition=1)
    await rig.clock.advance(0.501)
    assert channels(rig) == pytest.approx([duty(b, 128) for b in SPECTRUM], abs=2)


async def test_a_member_that_is_called_with_a_sunset_fades_with_the_others(rig):
    await rig.off([REEF, CHANNELS[0]], transition=10)
    await rig.clock.advance(5)
    assert channels(rig) == pytest.approx([duty(b / 2) for b in SPECTRUM], abs=1)
