"""The PCA9685's driver: bytes, order, and chips that another program has used."""

from contextlib import suppress
from itertools import pairwise

from hypothesis import example, given, settings, strategies as st
import pytest

from ..host.i2c import Ina219, Latch, Stranger
from .bench import Bench, setup
from .test_used_chips import run_program as run_tlc_program
from custom_components.tlc59xxx.driver.errors import ChipError
from custom_components.tlc59xxx.driver.interface import Shown, Verdict
from custom_components.tlc59xxx.driver.models import (
    EIGHT,
    I2C_FAMILIES,
    PCA9685,
    SIXTEEN,
)
from custom_components.tlc59xxx.driver.pca9685_registers import real_frequency

FORMS = ["bcm2835", "designware", "i801", "piix4"]
STEPS = st.sampled_from([0, 1, 255, 256, 4095, 4096]) | st.integers(0, 4096)
LEVELS = st.lists(STEPS.map(lambda step: step / 4096), min_size=16, max_size=16)
RAMP = Shown([(n + 1) * 241 / 4096 for n in range(16)])
random_cases = settings(derandomize=True, max_examples=25, deadline=None)


def run_program(bench, hardware, mode1, registers, pre_scale=0x1E):
    """Leave a chip with these registers from MODE2 on."""
    for data in (b"\0\x30", bytes([0xFE, pre_scale]), b"\0\x20"):
        hardware.write(hardware.address, data)
    bench.bus.pause(0.001)
    for data in (b"\x02" + registers[1:], b"\x01" + registers[:1], bytes([0, mode1])):
        hardware.write(hardware.address, data)
        hardware.stop()
    hardware.breaches.clear()


@pytest.mark.parametrize(
    ("asked", "real"), [(870, 872), (1000, 1017), (200, 197), (24, 24), (1526, 1526)]
)
def test_the_real_frequency(asked, real):
    bench = Bench("bcm2835", "pca9685", [])
    hardware = bench.add("pca9685", 0x40, pwm_frequency=asked)
    bench.poll()
    assert round(real_frequency(asked)) == round(hardware.frequency) == real


@pytest.mark.parametrize(
    ("kind", "chip_cost"),
    [
        ("bcm2835", (1, 64)),
        ("designware", (1, 64)),
        ("i801", (2, 64)),
        ("piix4", (16, 64)),
    ],
)
@pytest.mark.parametrize("show", ["show", "show_in_order"])
def test_the_least_bytes(kind, chip_cost, show):
    bench = Bench(kind, "pca9685", [0x40])
    bench.poll(RAMP)

    def cost(levels):
        bench.adapter.transfers.clear()
        getattr(bench.driver, show)({0x40: Shown(levels)})
        assert bench.chips[0].outputs == levels
        return bench.adapter.cost

    levels = [level + 1 / 32 for level in RAMP.levels]
    assert cost(levels) == chip_cost
    assert cost(levels) == (0, 0)
    for level in (0.5, 0, 1 / 4096):
        levels[7] = level
        assert cost(levels) == (1, 4)


def test_more_chips_than_a_transfer_has_messages():
    bench = Bench("bcm2835", "pca9685", PCA9685.chip_addresses)
    bench.poll()
    bench.adapter.transfers.clear()
    frame = Shown([0.5, *[0] * 14, 0.5])
    bench.driver.show(dict.fromkeys(bench.setups, frame))
    assert [len(transfer) for transfer in bench.adapter.transfers] == [42, 26]
    assert all(hardware.outputs == frame.levels for hardware in bench.chips)


def test_both_kinds_change_in_one_transfer():
    bench = Bench("bcm2835", "tlc59116", [0x60])
    chips = [*bench.chips, bench.add("pca9685", 0x40)]
    bench.poll()
    seen = bench.adapter.record(lambda: [hardware.outputs[0] for hardware in chips])
    bench.driver.show(dict.fromkeys((0x40, 0x60), Shown([0.25] * 16)))
    assert seen == [[0, 0], [0.25, 0.25]]


@pytest.mark.parametrize("kind", FORMS)
@random_cases
@example([[0.0] * 16, [1.0] * 16, [0.5] * 16, [1.0] * 16, [0.0] * 16])
@given(st.lists(LEVELS, min_size=2, max_size=4))
def test_no_output_dips_or_flashes_and_no_sum_overshoots(kind, frames):
    bench = Bench(kind, "pca9685", [0x40], inverted={3, 12})
    (hardware,) = bench.chips
    bench.poll(Shown(frames[0]))
    seen = bench.adapter.record(
        lambda: [1 - o if n in (3, 12) else o for n, o in enumerate(hardware.outputs)]
    )
    for old, new in pairwise(frames):
        del seen[:-1]
        bench.driver.show_in_order({0x40: Shown(new)})
        assert seen[-1] == new
        for levels in seen:
            assert sum(levels) <= max(sum(old), sum(new))
            for level, ends in zip(levels, zip(old, new, strict=True), strict=True):
                assert min(ends) <= level <= max(ends)
    assert not any(hardware.counts(n)[0] % 4096 for n in range(16))
    assert not hardware.breaches


