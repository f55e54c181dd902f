"""The current limit, as an ammeter sees it after every transfer."""

from contextlib import suppress
import errno
from itertools import pairwise, product
from random import Random
from statistics import fmean

import pytest

from homeassistant.exceptions import HomeAssistantError

from ..common import MASTER, chip, cie, group, lamp, out, rgb, wires
from ..storage.test_restart import light_states
from .bench import FIRST, LIMITING, SECOND, STEP, Ammeter, supply, two_chips

LIMIT = 200
ALL = group("All", wires(*range(16)) + wires(*range(16), address=0x61))
# One for each way in which a frame is split into transfers.
every_adapter = pytest.mark.parametrize(
    "kind", ["bcm2835", "designware", "cp2112", "i801", "piix4"]
)
some_adapters = pytest.mark.parametrize("kind", ["bcm2835", "piix4"])


async def start(rig, *more, options=None, **chip_options):
    chips = two_chips(**chip_options)
    await rig.start(*chips, supply(max_current=LIMIT), *more, options=options)
    return Ammeter(rig)


async def run_led_test(rig, number=0):
    answer = await rig.call("tlc59xxx.test_outputs", out(number), response=True)
    await rig.clock.settle()
    return answer["chips"][0]


async def test_within_the_limit_nothing_is_touched(rig):
    await start(rig)
    await rig.on(FIRST[:10])
    assert rig.outputs == [1] * 10 + [0] * 22
    assert rig.state(LIMITING) == "off"


@pytest.mark.parametrize("fine", [False, True])
async def test_all_are_dimmed_by_one_factor_and_keep_their_states(rig, fine):
    ammeter = await start(rig, rgb(), fine_dimming=fine)
    await rig.on("light.lamp", rgb_color=(255, 160, 90))
    await rig.on(out(3), brightness=150)
    asked, states = rig.outputs[:4], light_states(rig)

    await rig.on(SECOND)
    factor = rig.outputs[16]
    assert rig.outputs[:4] == pytest.approx([a * factor for a in asked], abs=STEP)
    assert ammeter.is_near(LIMIT)
    assert rig.state(LIMITING) == "on"
    assert all(light_states(rig)[e] == states[e] for e in ("light.lamp", out(3)))
    assert rig.attribute(SECOND[0], "brightness") == 255

    await rig.off(SECOND)
    assert (rig.outputs[:4], rig.state(LIMITING)) == (asked, "off")
    assert ammeter.stayed_within(LIMIT)


@pytest.mark.parametrize("limit", [60, 97, 200, 333])
@pytest.mark.parametrize("master", [255, 230])
async def test_most_of_the_limit_is_used(rig, limit, master):
    await rig.start(*two_chips(), supply(max_current=limit))
    ammeter = Ammeter(rig)
    await rig.on(MASTER, brightness=master)
    for spread in (0, 1, 2):
        await rig.scene({e: 255 - spread * n for n, e in enumerate(FIRST + SECOND)})
        assert ammeter.is_near(limit)
    assert ammeter.stayed_within(limit)


async def test_the_share_of_the_limit_in_mixed_scenes(rig, record_property):
    ammeter, random, shares = await start(rig), Random(0), []
    while len(shares) < 100:
        lowest = random.randint(1, 250)
        scene = {e: random.randint(lowest, 255) for e in FIRST + SECOND}
        await rig.scene(scene | {MASTER: random.choice([255, 200, 60])})
        if rig.state(LIMITING) == "on":
            shares.append(ammeter.read() / LIMIT)
    record_property("least", min(shares))
    record_property("mean", fmean(shares))
    assert min(shares) > 0.98
    assert ammeter.stayed_within(LIMIT)


async def test_it_comes_and_goes_with_no_visible_step(rig):
    await start(rig)
    await rig.on(out(0))
    steady = rig.record(0)
    await rig.on(SECOND, transition=4)
    await rig.clock.advance(4.1)
    assert steady == sorted(steady, reverse=True)
    assert (steady[-1], rig.state(LIMITING)) == (150 * STEP, "on")
    await rig.off(SECOND, transition=4)
    await rig.clock.advance(4.1)
    assert (steady[-1], rig.state(LIMITING)) == (1, "off")
    assert max(abs(a - b) for a, b in pairwise(steady)) <= 4 * STEP


