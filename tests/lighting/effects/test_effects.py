"""Effects, in software and on the chip's blinker."""

from itertools import pairwise
from statistics import correlation

import pytest
from pytest_homeassistant_custom_component.common import async_capture_events

from homeassistant.exceptions import ServiceValidationError
from homeassistant.util.color import color_hs_to_RGB

from ...common import MASTER, chip, cie, group, out, rgb, wires
from ...supply.bench import CHAIN_MASTER, link, start_chain
from custom_components.tlc59xxx.lighting.color import from_hue

QUIET = {"scan_interval": 3600}


def lit_share(samples, number):
    return sum(bool(outputs[number]) for outputs in samples) / len(samples)


def edges(samples, number):
    lit = [bool(outputs[number]) for outputs in samples]
    return sum(a != b for a, b in zip(lit, lit[1:] + lit[:1], strict=True))


@pytest.mark.parametrize("target", [out(0), MASTER])
@pytest.mark.parametrize(
    ("effect", "period"), [("blink", 1), ("blink_slow", 3), ("blink_fast", 0.25)]
)
async def test_blink_starts_at_once_and_moves_to_the_chip(rig, target, effect, period):
    await rig.start(options=QUIET)
    await rig.on(out(0), brightness=128)
    level = rig.outputs[0]
    await rig.on(target, effect=effect)
    early = await rig.sample(9, period / 2)
    assert [outputs[0] for outputs in early] == [level, 0] * round(9 / period)

    await rig.clock.advance(3)
    rig.adapter.transfers.clear()
    late = await rig.sample(period * 4, period / 8)
    assert (lit_share(late, 0), edges(late, 0)) == (0.5, 8)
    assert not rig.adapter.transfers
    assert rig.attribute(target, "effect") == effect

    await rig.on(target, effect="off")
    assert {outputs[0] for outputs in await rig.sample(3, 0.1)} == {level}
    assert not rig.chip.blinking


async def test_second_pattern_steady_output_and_master_all_work(rig):
    await rig.start()
    await rig.on(out(0), effect="blink")
    await rig.on(out(1), effect="blink_fast")
    await rig.on(out(2), brightness=128)
    await rig.clock.advance(12)
    assert (rig.chip.ldr(0), rig.chip.blinking) == (0b11, True)

    for master in (255, 128, 255):
        steady = rig.record(2)
        await rig.on(MASTER, brightness=master)
        samples = await rig.sample(14, 1 / 16)
        assert edges(samples[:64], 0) == 8
        assert edges(samples[:64], 1) == 32
        assert max(o[0] for o in samples) == pytest.approx(cie(master), abs=1 / 256)
        assert steady[-1] == pytest.approx(cie(128) * cie(master), abs=1 / 256)
        assert min(steady) > 0.03
        assert rig.chip.blinking == (master == 255)


async def test_the_blinker_passes_to_the_next_pattern(rig):
    await rig.start(options=QUIET)
    await rig.on(out(0), effect="blink_slow")
    await rig.on(out(1), effect="blink_fast")
    await rig.clock.advance(12)
    await rig.off(out(0))
    assert edges(await rig.sample(10, 1 / 8), 1) == 80, "no stall shows"
    await rig.clock.advance(2)
    assert rig.chip.ldr(1) == 0b11


async def test_a_latecomer_starts_lit(rig):
    await rig.start()
    await rig.call("tlc59xxx.blink", out(0), period=10, duty=5)
    await rig.clock.advance(15)
    await rig.call("tlc59xxx.blink", out(1), period=10, duty=5)
    assert rig.outputs[:2] == [0, 1]


async def test_flash_and_reset_during_a_hardware_blink(rig):
    await rig.start()
    await rig.on(out(0), effect="blink_slow")
    await rig.clock.advance(12)
    await rig.on(out(0), flash="short")
    assert [o[0] for o in await rig.sample(1, 0.25)] == [0, 1, 0, 1]
    await rig.clock.advance(0.1)
    assert rig.chip.ldr(0) == 0b11

    rig.chip.power_cycle()
    await rig.poll()
    assert edges(await rig.sample(3, 0.25), 0) == 2, "the new stall does not show"


async def test_what_spans_chips_blinks_in_software(rig):
    both = group("Both", wires(0) + wires(0, address=0x61))
    await rig.start(chip(), chip(0x61), both)
    await rig.on("light.both", effect="blink")
    await rig.clock.advance(30)
    samples = await rig.sample(2, 0.25)
    assert [o[0] for o in samples] == [o[16] for o in samples] == [1, 1, 0, 0] * 2
    assert not rig.chip.blinking