@pytest.mark.parametrize("kind", ["bcm2835", "i801", "piix4"])
@random_cases
@example(0x00, bytes(69), 3)
@example(0x20, bytes(5) + b"\0\x10\0\0" * 16, 6)
@given(st.integers(0, 0x3F), st.binary(min_size=69, max_size=69), st.integers(0, 255))
def test_any_past(kind, mode1, registers, pre_scale):
    bench = Bench(kind, "pca9685", [0x41])
    (hardware,) = bench.chips
    run_program(bench, hardware, mode1, registers, pre_scale)
    shown = hardware.outputs
    for family in (EIGHT, SIXTEEN):
        with pytest.raises(ChipError, match="wrong_device"):
            bench.driver.probe(family, 0x41)
    bench.driver.probe(PCA9685, 0x41)
    assert hardware.outputs == shown
    assert not bench.adapter.writes or 0x82 in hardware.registers[2:6]

    check = bench.poll(RAMP)[0x41]
    assert check.powered_up == bool(mode1 & 0x10)
    assert check.powered_up or check.shown.levels == shown
    assert (hardware.outputs, round(hardware.frequency)) == (RAMP.levels, 872)
    assert not bench.poll(RAMP)[0x41].drifted
    assert not hardware.breaches


@pytest.mark.parametrize("kind", FORMS)
@pytest.mark.parametrize("mode1", [0x10, 0x20])
def test_taking_a_chip_over_lights_nothing(kind, mode1):
    bench = Bench(kind, "pca9685", [0x40])
    (hardware,) = bench.chips
    late_pulses = b"\x00\x0f\x10\x0f" * 16
    run_program(bench, hardware, mode1, b"\x04\xe2\xe4\xe8\xe0" + late_pulses, 6)
    seen = bench.adapter.record(lambda: max(hardware.outputs))
    bench.poll(Shown([0 if hardware.asleep else 16 / 4096] * 16))
    assert max(seen) == seen[0]


@pytest.mark.parametrize("mode2", [0x04, 0x14])
@pytest.mark.parametrize("inverted", [False, True])
@pytest.mark.parametrize("counts", ["0004 8004", "0004 8003", "0004 0010", "0014 0000"])
@pytest.mark.parametrize("level", [0, 1 / 32, 1])
def test_no_lamp_flashes_while_words_replace_a_pulse(mode2, inverted, counts, level):
    bench = Bench("piix4", "pca9685", [0x40], inverted={0} if inverted else ())
    (hardware,) = bench.chips
    left = bytes([mode2]) + b"\xe2\xe4\xe8\xe0" + bytes.fromhex(counts)
    run_program(bench, hardware, 0x20, left, 6)
    seen = bench.adapter.record(lambda: abs(inverted - hardware.outputs[0]))
    bench.poll(Shown([level] * 16))
    assert (seen[-1], max(seen)) == (level, max(seen[0], level))
    assert not hardware.breaches


def test_a_chip_that_a_program_has_inverted_stays_dark():
    bench = Bench("bcm2835", "pca9685", [0x40], inverted=range(16))
    (hardware,) = bench.chips
    run_program(bench, hardware, 0x20, b"\x14")
    seen = bench.adapter.record(lambda: min(hardware.outputs))
    assert bench.poll()[0x40].shown.levels == [0] * 16
    assert seen == [1]


def test_an_external_clock_is_not_mended_for_ever():
    bench = Bench("bcm2835", "pca9685", [0x40])
    bench.chips[0].write(0x40, b"\x00\x50")
    bench.poll(RAMP)
    assert not bench.poll(RAMP)[0x40].drifted


@pytest.mark.parametrize("kind", ["bcm2835", "piix4"])
def test_other_devices_are_refused_and_get_no_data(kind):
    bench = Bench(kind, "pca9685", [])
    for stranger in (
        *(Stranger(0x40, filler) for filler in range(256)),
        *(Ina219(0x40, config) for config in (0x399F, 0x3FFF, 0x2007, 0x019F, 0)),
        Latch(0x40),
    ):
        bench.bus.strangers[:] = [stranger]
        for family in (PCA9685, EIGHT):
            with pytest.raises(ChipError, match="wrong_device"):
                bench.driver.probe(family, 0x40)
        assert {len(data) for data in stranger.written} == {1}


@pytest.mark.parametrize("channels", [0x00, 0x03, 0x10, 0xFF])
def test_a_multiplexer_keeps_its_channels(channels):
    bench = Bench("bcm2835", "pca9685", [])
    bench.bus.strangers.append(multiplexer := Latch(0x71, channels))
    with pytest.raises(ChipError, match="wrong_device"):
        bench.driver.probe(PCA9685, 0x71)
    assert multiplexer.filler == channels


@pytest.mark.parametrize("model", I2C_FAMILIES)
@random_cases
@example(0x00, bytes(27))
@example(0x11, b"\0\xe2\xe4\xe8\xe0" + bytes(22))
@given(st.integers(0, 0x1F), st.binary(min_size=27, max_size=27))
def test_no_tlc59xxx_is_taken_for_one(model, mode1, registers):
    family = I2C_FAMILIES[model]
    bench = Bench("bcm2835", model, family.addresses[:1])
    (hardware,) = bench.chips
    run_tlc_program(bench, hardware, mode1, registers[: family.iref - 1])
    with pytest.raises(ChipError, match="wrong_device"):
        bench.driver.probe(PCA9685, hardware.address)
    assert not bench.adapter.writes
    assert not hardware.breaches


