"""The PCA9685 as a user meets it, alone and beside the other chips."""

from itertools import pairwise

import pytest

from .common import chip, cie, group, lamp, out, subentry, wires
from .host.i2c import KINDS
from custom_components.tlc59xxx.diagnostics import async_get_config_entry_diagnostics

MASTER = "light.pca9685_0x40_master"
STEP = 1 / 4096


def pca(**options):
    return chip(0x40, "pca9685", **options)


def pin(number):
    return out(number, 0x40, "pca9685")


def pins(*numbers):
    return wires(*numbers, address=0x40)


def counts(rig, number=4):
    return [round(level * 4096) for level in rig.outputs[:number]]


@pytest.mark.parametrize("kind", KINDS)
async def test_on_every_adapter_over_a_restart_and_a_power_cut(rig, kind):
    await rig.start(pca(), chip())
    assert not any(rig.outputs)
    lights = [*map(pin, range(16)), out(0)]
    await rig.scene({light: 15 * (n + 1) for n, light in enumerate(lights)})
    shown = rig.outputs
    assert shown[:17] == pytest.approx([cie(15 * n) for n in range(1, 18)], abs=STEP)

    seen = rig.record()
    rig.adapter.transfers.clear()
    await rig.reload()
    await rig.poll()
    assert (seen, rig.adapter.writes) == ([shown], [])
    assert rig.attribute(pin(2), "brightness") == 45

    rig.chip.power_cycle()
    await rig.on(pin(0), brightness=14)
    await rig.on(pin(0), brightness=15)
    await rig.poll()
    assert (rig.outputs, round(rig.chip.frequency)) == (shown, 872)

    rig.chip.plugged = False
    await rig.poll()
    assert (rig.state(pin(0)), rig.state(out(0))) == ("unavailable", "on")
    rig.chip.plugged = True
    await rig.poll()
    assert (rig.state(pin(0)), rig.outputs) == ("on", shown)


async def test_it_has_only_the_entities_that_it_can_serve(rig):
    await rig.start(pca(connected_outputs=[0, 1]))
    entities = {e for e in rig.unique_ids() if not e.endswith("effect_speed")}
    assert entities == {
        pin(0),
        pin(1),
        MASTER,
        "number.pca9685_0x40_master_level",
        "button.i2c_bus_1_check_hardware",
        "button.pca9685_0x40_identify",
    }
    device = rig.device("chip40")
    assert (device.manufacturer, device.model) == ("NXP", "PCA9685")


async def test_each_brightness_differs_from_the_next(rig):
    await rig.start(pca(connected_outputs=[0]))
    seen = rig.record(0)
    for brightness in range(1, 256):
        await rig.on(pin(0), brightness=brightness)
    assert (len(seen), seen[-1]) == (256, 1)
    assert seen == sorted(seen)
    assert seen[1] < 0.001


@pytest.mark.parametrize("kind", ["bcm2835", "piix4"])
@pytest.mark.parametrize(("start", "end"), [(253, 255), (255, 253), (1, 12)])
async def test_a_slow_fade_takes_every_step(rig, kind, start, end):
    await rig.start(pca(connected_outputs=[0]))
    await rig.on(pin(0), brightness=start)
    seen = rig.record(0)
    await rig.on(pin(0), brightness=end, transition=5)
    await rig.clock.advance(6)
    assert {b - a for a, b in pairwise(seen)} == {STEP if end > start else -STEP}
    assert seen[-1] == pytest.approx(cie(end), abs=STEP / 2)


@pytest.mark.parametrize("dimmer", [MASTER, "light.reef"])
async def test_a_mix_lasts_down_to_one_percent(rig, dimmer):
    await rig.start(pca(), group("Reef", pins(0, 1, 2, 3), keep_mix=True))
    mix = (230, 180, 100, 60)
    await rig.scene({pin(n): brightness for n, brightness in enumerate(mix)})
    await rig.on(dimmer, brightness=23)
    assert cie(23) == pytest.approx(0.01, rel=0.01)
    assert counts(rig) == pytest.approx([cie(b) * cie(23) * 4096 for b in mix], abs=1)
    assert len(set(counts(rig)) - {0}) == 4


