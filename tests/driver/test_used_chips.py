"""Chips that another program has used, and chips that misbehave."""

from contextlib import suppress

from hypothesis import example, given, settings, strategies as st
import pytest

from ..host.i2c import Latch, Pca9685, Stranger
from .bench import Bench
from custom_components.tlc59xxx.driver.current import irefs_up_to
from custom_components.tlc59xxx.driver.errors import ChipError
from custom_components.tlc59xxx.driver.interface import Shown
from custom_components.tlc59xxx.driver.models import EIGHT, I2C_FAMILIES, SIXTEEN

UP_TO_20_MA = irefs_up_to(20, 360)
ONE_FULL = Shown([1] + [0] * 7)


def run_program(bench, hardware, mode1, registers):
    """Leave a chip with these registers from MODE2 on."""
    hardware.write(hardware.address, b"\0\0")
    bench.bus.pause(0.001)
    for data in (b"\x81" + registers, bytes([0, mode1])):
        hardware.write(hardware.address, data)
        hardware.stop()
    hardware.breaches.clear()


@pytest.mark.parametrize("kind", ["bcm2835", "piix4"])
@pytest.mark.parametrize("model", I2C_FAMILIES)
@settings(derandomize=True, max_examples=25, deadline=None)
@example(0x01, bytes(27))
@given(st.integers(0, 0x1F), st.binary(min_size=27, max_size=27))
def test_any_past(kind, model, mode1, registers):
    family = I2C_FAMILIES[model]
    address = family.addresses[1]
    bench = Bench(kind, model, [address])
    (hardware,) = bench.chips
    run_program(bench, hardware, mode1, registers[: family.iref - 1])
    shown = hardware.outputs
    bench.driver.probe(family, address)
    assert hardware.outputs == shown
    assert not bench.adapter.writes or address * 2 in hardware.registers[-5:-1]

    frame = Shown([1, 0.5] + [0] * (family.outputs - 2))
    bench.poll(frame)
    assert (hardware.outputs, hardware.registers[:2]) == (frame.levels, bytes(2))
    assert not bench.poll(frame)[address].drifted


@pytest.mark.parametrize("kind", ["bcm2835", "piix4"])
@pytest.mark.parametrize(("family", "address"), [(EIGHT, 0x40), (SIXTEEN, 0x60)])
def test_other_devices_are_refused_and_get_no_data(kind, family, address):
    bench = Bench(kind, "tlc59116", [])
    for stranger in (
        *(Stranger(address, filler) for filler in range(256)),
        *(Pca9685(address, mode1) for mode1 in (0x00, 0x11, 0x21, 0x80, 0xA1)),
        Latch(address),
    ):
        bench.bus.strangers[:] = [stranger]
        with pytest.raises(ChipError, match="wrong_device"):
            bench.driver.probe(family, address)
        assert {len(data) for data in stranger.written} == {1}


@pytest.mark.parametrize("model", ["tlc59108", "tlc59116f"])
def test_an_all_call_of_zero_is_the_first_chips_address(model):
    family = I2C_FAMILIES[model]
    bench = Bench("bcm2835", model, family.addresses[:3])
    for number, hardware in enumerate(bench.chips):
        registers = bytearray(family.iref)
        registers[family.grppwm], registers[family.ledout] = 0xFF, 1 << 2 * number
        run_program(bench, hardware, 0x01, registers[1:])
    before = [hardware.outputs for hardware in bench.chips]
    assert [check.shown.levels for check in bench.poll().values()] == before
    assert not any(any(hardware.outputs) for hardware in bench.chips)


@pytest.mark.parametrize("kind", ["bcm2835", "piix4"])
@pytest.mark.parametrize("model", I2C_FAMILIES)
def test_waking_does_not_light_what_a_program_left(kind, model):
    family = I2C_FAMILIES[model]
    bench = Bench(kind, model, family.addresses[:1])
    (hardware,) = bench.chips
    run_program(bench, hardware, 0x10, b"\0" + b"\x55" * (family.subadr - 2))
    seen = bench.adapter.record(lambda: any(hardware.outputs))
    bench.poll()
    if (model, kind) == ("tlc59108f", "piix4"):
        assert seen == [False, True, False], "it takes no LEDOUT until it is awake"
    else:
        assert seen == ([True, False] if model == "tlc59108" else [False])
    assert not hardware.breaches


def test_flags_that_a_program_never_armed():
    bench = Bench("bcm2835", "tlc59108", [0x40])
    (hardware,) = bench.chips
    run_program(bench, hardware, 0, b"")
    hardware.open_leds = {0}
    bench.poll(ONE_FULL)
    assert bench.driver.judge(0x40).failed == {0}


