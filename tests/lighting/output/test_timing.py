"""Who keeps the time: the bus's thread, or a chip's blinker."""

from itertools import pairwise

import pytest

from ...common import DOMAIN, FRAME, chip, group, i2c_entry, lamp, out, wires
from ...host.i2c import Adapter

FAR = out(0, 0x61)


async def test_a_fade_does_not_wait_for_the_event_loop(rig):
    await rig.start(chip(curve="linear"))
    await rig.on(out(0), transition=1)
    times = [rig.clock.now]
    rig.adapter.observers.append(lambda: times.append(rig.clock.now))
    rig.clock.block_loop(1.1)
    assert rig.outputs[0] == 1
    assert max(b - a for a, b in pairwise(times)) == pytest.approx(FRAME)


async def test_a_stalled_event_loop_is_no_hung_bus(rig):
    await rig.start()
    await rig.on(out(0), effect="breathe")
    rig.clock.block_loop(30)
    await rig.clock.settle()
    assert rig.state(out(0)) == "on"


@pytest.mark.parametrize("target", [[out(0), FAR], "light.row", "light.wide"], ids=str)
async def test_blinks_begun_together_stay_off_the_oscillators(rig, target):
    wide = lamp("Wide", "dimmer", white=wires(1) + wires(1, address=0x61))
    row = group("Row", wires(0) + wires(0, address=0x61))
    await rig.start(chip(), chip(0x61), row, wide)
    await rig.on(target, effect="blink")
    for _ in range(2):
        await rig.clock.advance(30)
        assert not any(hardware.blinking for hardware in rig.bus.chips.values())
        samples = await rig.sample(2, 0.5)
        assert [(sum(o[:16]), sum(o[16:])) for o in samples] == [(1, 1), (0, 0)] * 2
        await rig.reload()


@pytest.mark.parametrize("reloads", [0, 1, 2])
async def test_blinks_on_two_buses_keep_step(rig, reloads):
    await rig.start()
    other = rig.host.plug_i2c(2, Adapter(clock=rig.clock.chip_time), "platform/2.i2c")
    far = other.bus.add_chip("tlc59116", 0x61)
    await rig.add(i2c_entry(chip(0x61), bus="/dev/i2c-2", identity=None))
    await rig.on([out(0), FAR], effect="blink")
    entries = rig.hass.config_entries.async_entries(DOMAIN)[:reloads]
    for rig.entry in entries:
        await rig.unload()
    for rig.entry in entries:
        await rig.clock.advance(0.4)
        await rig.load()
    await rig.clock.advance(30)
    assert (rig.chip.blinking, far.blinking) == (False, False)
    seen = set()
    for _ in range(8):
        await rig.clock.advance(0.13)
        seen.add((rig.outputs[0], far.outputs[0]))
    assert seen == {(0, 0), (1, 1)}


async def test_a_blink_that_is_alone_goes_to_its_chip(rig):
    await rig.start(chip(), chip(0x61))
    await rig.on(out(0), effect="blink")
    await rig.clock.advance(1)
    await rig.on(FAR, effect="blink_slow")
    await rig.clock.advance(12)
    assert [hardware.ldr(0) for hardware in rig.bus.chips.values()] == [3, 3]


@pytest.mark.parametrize(("second", "number"), [(out(1), 1), (FAR, 16)])
@pytest.mark.parametrize(("effect", "period"), [("blink", 1), ("blink_fast", 0.25)])
async def test_blinks_half_a_period_apart_stay_apart(
    rig, second, number, effect, period
):
    await rig.start(chip(), chip(0x61))
    await rig.on(out(0), effect=effect)
    await rig.clock.advance(period / 2)
    await rig.on(second, effect=effect)
    await rig.clock.advance(15)
    samples = await rig.sample(2 * period, period / 2)
    assert [(o[0], o[number]) for o in samples] == [(0, 1), (1, 0)] * 2
    assert not any(hardware.blinking for hardware in rig.bus.chips.values())


async def test_the_last_of_blinks_begun_together_goes_to_its_chip(rig):
    await rig.start(chip(), chip(0x61))
    await rig.on([out(0), FAR], effect="blink")
    await rig.clock.advance(20)
    await rig.off(FAR)
    await rig.clock.advance(12)
    assert (rig.chip.blinking, rig.chip.ldr(0)) == (True, 3)


@pytest.mark.parametrize("effect", ["chase", "blink_fast"])
async def test_the_blinker_takes_no_lamp_under_two_effects(rig, effect):
    await rig.start(chip(), group("Row", wires(0, 1)))
    await rig.on(out(0), effect="blink")
    await rig.on("light.row", effect=effect)
    await rig.clock.advance(20)
    lit = [o[0] for o in await rig.sample(1, 0.125)]
    assert lit == ([1, 1, 0, 0] if effect == "chase" else [1, 0, 1, 0]) + [0] * 4