async def test_the_master_fades_and_blinks_in_software(rig):
    await rig.start(pca(connected_outputs=[0, 1]))
    await rig.on([pin(0), pin(1)])
    seen = rig.record(0)
    await rig.on(MASTER, brightness=1, transition=2)
    await rig.clock.advance(3)
    assert seen == sorted(seen, reverse=True)
    assert (len(seen) > 100, seen[-1]) == (True, 2 * STEP)

    await rig.on(MASTER, brightness=255, effect="blink")
    await rig.clock.advance(12)
    assert {outputs[1] for outputs in await rig.sample(2, 0.25)} == {0, 1}


async def test_a_lamp_on_both_kinds_of_chip_is_one_frame(rig):
    both = lamp("Lamp", "rgb", red=pins(0), green=wires(0), blue=pins(1) + wires(1))
    await rig.start(pca(), chip(), both)
    seen = rig.record(0, 16, 1, 17)
    await rig.on("light.lamp", brightness=100, rgb_color=[255, 255, 255])
    fine, coarse = round(cie(100) * 4096) / 4096, round(cie(100) * 256) / 256
    assert seen == [[0] * 4, [fine, coarse, coarse, coarse]]


@pytest.mark.parametrize("kind", ["bcm2835", "cp2112", "piix4"])
async def test_a_sequence_over_both_kinds_never_dips(rig, kind):
    row = group("Row", [*pins(0), *wires(0), *pins(15)])
    await rig.start(pca(connected_outputs=[0, 15]), chip(connected_outputs=[0]), row)
    for state, end in (("on", 1), ("off", 0)):
        seen = rig.record(0, 16, 15)
        await rig.call(
            "tlc59xxx.sequence", "light.row", state=state, step_delay=0.2, transition=1
        )
        await rig.clock.advance(2)
        steps = [list(levels) for levels in zip(*seen, strict=True)]
        assert steps == [sorted(levels, reverse=not end) for levels in steps]
        first, second, third = (levels.index(end) for levels in steps)
        assert first < second < third


@pytest.mark.parametrize("kind", ["bcm2835", "i801", "piix4"])
@pytest.mark.parametrize("others", [0, 4])
async def test_a_limit_is_used_to_the_step_and_never_passed(rig, kind, others):
    supply = subentry("supply", "psu", "Supply", {"voltage": 12, "max_current": 777})
    await rig.start(pca(led_current=1000), chip(led_current=100), supply)
    seen = rig.adapter.record(
        lambda: 1000 * sum(rig.outputs[:16]) + 100 * sum(rig.outputs[16:])
    )
    await rig.on([pin(15), *map(out, range(others))])
    assert seen[-1] == pytest.approx(777, abs=0.3 + others * 0.4)
    await rig.call(
        "scene.apply",
        entities={pin(0): "on", pin(15): {"state": "on", "brightness": 1}},
    )
    assert rig.outputs[0] > 0.5 > rig.outputs[15] > 0
    assert max(seen) <= 777


async def test_an_led_from_the_supply_to_the_pin(rig):
    await rig.start(pca(inverted=True, open_drain=True))
    assert (rig.outputs, rig.chip.open_drain) == ([1] * 16, True)
    await rig.on(pin(0), brightness=1)
    await rig.on(pin(1))
    await rig.reload()
    assert counts(rig, 3) == [4094, 0, 4096]
    assert [rig.state(pin(n)) for n in range(3)] == ["on", "on", "off"]