@every_adapter
async def test_swaps_and_cross_fades(rig, kind):
    ammeter = await start(rig, options={"group_addresses": True})
    for transition in (0, 0.3):
        for lit in (FIRST, SECOND, FIRST[:8] + SECOND[8:], FIRST[8:], FIRST + SECOND):
            entities = {e: "on" if e in lit else "off" for e in FIRST + SECOND}
            await rig.call("scene.apply", entities=entities, transition=transition)
            await rig.clock.advance(0.4)
            assert [bool(o) for o in rig.outputs] == [e in lit for e in entities]
    assert ammeter.stayed_within(LIMIT)
    assert ammeter.is_near(LIMIT)


@every_adapter
@pytest.mark.parametrize("fine", [False, True])
async def test_under_a_master(rig, kind, fine):
    ammeter = await start(rig, fine_dimming=fine)
    await rig.on(FIRST + SECOND)
    for brightness, transition in ((100, 0), (255, 0), (3, 0.3), (200, 0.3), (90, 0)):
        await rig.on(MASTER, brightness=brightness, transition=transition)
        await rig.clock.advance(0.4)
        assert ammeter.is_near(LIMIT)
        expected = rig.outputs[16] * cie(brightness)
        assert rig.outputs[0] == pytest.approx(expected, abs=1.5 * STEP)
    assert ammeter.stayed_within(LIMIT)


@some_adapters
@pytest.mark.parametrize("effect", ["breathe", "wave", "twinkle", "strobe", "chase"])
async def test_effects(rig, kind, effect):
    ammeter = await start(rig, ALL)
    await rig.on("light.all", effect=effect)
    seen = rig.record()
    await rig.clock.advance(1.5)
    await rig.on("light.all", effect="off")
    assert len(seen) > 5
    assert ammeter.stayed_within(LIMIT)
    assert ammeter.is_near(LIMIT)


@some_adapters
async def test_a_sequence_and_a_held_button(rig, kind):
    ammeter = await start(rig, ALL)
    await rig.call("tlc59xxx.sequence", "light.all", step_delay=0.02, transition=0.2)
    await rig.clock.advance(1)
    assert rig.outputs == [80 * STEP] * 32
    await rig.call("tlc59xxx.start_dimming", "light.all", direction="down", duration=1)
    await rig.clock.advance(1)
    assert rig.state(LIMITING) == "off"
    assert ammeter.stayed_within(LIMIT)


@every_adapter
async def test_the_rest_is_steady_beside_a_blink_that_the_chip_takes_over(rig, kind):
    ammeter = await start(rig)
    await rig.on(SECOND)
    await rig.on(FIRST, effect="blink_slow")
    steady = rig.record(16)
    await rig.clock.advance(12)
    assert rig.chip.blinking
    lit = [sum(outputs) * 20 for outputs in await rig.sample(3, 0.5)]
    assert (min(lit), max(lit), len(steady)) == (LIMIT / 2, LIMIT, 1)
    await rig.on(MASTER, brightness=200)
    await rig.clock.advance(3)
    await rig.on(MASTER, brightness=255)
    await rig.clock.advance(12)
    assert ammeter.stayed_within(LIMIT)


async def test_a_blink_that_has_ended_keeps_no_share(rig):
    await start(rig)
    await rig.on(SECOND[:10])
    await rig.on(FIRST, effect="blink")
    await rig.off(FIRST)
    assert (rig.outputs[16:26], rig.state(LIMITING)) == ([1] * 10, "off")


@every_adapter
async def test_flash_and_identify(rig, kind):
    ammeter = await start(rig)
    await rig.on(SECOND[:10])
    before, seen = rig.outputs, rig.record(0)
    await rig.on(FIRST, flash="short")
    await rig.clock.advance(3)
    await rig.call("button.press", "button.tlc59116_0x60_identify")
    await rig.clock.advance(4)
    assert (max(seen), rig.outputs) == (98 * STEP, before)
    assert ammeter.stayed_within(LIMIT)


@every_adapter
@pytest.mark.parametrize("lit", [[], FIRST[:3], FIRST + SECOND, SECOND[:10]])
async def test_the_led_test_judges_every_output(rig, kind, lit):
    ammeter = await start(rig)
    await rig.on(lit or out(0), brightness=250 if lit else 0)
    before, changed = rig.outputs, rig.hass.states.get(LIMITING).last_changed
    rig.chip.open_leds = {5}
    report = await run_led_test(rig)
    assert (report["failed"], len(report["passed"])) == ([5], 15)
    assert rig.outputs == before
    assert rig.hass.states.get(LIMITING).last_changed == changed
    assert ammeter.stayed_within(LIMIT)


