"""A held bus, and the RESET line that frees it."""

import pytest

from ..host.i2c import KINDS, Stranger
from ..host.spi import RESET, ResetWire
from .bench import Bench
from custom_components.tlc59xxx.driver.current import irefs_up_to
from custom_components.tlc59xxx.driver.errors import BusError
from custom_components.tlc59xxx.driver.interface import Shown
from custom_components.tlc59xxx.driver.linux_pins import LinuxResetLine

LIT = Shown([1, 0.5] + [0] * 6)


def start(kind="bcm2835", **options):
    bench = Bench(kind, "tlc59108", [0x40, 0x41], **options)
    bench.restart(reset_line=bench.bus)
    bench.poll(LIT)
    return bench


@pytest.mark.parametrize("kind", KINDS)
def test_a_pulse_frees_a_hung_bus(kind):
    bench = start(kind)
    bench.chips[1].holds_sda = True
    for _ in range(3):
        assert not bench.poll(LIT)
        assert bench.driver.is_hung
    assert not bench.bus.reset_pulses

    bench.driver.pulse_reset()
    assert not bench.driver.show(dict.fromkeys(bench.setups, LIT))
    assert [hardware.outputs for hardware in bench.chips] == [LIT.levels] * 2
    assert not bench.driver.is_hung


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("loose", [0, 1])
def test_a_loose_chip_is_not_a_hung_bus(kind, loose):
    bench = start(kind)
    bench.chips[loose].plugged = False
    seen = bench.adapter.record(lambda: bench.driver.is_hung)
    for _ in range(2):
        bench.driver.show(dict.fromkeys(bench.setups, bench.dark))
        bench.poll(LIT)
    assert seen == [False]


@pytest.mark.parametrize("kind", ["bcm2835", "designware", "i801", "i2c-stub"])
def test_absent_chips_are_not_a_hung_bus(kind):
    bench = start(kind)
    for hardware in bench.chips:
        hardware.plugged = False
    bench.poll()
    assert not bench.driver.is_hung


def test_a_controller_that_takes_a_low_sda_for_answers():
    bench = start()
    bench.bus.strangers += Stranger(0x40), Stranger(0x41)
    bench.poll()
    assert bench.driver.is_hung
    del bench.bus.strangers[0]
    bench.poll()
    assert not bench.driver.is_hung


def test_a_pulse_during_a_transfer_ends_its_frame():
    bench = start(irefs=irefs_up_to(20, 360))
    hardware = bench.chips[0]
    bench.adapter.losses = [None, 0]

    def pulse_in_the_lost_transfer():
        if not (bench.adapter.losses or bench.bus.reset_pulses):
            bench.driver.pulse_reset()

    bench.adapter.observers.append(pulse_in_the_lost_transfer)
    flowing = bench.adapter.record(
        lambda: hardware.milliamps(360) * max(hardware.outputs)
    )
    assert bench.driver.show({0x40: Shown([1] * 8)})
    bench.poll(LIT)
    assert (max(flowing) <= 20, hardware.outputs) == (True, LIT.levels)


def test_reset_uses_the_line_and_sends_nothing(host):
    bench = Bench("bcm2835", "tlc59108", [0x40])
    wire = ResetWire(host, bench.bus)
    bench.restart(reset_line=LinuxResetLine("pinctrl-bcm2711:4"))
    bench.poll(LIT)
    bench.driver.close()
    assert (wire.pulses, host.descriptors) == (0, {})

    bench.bus.strangers.append(Stranger(0x4B))
    bench.chips[0].holds_sda = True
    bench.adapter.transfers.clear()
    bench.driver.reset()
    assert (wire.pulses, wire.level, bench.adapter.transfers) == (1, 1, [])
    assert bench.poll(LIT)[0x40].powered_up
    assert not host.descriptors

    wire.gpio.claimed.add(RESET)
    with pytest.raises(BusError, match="line_busy"):
        bench.driver.reset()