@pytest.mark.parametrize(("period", "grpfreq"), [(1 / 24, 0), (2, 47), (10.67, 255)])
async def test_blink_action(rig, period, grpfreq):
    await rig.start()
    await rig.call("tlc59xxx.blink", out(0), period=period, duty=25)
    assert rig.attribute(out(0), "effect") == "blink_custom"
    await rig.off(out(0))
    await rig.on(out(0))
    assert rig.attribute(out(0), "effect") == "off"

    await rig.reload()
    await rig.on(out(0), effect="blink_custom")
    assert rig.chip.registers[rig.chip.grppwm : rig.chip.ledout] == bytes([64, grpfreq])


@pytest.mark.parametrize(
    "data",
    [{"period": 0.01}, {"period": 11}, {"period": "nan"}, {"duty": 0}, {"duty": 100}],
)
async def test_blink_out_of_range(rig, data):
    await rig.start()
    with pytest.raises(ServiceValidationError, match="must be between"):
        await rig.call("tlc59xxx.blink", out(0), **data)
    assert (rig.outputs[0], rig.state(out(0))) == (0, "off")


@pytest.mark.parametrize("effect", ["breathe", "candle", "strobe"])
async def test_effects_respect_brightness_and_colour(rig, effect):
    await rig.start(chip(), rgb(), rgb("Twin", 3))
    both = ["light.lamp", "light.twin"]
    await rig.on(both, brightness=200, rgb_color=(255, 180, 0))
    steady, seen = rig.outputs[:3], rig.record(0, 1, 2, 3, 4, 5)
    await rig.on(both, effect=effect)
    events = async_capture_events(rig.hass, "state_changed")
    await rig.clock.advance(4)
    assert len(seen) > 40
    assert not events
    for red, green, blue, *twin in seen:
        assert twin == [red, green, blue]
        assert red <= steady[0]
        assert (green, blue) == pytest.approx(
            (red * steady[1] / steady[0], 0), abs=1 / 256
        )


@pytest.mark.parametrize("effect", ["colorloop", "random"])
async def test_colour_effects(rig, effect):
    await rig.start(chip(), rgb(highest_level=50))
    await rig.on("light.lamp", effect=effect)
    samples = [o[:3] for o in await rig.sample(30, 1)]
    assert {max(levels) for levels in samples} == {0.5}
    assert {levels.index(0.5) for levels in samples} == {0, 1, 2}
    await rig.on("light.lamp", effect="off")
    assert rig.outputs[:3] == [0.5] * 3


async def test_chase_runs_in_the_groups_order(rig):
    members = wires(2) + wires(0, address=0x61) + wires(1)
    await rig.start(chip(), chip(0x61), group("Row", members))
    await rig.on("light.row", effect="chase")
    assert [o.index(1) for o in await rig.sample(1.5, 0.25)] == [2, 16, 1] * 2
    await rig.off("light.row")
    await rig.on("light.row")
    assert sum(rig.outputs) == 3


async def test_wave_and_twinkle_run_along_members(rig):
    await rig.start(chip(), group("Row", wires(0, 1, 2)))
    await rig.on("light.row", effect="wave")
    crests = [o.index(max(o)) for o in await rig.sample(3, 0.5)]
    assert crests == [0, 1, 1, 2, 2, 0]
    await rig.on("light.row", effect="twinkle")
    samples = await rig.sample(6, 0.25)
    assert {o.index(max(o)) for o in samples} == {0, 1, 2}
    assert all(min(o[:3]) > 0 for o in samples)


async def test_an_effect_goes_on_over_a_fade(rig):
    await rig.start()
    await rig.on(out(0), effect="blink")
    await rig.clock.advance(0.75)
    await rig.on(out(0), brightness=50, effect="blink", transition=2)
    first, dark, second, _ = (o[0] for o in await rig.sample(2.4, 0.6))
    assert 1 > first > second > dark == 0


@pytest.mark.parametrize(("effect", "period"), [("breathe", 4), ("colorloop", 30)])
async def test_an_effect_repeats_at_its_period(rig, effect, period):
    await rig.start(chip(), rgb(), options=QUIET)
    await rig.on("light.lamp", effect=effect)
    samples = await rig.sample(2 * period, period / 4)
    assert samples[0] != samples[1]
    for first, second in zip(samples[:4], samples[4:], strict=True):
        assert second == pytest.approx(first, abs=3 / 256)