async def test_a_new_frequency_keeps_the_lights(rig):
    await rig.start(pca(power_on="off"))
    await rig.on(pin(0), brightness=100)
    shown = rig.outputs
    await rig.change("chip40", pwm_frequency=200)
    await rig.poll()
    assert (rig.outputs, round(rig.chip.frequency)) == (shown, 197)
    facts = await async_get_config_entry_diagnostics(rig.hass, rig.entry)
    own = facts["chips"]["chip40"]
    assert (own["pwm_frequency"], own["pre_scale_read"]) == (196.9, 30)
    assert (own["read"], own["resets"], own["failed_transfers"]) == (
        own["wanted"],
        0,
        0,
    )


async def test_reset_bus_writes_its_registers_again(rig):
    await rig.start(pca())
    await rig.on(pin(0), brightness=100)
    seen = rig.record()
    rig.adapter.transfers.clear()
    await rig.call("tlc59xxx.reset_bus", config_entry_id="bus")
    await rig.clock.settle()
    assert rig.adapter.writes[-1] == [(0x40, b"\x06" + rig.chip.registers[6:])]
    assert {address for t in rig.adapter.transfers for address, _ in t} == {0x40}
    assert len(seen) == 1


async def test_identify_and_removal(rig):
    await rig.start(pca(), chip())
    seen = rig.record(5)
    await rig.call("button.press", "button.pca9685_0x40_identify")
    await rig.clock.advance(15)
    assert (len(seen) > 4, seen[-1]) == (True, 0)
    await rig.on(pin(5))
    await rig.remove("chip40")
    assert not any(rig.outputs)


@pytest.mark.parametrize("master", [255, 200, 77])
async def test_a_crash_before_a_save_changes_no_output(rig, hass_storage, master):
    await rig.start(pca())
    await rig.on(MASTER, brightness=master)
    await rig.clock.advance(30)
    await rig.scene({pin(n): b for n, b in enumerate((1, 2, 128, 254, 255))})
    await rig.off(pin(5))
    await rig.crash(hass_storage)
    seen = rig.record()
    await rig.load()
    await rig.poll()
    assert len(seen) == 1
    assert [rig.state(pin(n)) for n in range(6)] == ["on"] * 5 + ["off"]


async def test_what_another_program_left_is_taken_to_the_step(rig):
    hardware = rig.bus.add_chip("pca9685", 0x40)
    rig.bus.write([(0x40, b"\xfe\x06"), (0x40, b"\x00\x20")])
    rig.bus.pause(0.001)
    left = [1, 1000, 4085, 4095]
    for number, count in enumerate(left):
        rig.bus.write([(0x40, bytes([8 + 4 * number]) + count.to_bytes(2, "little"))])
    await rig.start(pca())
    await rig.poll()
    assert (counts(rig), hardware.asleep, rig.state(pin(0))) == (left, False, "on")


async def test_the_lowest_and_highest_level_have_12_bits(rig):
    await rig.start(pca(lowest_level=0.1, highest_level=33.3))
    await rig.scene({pin(0): 1, pin(1): 255})
    assert counts(rig, 2) == [6, 1363]


async def test_a_simulated_one(rig):
    await rig.configure("simulated", {"model": "pca9685", "count": 2})
    assert sorted(e for e in rig.unique_ids() if "0x40_simulate" in e) == [
        "button.pca9685_0x40_simulate_power_cut",
        "switch.pca9685_0x40_simulate_loose_wire",
    ]
    await rig.on(pin(0), brightness=1)
    await rig.call("button.press", "button.pca9685_0x40_simulate_power_cut")
    await rig.poll()
    facts = await async_get_config_entry_diagnostics(rig.hass, rig.entry)
    first, _ = facts["chips"].values()
    assert (first["resets"], first["simulated_outputs"][0]) == (1, 2 * STEP)


async def test_a_lamp_on_both_kinds_keeps_its_colour_at_the_dimmest(rig):
    leds = {"red": pins(0), "green": wires(0), "blue": wires(1)}
    await rig.start(pca(), chip(), lamp("Lamp", "rgb", **leds))
    await rig.on("light.lamp", brightness=1, rgb_color=(255, 255, 255))
    assert [rig.outputs[number] for number in (0, 16, 17)] == [1 / 256] * 3
