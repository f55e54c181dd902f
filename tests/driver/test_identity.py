"""The identity tests as data, and on registers that owners of real chips posted."""

import errno

import pytest

from ..host.i2c import Ina219, Stranger
from ..host.linux import fail
from .bench import Bench, Port
from custom_components.tlc59xxx.driver import identity, pca9685_identity
from custom_components.tlc59xxx.driver.adapter import Adapter
from custom_components.tlc59xxx.driver.errors import ChipError
from custom_components.tlc59xxx.driver.models import EIGHT, MODELS, PCA9685, SIXTEEN


class PostedPca9685(Stranger):
    """Gives what was posted. No reading shows a wrap after 0x45, so it has none."""

    def __init__(self, address, posted):
        super().__init__(address)
        self.registers = bytes.fromhex(posted).ljust(0xFE, b"\0") + b"\x1e\0"

    def write(self, address, data):
        super().write(address, data)
        if 0x46 <= data[0] < 0xFA:
            fail(errno.ENXIO)

    def read(self, count):
        first = self.written[-1][0] if self.written else 0
        step = bool(self.registers[0] & 0x20)
        return bytes(self.registers[first + n * step] for n in range(count))


class PostedPca9633(Stranger):
    """A relative with 13 registers, whose MODE1 echoes the control byte too."""

    REGISTERS = bytes.fromhex("11 01 00 00 00 00 FF 00 00 E2 E4 E8 E0")

    def write(self, address, data):
        super().write(address, data)
        if data[0] & 0x0F >= len(self.REGISTERS):
            fail(errno.ENXIO)

    def read(self, count):
        control = self.written[-1][0] if self.written else 0
        registers = bytes([self.REGISTERS[0] | control & 0xE0]) + self.REGISTERS[1:]
        first, step = control & 0x0F, control >> 7
        return bytes(registers[(first + n * step) % 13] for n in range(count))


def examine(bench, family, address):
    adapter = Adapter(Port(bench.adapter))
    adapter.open()
    if family is PCA9685:
        return pca9685_identity.examine(adapter, address)
    return identity.examine(adapter, family, address)


@pytest.mark.parametrize("kind", ["bcm2835", "piix4"])
@pytest.mark.parametrize("model", ["tlc59108", "tlc59116f", "pca9685"])
def test_a_fresh_chip_passes_every_test(kind, model):
    family = MODELS[model].family
    bench = Bench(kind, model, family.addresses[:1])
    found = examine(bench, family, family.addresses[0])
    assert found.passed
    assert all(test.passed and test.read for test in found.tests)
    assert found.tests[-1].name == "wrap_around"
    assert not bench.adapter.writes


def test_the_last_test_tells_why_a_device_was_refused():
    bench = Bench("bcm2835", "pca9685", [0x41])
    bench.bus.strangers.append(Ina219(0x40))
    for address, why in (
        (0x40, "mode1_echo failed (00)"),
        (0x41, "register_acknowledged failed (no reply)"),
    ):
        found = examine(bench, EIGHT, address)
        assert (found.passed, str(found.tests[-1])) == (False, why)


@pytest.mark.parametrize("kind", ["bcm2835", "piix4"])
@pytest.mark.parametrize(
    "posted", ["20 04 E2 E4 E8 E0" + " 00" * 64, "01 10 E2 E4 E8 E0" + " 0F" * 64]
)
def test_a_real_pca9685_is_taken(kind, posted):
    bench = Bench(kind, "pca9685", [])
    bench.bus.strangers.append(PostedPca9685(0x40, posted))
    bench.driver.probe(PCA9685, 0x40)
    assert not examine(bench, EIGHT, 0x40).passed


def test_a_real_tlc59108_is_taken():
    bench = Bench("bcm2835", "tlc59108", [0x40])
    bench.chips[0].registers[:19] = bytes.fromhex(
        "01 00 F4 EC CC FC 04 04 05 02 00 00 FF BA 92 94 98 90 E7"
    )
    bench.driver.probe(EIGHT, 0x40)
    assert not examine(bench, PCA9685, 0x40).passed


@pytest.mark.parametrize("kind", ["bcm2835", "piix4"])
@pytest.mark.parametrize("family", [SIXTEEN, PCA9685])
def test_a_real_pca9633_is_refused(kind, family):
    bench = Bench(kind, "pca9685", [])
    bench.bus.strangers.append(PostedPca9633(0x62))
    with pytest.raises(ChipError, match="wrong_device"):
        bench.driver.probe(family, 0x62)
    assert not bench.adapter.writes


@pytest.mark.parametrize("bit", [0x01, 0x20, 0x80])
@pytest.mark.parametrize("model", ["tlc59108", "pca9685"])
def test_no_flipped_bit_refuses_a_good_chip(model, bit):
    for wrong_read in range(80):
        bench = Bench("bcm2835", model, [0x40])
        flip_one_read(bench.chips[0], wrong_read, bit)
        bench.driver.probe(MODELS[model].family, 0x40)


def flip_one_read(hardware, number, bit):
    read, flips = hardware.read, iter([0] * number + [bit])

    def noisy_read(count):
        reply = read(count)
        return bytes([reply[0] ^ next(flips, 0)]) + reply[1:]

    hardware.read = noisy_read