async def test_the_led_test_skips_what_alone_is_too_much(rig):
    big = lamp("Big", "dimmer", white=wires(0), led_current=LIMIT + 1)
    await start(rig, big)
    seen = rig.record(0)
    report = await run_led_test(rig, 1)
    assert report["skipped"] == [{"output": 0, "reason": "current_limit"}]
    assert (len(report["passed"]), seen) == (15, [0])


@some_adapters
async def test_a_chip_that_falls_silent_in_the_led_test(rig, kind):
    ammeter = await start(rig)
    await rig.on(SECOND[:5])

    def unplug():
        rig.chip.plugged &= sum(rig.chip.outputs) < 4

    rig.adapter.observers.append(unplug)
    with pytest.raises(HomeAssistantError, match="0x60"):
        await run_led_test(rig)
    await rig.on(SECOND)
    assert ammeter.stayed_within(LIMIT)
    assert all(rig.outputs[16:])


async def test_it_outranks_the_lowest_level(rig):
    ammeter = await start(rig, lowest_level=50)
    await rig.on(FIRST + SECOND, brightness=1)
    assert rig.outputs == [80 * STEP] * 32
    assert ammeter.stayed_within(LIMIT)


async def test_a_faint_lamp_stays_lit_unless_first_steps_are_too_much(rig):
    await start(rig)
    await rig.scene({out(0): 1} | dict.fromkeys(FIRST[1:] + SECOND, 255))
    assert rig.outputs[0] == STEP
    await rig.change("brick", max_current=2.45)
    assert rig.outputs == [0] + [STEP] * 31


@every_adapter
@pytest.mark.parametrize("noticed", [False, True])
async def test_a_silent_chip_counts_at_what_it_last_showed(rig, kind, noticed):
    ammeter = await start(rig)
    await rig.on(FIRST[:6])
    rig.chip.plugged = False
    if noticed:
        await rig.poll()
    await rig.on(SECOND)
    await rig.poll()
    assert ammeter.is_near(LIMIT)
    await rig.reload()
    assert (rig.outputs[0], rig.outputs[16]) == (1, 64 * STEP)

    rig.chip.plugged = True
    await rig.poll()
    assert rig.outputs[0] == rig.outputs[16] == 116 * STEP
    assert ammeter.stayed_within(LIMIT)


@pytest.mark.slow
@every_adapter
@pytest.mark.parametrize("address", [0x60, 0x61])
async def test_a_chip_that_falls_silent_at_any_point_of_a_swap(rig, kind, address):
    ammeter = await start(rig)
    hardware, left = rig.bus.chips[address], [-1]

    def count_down():
        left[0] -= 1
        hardware.plugged &= left[0] != 0

    rig.adapter.observers.append(count_down)
    swap = dict.fromkeys(FIRST, 30) | dict.fromkeys(SECOND, 255)
    for transfers in (1, 2, 5, 11, 14):
        await rig.scene(dict.fromkeys(FIRST, 255) | dict.fromkeys(SECOND, 30))
        left[0] = transfers
        await rig.scene(swap, transition=0.1)
        await rig.clock.advance(0.2)
        left[0], hardware.plugged = -1, True
        await rig.poll()
        assert ammeter.is_near(LIMIT)
    assert ammeter.stayed_within(LIMIT)


@pytest.mark.slow
@every_adapter
@pytest.mark.parametrize("failures", [1, 8])
async def test_transfers_that_break_off(rig, kind, failures):
    ammeter = await start(rig)
    for intact, landing in product((0, 1, 9), (0, 1)):
        await rig.scene(dict.fromkeys(FIRST, 30) | dict.fromkeys(SECOND, 255))
        rig.adapter.losses = [None] * intact + [landing] * failures
        swap = dict.fromkeys(FIRST, 255) | dict.fromkeys(SECOND, 30)
        with suppress(HomeAssistantError):
            await rig.scene(swap)
        rig.adapter.losses = []
        await rig.poll()
        await rig.scene(swap)
        assert ammeter.is_near(LIMIT)
    assert ammeter.stayed_within(LIMIT)


async def test_a_failed_write_still_counts_after_a_reload(rig):
    ammeter = await start(rig)
    rig.adapter.losses = [1] * 100
    with pytest.raises(HomeAssistantError):
        await rig.on(SECOND[:8])
    rig.adapter.losses, rig.bus.chips[0x61].plugged = [], False
    await rig.on(FIRST)
    before = rig.outputs
    assert before[16:24] == [1] * 8
    await rig.reload()
    assert rig.outputs == before
    assert ammeter.stayed_within(LIMIT)