@pytest.mark.parametrize("effect", ["candle", "twinkle"])
async def test_a_flicker_wanders_without_jumps(rig, effect):
    await rig.start(chip(curve="linear"), group("Row", wires(0, 1)), options=QUIET)
    await rig.on("light.row", effect=effect)
    assert rig.outputs[0] == 1
    seen = rig.record(0)
    await rig.clock.advance(4)
    assert max(seen) - min(seen) > 0.2
    assert max(abs(a - b) for a, b in pairwise(seen)) < 0.08


async def test_each_light_lists_what_it_can_show(rig):
    white, colored = group("White", wires(4, 5)), group("Colored", ["lamp", *wires(3)])
    await rig.start(chip(), rgb(), white, colored)
    board = await start_chain(rig, dims=True)
    lights = (out(4), "light.lamp", "light.white", "light.colored")
    lights += (link(1, 0), CHAIN_MASTER)
    for effect, offered in {
        "custom": [1, 1, 1, 1, 1, 1],
        "fire": [1, 1, 1, 1, 0, 0],
        "lightning": [1, 1, 1, 1, 0, 0],
        "scan": [0, 0, 1, 1, 0, 1],
        "alternate": [0, 0, 1, 1, 0, 1],
        "chase_reverse": [0, 0, 1, 1, 0, 1],
        "wave_reverse": [0, 0, 1, 1, 0, 0],
        "rainbow": [0, 0, 0, 1, 0, 0],
    }.items():
        assert [effect in rig.attribute(e, "effect_list") for e in lights] == offered

    await rig.on(CHAIN_MASTER, effect="alternate")
    assert board.chain.outputs == [1, 0] * 16
    await rig.on(CHAIN_MASTER, effect="scan")
    await rig.clock.advance(0.75)
    assert [board.chain.outputs[n] for n in (0, 10, 15, 25)] == [0, 1, 1, 0]


@pytest.mark.parametrize("effect", ["chase", "wave", "rainbow"])
async def test_reverse_is_the_mirror_image(rig, effect):
    lamps = [rgb(name, 3 * n) for n, name in enumerate("ABC")]
    await rig.start(chip(), *lamps, group("Row", ["a", "b", "c"]), options=QUIET)
    await rig.on("light.row", effect=effect)
    forward = [o[:9] for o in await rig.sample(1, 0.25)]
    await rig.on("light.row", effect=f"{effect}_reverse")
    mirrored = [o[6:9] + o[3:6] + o[:3] for o in await rig.sample(1, 0.25)]
    assert forward[0] != forward[1]
    for first, second in zip(forward, mirrored, strict=True):
        assert second == pytest.approx(first, abs=0.03)


async def test_a_rainbow_moves_along_and_leaves_white_lamps_alone(rig):
    lamps = [rgb(name, 3 * n) for n, name in enumerate("ABC")]
    await rig.start(chip(), *lamps, group("Row", ["a", "b", "c"]), options=QUIET)
    await rig.on("light.row", effect="rainbow")
    assert rig.outputs[:9] == [1, 0, 0, 0, 1, 0, 0, 0, 1]
    await rig.clock.advance(10 / 3)
    assert rig.outputs[:9] == pytest.approx([0, 0, 1, 1, 0, 0, 0, 1, 0], abs=0.01)
    await rig.on("light.row", rgb_color=(255, 0, 0))
    assert rig.attribute("light.row", "effect") == "off"
    await rig.on([MASTER, out(9)])
    await rig.on(MASTER, effect="rainbow")
    assert {o[9] for o in await rig.sample(1, 0.25)} == {1}


async def test_scan_runs_to_and_fro_with_a_tail(rig):
    await rig.start(chip(), group("Row", wires(*range(7))), options=QUIET)
    await rig.on("light.row", effect="scan")
    spots = []
    for _ in range(12):
        await rig.clock.advance(0.25)
        spots.append(rig.outputs.index(max(rig.outputs)))
        if spots == [1, 2, 3, 4]:
            dark, far, near, spot, ahead = rig.outputs[0], *rig.outputs[2:6]
            assert dark == ahead == 0 < far < near < spot
    assert spots == [1, 2, 3, 4, 5, 6, 5, 4, 3, 2, 1, 0]