def test_a_sub_call_is_not_taken_for_a_chip():
    bench = Bench("bcm2835", "pca9685", [0x40])
    run_program(bench, bench.chips[0], 0x29, b"\x04")
    assert bench.driver.scan() == [0x40, 0x71]
    with pytest.raises(ChipError, match="no_answer"):
        bench.driver.probe(PCA9685, 0x71)


def test_a_sub_call_at_another_chips_address():
    bench = Bench("bcm2835", "pca9685", [0x71, 0x40])
    run_program(bench, bench.chips[1], 0x29, b"\x04")
    bench.poll()
    bench.driver.show({0x71: RAMP})
    assert [hardware.outputs for hardware in bench.chips] == [RAMP.levels, [0] * 16]


def test_a_scan_finds_every_address():
    bench = Bench("bcm2835", "pca9685", [0x48, 0x55, 0x6B, 0x77])
    assert bench.driver.scan() == [0x48, 0x55, 0x6B, 0x77]
    assert all(len(t) == 1 and t[0][1] == 1 for t in bench.adapter.transfers)


@pytest.mark.parametrize("kind", FORMS)
def test_group_addresses_and_a_reset_leave_it_out(kind):
    bench = Bench(kind, "tlc59116", [0x60, 0x61])
    hardware = bench.add("pca9685", 0x69)
    bench.restart(teams=[[0x60, 0x61, 0x69]])
    bench.poll()
    first_write = next(t for t in bench.adapter.writes if t[0][0] == 0x69)[0][1]
    assert (first_write[0], first_write[1] & 1) == (0, 0), "it leaves All Call"
    frame = Shown([0.5] * 16)
    bench.driver.show(dict.fromkeys(bench.setups, frame))
    assert 0x68 in {t[0][0] for t in bench.adapter.writes}

    seen = bench.adapter.record(lambda: hardware.outputs)
    start = len(bench.adapter.writes)
    bench.driver.reset()
    bench.poll(frame)
    written = [m for t in bench.adapter.writes[start:] for a, m in t if a == 0x69]
    assert sum(len(message) - 1 for message in written) == 2 + 64
    assert seen == [frame.levels]
    assert not {0x00, 0x70} & {a for t in bench.adapter.transfers for a, _ in t}

    hardware.plugged = False
    bench.poll(frame)
    assert "0x69" not in bench.driver.describe()["group_addresses"]


@pytest.mark.parametrize("kind", FORMS)
def test_only_a_new_frequency_blanks_the_outputs(kind):
    bench = Bench(kind, "pca9685", [0x40])
    (hardware,) = bench.chips
    bench.poll(RAMP)
    seen = bench.adapter.record(lambda: hardware.outputs)
    for settings_ in ({}, {"pwm_frequency": 900}, {"open_drain": True}):
        bench.setups[0x40] = setup("pca9685", 0x40, **settings_)
        bench.restart()
        bench.poll(RAMP)
    assert (seen, hardware.open_drain) == ([RAMP.levels], True)
    bench.setups[0x40] = setup("pca9685", 0x40, pwm_frequency=200)
    bench.restart()
    assert not bench.poll(RAMP)[0x40].powered_up
    assert seen == [RAMP.levels, [0] * 16, RAMP.levels]
    assert not hardware.breaches


@pytest.mark.parametrize("kind", ["bcm2835", "i801"])
@pytest.mark.parametrize("landed", [0, 1])
def test_a_failure_at_any_point_of_waking_heals(kind, landed):
    for good in range(9):
        bench = Bench(kind, "pca9685", [0x40])
        bench.driver.check(0x40)
        bench.adapter.losses = [None] * good + [landed] * 3
        with suppress(ChipError):
            bench.driver.show({0x40: RAMP})
        bench.adapter.losses.clear()
        bench.bus.pause(1)
        bench.poll(RAMP)
        assert bench.chips[0].outputs == RAMP.levels
        assert not bench.chips[0].breaches


def test_what_it_lacks_is_answered_with_nothing():
    bench = Bench("bcm2835", "pca9685", [0x40])
    assert bench.driver.judge(0x40) == bench.driver.exercise(0x40, {0}) == Verdict()
    bench.driver.set_iref(0x40, 0)
    assert not bench.adapter.transfers


@pytest.mark.parametrize("reads_zero", [False, True])
def test_a_hung_bus_is_noticed_with_both_kinds_on_it(reads_zero):
    bench = Bench("bcm2835", "tlc59116", [0x60])
    hardware = bench.add("pca9685", 0x40)
    bench.poll()
    assert not bench.driver.is_hung
    if reads_zero:
        bench.bus.strangers += Stranger(0x40), Stranger(0x60)
        bench.bus.chips = {}
    else:
        hardware.holds_sda = True
    bench.poll()
    assert bench.driver.is_hung