@some_adapters
async def test_a_chip_that_lights_asleep_is_reset_unnoticed(rig, kind):
    await rig.start(
        chip(0x40, "tlc59108", r_ext=360, max_current=20), supply(max_current=100)
    )
    ammeter = Ammeter(rig, lambda: rig.chip.milliamps(360) * sum(rig.outputs))
    lamps = [out(number, 0x40, "tlc59108") for number in range(8)]
    await rig.on(lamps)
    rig.chip.power_cycle()
    await rig.off(lamps[4:])
    await rig.poll()
    assert rig.outputs == [1] * 4 + [0] * 4
    assert ammeter.stayed_within(100)


async def test_a_supply_that_names_no_chips_feeds_a_new_one(rig):
    first, second = two_chips()
    await rig.start(first, supply(max_current=LIMIT))
    rig.wire(second)
    await rig.add_subentry(second)
    await rig.on(FIRST + SECOND)
    assert rig.outputs == [80 * STEP] * 32


@every_adapter
async def test_recovery_from_a_reset(rig, kind):
    ammeter = await start(rig)
    await rig.on(FIRST + SECOND)
    rig.chip.power_cycle()
    await rig.poll()
    assert rig.outputs == [80 * STEP] * 32
    await rig.call("tlc59xxx.reset_bus", config_entry_id="bus")
    assert rig.outputs == [80 * STEP] * 32
    assert ammeter.stayed_within(LIMIT)


@every_adapter
async def test_reload_restart_and_reconfigure(rig, kind, hass_storage):
    ammeter = await start(rig)
    await rig.on(FIRST + SECOND)
    await rig.on(MASTER, brightness=200)
    await rig.clock.advance(40)
    states = light_states(rig)
    rig.adapter.transfers.clear()
    await rig.reload()
    await rig.crash(hass_storage)
    await rig.load()
    assert not rig.adapter.writes
    assert (light_states(rig), rig.state(LIMITING)) == (states, "on")

    await rig.unload()
    for hardware in rig.bus.chips.values():
        hardware.power_cycle()
    await rig.load()
    assert ammeter.is_near(LIMIT)
    assert ammeter.stayed_within(LIMIT)

    for limit in (100, 300):
        await rig.change("brick", max_current=limit)
        assert ammeter.is_near(limit)
    await rig.change("chip61", led_current=40)
    assert 285 <= ammeter.read() + 20 * sum(rig.outputs[16:]) <= 300
    await rig.remove("brick")
    assert (light_states(rig), rig.outputs[16:]) == (states, [1] * 16)


@pytest.mark.parametrize("clean", [True, False])
@pytest.mark.parametrize("moving", [{"effect": "breathe"}, {"transition": 60}])
async def test_a_restart_amid_changes_keeps_what_was_asked(
    rig, hass_storage, clean, moving
):
    ammeter = await start(rig)
    await rig.on(FIRST)
    await rig.on(SECOND, **moving)
    await rig.clock.advance(31)
    await (rig.unload() if clean else rig.crash(hass_storage))
    await rig.load()
    assert rig.attribute(out(0), "brightness") == 255
    assert rig.attribute(SECOND[0], "brightness") == 255
    assert ammeter.stayed_within(LIMIT)


async def test_a_change_that_was_never_saved_still_counts(rig, hass_storage):
    await start(rig)
    await rig.on(FIRST)
    await rig.on(SECOND, effect="blink")
    await rig.clock.advance(5)
    await rig.on(out(0), brightness=50)
    await rig.off(out(1))
    await rig.crash(hass_storage)
    await rig.load()
    assert rig.attribute(out(0), "brightness") <= 50
    assert rig.state(out(1)) == "off"


async def test_a_preview_is_limited(rig):
    ammeter = await start(rig)
    await rig.on(SECOND)
    stop = rig.entry.runtime_data.async_preview(dict.fromkeys(wires(*range(16)), 1))
    await rig.clock.settle()
    assert rig.outputs == [80 * STEP] * 32
    stop()
    await rig.clock.settle()
    assert rig.outputs == [0] * 16 + [160 * STEP] * 16
    assert ammeter.stayed_within(LIMIT)


@every_adapter
async def test_inverted_outputs_count_as_their_lamps(rig, kind):
    strips = [
        lamp(name, "dimmer", white=wires(n), inverted=True, led_current=1000)
        for n, name in enumerate(("Left", "Right"))
    ]
    await rig.start(
        chip(r_ext=720, connected_outputs=[0, 1]), *strips, supply(max_current=1200)
    )
    ammeter = Ammeter(rig, lambda: 1000 * (2 - sum(rig.outputs[:2])))
    await rig.on("light.left")
    await rig.call("scene.apply", entities={"light.left": "off", "light.right": "on"})
    assert rig.outputs[:2] == [1, 0]
    await rig.on("light.left", transition=0.3)
    await rig.clock.advance(0.4)
    await rig.on(MASTER, brightness=240)
    await rig.reload()
    assert ammeter.is_near(1200)
    assert ammeter.stayed_within(1200)