@pytest.mark.parametrize("target", ["light.row", [out(0), out(1)]], ids=str)
async def test_fire_gives_each_lamp_its_own_flame(rig, target):
    await rig.start(chip(curve="linear"), group("Row", wires(0, 1)), options=QUIET)
    await rig.on(target, effect="fire", brightness=128)
    first, second = zip(*(o[:2] for o in await rig.sample(5, 0.1)), strict=True)
    assert abs(correlation(first, second)) < 0.5
    for flame in (first, second):
        assert 0.1 < min(flame) < max(flame) - 0.1 < 0.41


@pytest.mark.parametrize("brightness", [40, 255])
async def test_lightning_is_rare_bursts_over_the_own_level(rig, brightness):
    await rig.start(chip(highest_level=50), options=QUIET)
    await rig.on(out(0), brightness=brightness)
    own, seen = rig.outputs[0], rig.record(0)
    await rig.on(out(0), effect="lightning")
    wakeups = rig.clock.wakeups
    await rig.clock.advance(60)
    assert 30 < len(seen) < rig.clock.wakeups - wakeups + 2 < 150
    assert max(seen) == 0.5
    assert (min(seen) == own) == (brightness == 40)
    calm = [outputs[0] == own for outputs in await rig.sample(60, 0.5)]
    assert sum(calm) > 0.85 * len(calm)


@pytest.mark.parametrize("effect", ["colorloop", "rainbow", "twinkle"])
@pytest.mark.parametrize(("brightness", "master"), [(3, 255), (30, 255), (255, 100)])
async def test_an_effect_looks_the_same_in_a_fade(rig, effect, brightness, master):
    """The second run has a fade that hardly moves."""
    trimmed = rgb(highest_level=80, green_trim=60, blue_trim=80)
    row = group("Row", ["lamp", *wires(3)])
    await rig.start(chip(), trimmed, row, options=QUIET)
    runs = []
    for fades in (False, True):
        await rig.on("light.row", brightness=brightness, rgb_color=(255, 90, 40))
        await rig.on(MASTER, brightness=master)
        if fades:
            await rig.on("light.row", brightness=brightness - 1, transition=6000)
        await rig.on("light.row", effect=effect)
        await rig.clock.jump(1.7)
        await rig.clock.settle()
        runs.append(rig.outputs[:4])
        await rig.off("light.row")
    assert any(runs[0])
    for level, trim in zip(runs[0][:3], (1, 0.6, 0.8), strict=True):
        assert level <= 0.8 * trim * cie(brightness) * cie(master) + 2 / 256
    assert runs[0] == pytest.approx(runs[1], abs=1 / 256)


@pytest.mark.parametrize("saturation", [35, 71.3, 100])
def test_the_colour_wheel_is_home_assistants(saturation):
    for degrees in range(-360, 720, 7):
        expected = color_hs_to_RGB(degrees % 360, saturation)
        ours = from_hue(degrees, saturation / 100).values
        assert ours == pytest.approx(expected, abs=1)


async def test_restoring_lamps_ends_their_groups_effect(rig):
    await rig.start(chip(), group("Row", wires(0, 1)))
    await rig.on("light.row")
    await rig.call("scene.create", scene_id="old", snapshot_entities=[out(0), out(1)])
    await rig.on("light.row", effect="blink")
    await rig.call("scene.turn_on", "scene.old")
    assert {tuple(o[:2]) for o in await rig.sample(2, 0.25)} == {(1, 1)}


@pytest.mark.parametrize("action", ["light.turn_on", "tlc59xxx.effect"])
@pytest.mark.parametrize("target", [out(0), "light.row", "light.mix", MASTER])
async def test_effect_off_leaves_its_target_still(rig, action, target):
    mix = group("Mix", wires(0, 1), keep_mix=True)
    await rig.start(chip(), group("Row", wires(0, 1)), mix)
    lights = {out(0): "blink", "light.row": "chase", "light.mix": "breathe"}
    for light, effect in lights.items():
        await rig.on(light, effect=effect)
    await rig.call(action, target, effect="off")
    assert {o[0] for o in await rig.sample(2, 0.25)} == {1}
    assert {rig.attribute(light, "effect") for light in lights} == {"off"}


@pytest.mark.parametrize("effect", ["colorloop", "random", "rainbow"])
async def test_a_dark_colour_stays_dark_as_it_turns(rig, effect):
    await rig.start(chip(), rgb(), group("Row", ["lamp"]))
    await rig.on("light.row", rgb_color=(128, 0, 0))
    peak = max(rig.outputs)
    await rig.on("light.row", effect=effect)
    samples = await rig.sample(6, 1.5)
    assert {max(outputs) for outputs in samples} == {peak}
    assert samples[0] != samples[-1]