@pytest.mark.parametrize("iref", [None, 0xFF, 0xC0, 0x80, 0x3F, 0x00])
def test_an_iref_that_reads_wrong(iref):
    bench = Bench("bcm2835", "tlc59108", [0x40])
    (hardware,) = bench.chips
    hardware.misreads[hardware.iref] = (0xE0, 0x80)
    bench.poll()
    saved = {} if iref is None else {0x40: iref}
    right = saved.get(0x40, 0xFF)
    bench.driver.set_iref(0x40, right)
    for upset in (lambda: bench.restart(saved), hardware.power_cycle):
        upset()
        assert bench.poll()[0x40].iref == hardware.registers[hardware.iref] == right
        bench.adapter.transfers.clear()
        assert not bench.poll()[0x40].drifted
        assert not bench.adapter.writes


def test_a_moved_chip_takes_the_saved_current():
    bench = Bench("bcm2835", "tlc59116", [0x60, 0x61])
    bench.poll()
    bench.restart({0x60: 0x0C, 0x61: 0x0C}, moved=[0x60])
    bench.poll()
    assert [hardware.registers[0x1C] for hardware in bench.chips] == [0x0C, 0xFF]


@pytest.mark.parametrize("register", range(0x13))
def test_no_register_is_mended_for_ever(register):
    bench = Bench("bcm2835", "tlc59108", [0x40])
    (hardware,) = bench.chips
    frame = Shown([0.5] * 8)
    bench.poll(frame)
    hardware.misreads[register] = (0x02, ~hardware.registers[register] & 0x02)
    bench.poll(frame)
    bench.adapter.transfers.clear()
    assert not bench.poll(frame)[0x40].drifted
    assert not bench.adapter.writes

    for _ in range(4):
        hardware.registers[3] = 0x10
        bench.poll(frame)
        assert hardware.outputs == frame.levels, "a real change is always mended"


@pytest.mark.parametrize("kind", ["bcm2835", "piix4"])
@pytest.mark.parametrize(
    "act",
    [
        lambda driver: driver.show({0x40: ONE_FULL}),
        lambda driver: driver.show_in_order({0x40: ONE_FULL}),
        lambda driver: driver.exercise(0x40, {0}),
    ],
)
def test_an_unnoticed_reset_never_lights_at_the_highest_current(kind, act):
    bench = Bench(kind, "tlc59108", [0x40], irefs=UP_TO_20_MA)
    (hardware,) = bench.chips
    bench.poll()
    hardware.power_cycle()
    flowing = bench.adapter.record(
        lambda: hardware.milliamps(360) * max(hardware.outputs)
    )
    act(bench.driver)
    assert 18 < max(flowing) <= 20
    assert [bench.poll()[0x40].powered_up for _ in range(2)] == [True, False]


@pytest.mark.parametrize("kind", ["bcm2835", "piix4"])
def test_all_call_never_lights_a_reset_chip_at_the_highest_current(kind):
    bench = Bench(kind, "tlc59108", [0x40, 0x41, 0x42], irefs=UP_TO_20_MA, teams=[])
    bench.poll()
    bench.driver.show({0x42: ONE_FULL})
    bench.chips[2].power_cycle()
    bench.driver.show({0x40: ONE_FULL, 0x41: ONE_FULL})
    assert [hardware.outputs[0] for hardware in bench.chips] == [1, 1, 0]


@pytest.mark.parametrize("kind", ["bcm2835", "piix4"])
@pytest.mark.parametrize("others_dark", [False, True])
@pytest.mark.parametrize("landed", [0, 1])
def test_exercise_puts_the_chip_back_after_any_error(kind, others_dark, landed):
    bench = Bench(kind, "tlc59116", [0x60], inverted={15})
    frame = Shown([0.5] * 4 + [0] * 12)
    bench.poll(frame)
    before = bench.chips[0].outputs
    bench.adapter.transfers.clear()
    seen = bench.adapter.record(lambda: bench.chips[0].outputs)
    verdict = bench.driver.exercise(0x60, {8, 9}, others_dark=others_dark)
    assert verdict.passed == {8, 9}
    assert all(outputs[15] == 1 for outputs in seen)
    assert any(outputs[0] and outputs[8] for outputs in seen) != others_dark

    for good in range(len(bench.adapter.transfers)):
        bench.adapter.losses = [None] * good + [landed] * 3
        with suppress(ChipError):
            bench.driver.exercise(0x60, {8, 9}, others_dark=others_dark)
        assert bench.chips[0].outputs == before, good
        bench.adapter.losses.clear()
        bench.poll(frame)