@some_adapters
async def test_it_follows_the_current_setting(rig, kind):
    await rig.start(chip(r_ext=720), supply(max_current=LIMIT))
    ammeter = Ammeter(rig, lambda: rig.chip.milliamps(720) * sum(rig.outputs))
    await rig.on(FIRST)
    for milliamps, limiting in ((10, "off"), (26, "on"), (15, "on"), (5, "off")):
        await rig.call(
            "number.set_value", "number.tlc59116_0x60_output_current", value=milliamps
        )
        await rig.clock.settle()
        assert rig.state(LIMITING) == limiting
        assert ammeter.is_near(LIMIT) if limiting == "on" else rig.outputs == [1] * 16
    rig.chip.power_cycle()
    await rig.poll()
    assert rig.outputs == [1] * 16
    assert ammeter.stayed_within(LIMIT)


async def test_a_chip_that_falls_silent_as_it_takes_a_higher_current(rig):
    setting = "number.tlc59116_0x60_output_current"
    await rig.start(chip(r_ext=720), two_chips()[1], supply(max_current=LIMIT))
    await rig.call("number.set_value", setting, value=5)
    await rig.on(FIRST + SECOND)

    def read():
        first, second = sum(rig.outputs[:16]), sum(rig.outputs[16:])
        return rig.chip.milliamps(720) * first + 20 * second

    def break_off():
        if rig.chip.plugged and rig.chip.milliamps(720) > 20:
            rig.chip.plugged = False
            raise OSError(errno.EREMOTEIO, "no answer")

    ammeter = Ammeter(rig, read)
    rig.adapter.observers.append(break_off)
    with pytest.raises(HomeAssistantError):
        await rig.call("number.set_value", setting, value=26)
    await rig.poll()
    rig.adapter.observers.remove(break_off)
    rig.chip.plugged = True
    await rig.poll()
    assert ammeter.is_near(LIMIT)
    assert ammeter.stayed_within(LIMIT)


async def test_each_colour_has_its_own_current(rig):
    currents = {"red_current": 300, "green_current": 100}
    await rig.start(chip(led_current=20), rgb(**currents), supply(max_current=210))
    await rig.on("light.lamp", rgb_color=(0, 255, 255))
    assert rig.outputs[:3] == [0, 1, 1]
    await rig.on("light.lamp", rgb_color=(255, 255, 255))
    assert rig.outputs[:3] == [0.5] * 3


async def test_each_supply_has_its_own_limit(rig):
    await rig.start(
        *two_chips(),
        chip(0x62),
        supply(max_current=160, chips=["chip60"]),
        supply("Rail", max_current=80, chips=["chip61"]),
    )
    await rig.on([*FIRST, *SECOND, out(0, 0x62)])
    assert rig.outputs[:33] == [0.5] * 16 + [0.25] * 16 + [1]
    assert not rig.issues


@pytest.mark.parametrize("limit", [{}, {"max_current": LIMIT}])
async def test_an_issue_names_what_lacks_a_current(rig, issue_registry, limit):
    chips = chip(r_ext=720), chip(0x61, "tlc59116f")
    await rig.start(*chips, rgb(inverted=True, red_current=5), supply(**limit))
    (issue,) = issue_registry.issues.values()
    assert issue.translation_placeholders["details"] == "Lamp, TLC59116F 0x61"
    await rig.change("lamp", green_current=5, blue_current=5)
    await rig.change("chip61", led_current=20)
    assert not rig.issues


async def test_a_call_between_two_frames_of_a_slow_fade_that_blinks(rig):
    ammeter = await start(rig, ALL)
    await rig.on("light.all", effect="blink_slow")
    await rig.on(FIRST, brightness=200, transition=30)
    for _ in range(100):
        await rig.clock.advance(0.007)
        await rig.on(SECOND[0])
    assert ammeter.stayed_within(LIMIT)


@pytest.mark.parametrize(("given", "drawn"), [(20, 52), (100, 100)])
async def test_an_led_current_never_counts_for_less_than_r_ext_sets(rig, given, drawn):
    await rig.start(chip(r_ext=360, led_current=given), supply(max_current=400))
    await rig.on(FIRST)
    assert drawn * sum(rig.outputs) == pytest.approx(395, abs=10)
