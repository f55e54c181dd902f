"""The faults of a real wire and of real chips, as the simulator plays them."""

from contextlib import suppress
import errno

import pytest

from custom_components.tlc59xxx.simulator.i2c_bus import SimulatedI2cBus


@pytest.fixture
def bus():
    bus = SimulatedI2cBus(lambda: 0.0)
    bus.add_chip("pca9685", 0x40)
    bus.add_chip("tlc59116", 0x60)
    return bus


def test_a_disturbance_loses_transfers_for_its_length(bus):
    bus.disturb(0.03)
    bus.pause(0.029)
    with pytest.raises(OSError, match="lost"):
        bus.knock(0x40)
    bus.pause(0.002)
    assert bus.knock(0x40) == 0x11


def test_transfers_fail_and_bits_flip_at_their_rates(bus):
    bus.failure_rate, bus.flip_rate = 0.2, 0.1
    wrong_bits = []
    for _ in range(1000):
        with suppress(OSError):
            wrong_bits.append((bus.read(0x40, 0, 1)[0] ^ 0x11).bit_count())
    assert len(wrong_bits) == pytest.approx(800, abs=40)
    assert sum(wrong_bits) == pytest.approx(80, abs=25)
    assert set(wrong_bits) == {0, 1}


def test_a_line_held_low(bus):
    bus.held_low = "SDA"
    assert bus.read(0x55, 0, 2) == bytes(2)
    bus.held_low = "SCL"
    with pytest.raises(OSError, match="SCL") as caught:
        bus.knock(0x40)
    assert caught.value.errno == errno.ETIMEDOUT


@pytest.mark.parametrize("address", [0x40, 0x60])
def test_registers_that_are_stuck_or_misread(bus, address):
    chip = bus.chips[address]
    chip.stuck_registers = {0}
    bus.write([(address, b"\0\0")])
    assert bus.read(address, 0, 1) == b"\x11"
    chip.misreads = {0: (0x03, 0x02)}
    assert bus.read(address, 0, 1) == b"\x12"


def test_extclk_lasts_until_the_power_is_cut(bus):
    chip = bus.chips[0x40]
    chip.set_extclk()
    bus.write([(0x40, b"\0\x20")])
    assert bus.read(0x40, 0, 1) == b"\x60"
    chip.power_cycle()
    assert bus.read(0x40, 0, 1) == b"\x11"
