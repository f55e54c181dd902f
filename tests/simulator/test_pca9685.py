"""The simulated PCA9685 against its datasheet, and against Adafruit's library."""

from adafruit_pca9685 import PCA9685
import pytest

from ..driver.bench import Bench
from ..host.circuit_python import CircuitPythonBus
from ..host.i2c import Adapter
from custom_components.tlc59xxx.driver.interface import Shown
from custom_components.tlc59xxx.simulator.i2c_bus import SimulatedI2cBus

HALF = b"\x06\x00\x00\x00\x08"


@pytest.fixture
def bus():
    bus = SimulatedI2cBus(lambda: 0.0)
    bus.add_chip("pca9685", 0x40)
    return bus


def send(bus, *messages):
    for message in messages:
        bus.write([(0x40, message)])
        bus.pause(0.001)
    return bus.chips[0x40]


def test_adafruits_library_drives_it():
    adapter = Adapter()
    chip = adapter.bus.add_chip("pca9685", 0x40)
    theirs = PCA9685(CircuitPythonBus(adapter))
    assert round(theirs.frequency) == 197
    theirs.frequency = 870
    duties = [0, 0x10, 0x8000, 0xFFF0, 0xFFFF]
    for channel, duty in enumerate(duties):
        theirs.channels[channel].duty_cycle = duty
    shown = [0, 1 / 4096, 0.5, 4095 / 4096, 1] + [0] * 11
    assert chip.outputs == shown
    assert [theirs.channels[n].duty_cycle for n in range(5)] == duties

    theirs.frequency = 50
    assert (chip.frequency, chip.outputs) == (pytest.approx(theirs.frequency), shown)
    assert round(chip.frequency) == 50
    assert not chip.breaches


@pytest.mark.parametrize("kind", ["bcm2835", "piix4"])
def test_the_library_and_our_driver_read_each_other(kind):
    bench = Bench(kind, "pca9685", [0x40])
    their_adapter = Adapter()
    their_adapter.bus = bench.bus
    theirs = PCA9685(CircuitPythonBus(their_adapter))
    theirs.frequency = 870
    bench.bus.pause(0.001)
    for channel, duty in enumerate((0xFFFF, 0x4000)):
        theirs.channels[channel].duty_cycle = duty
    seen = bench.adapter.record(lambda: bench.chips[0].outputs)
    shown = bench.driver.check(0x40).shown
    bench.poll(shown)
    assert seen == [shown.levels] == [[1, 0.25] + [0] * 14]

    bench.driver.show({0x40: Shown([0.5, 1] + [0] * 14)})
    assert [theirs.channels[n].duty_cycle for n in range(3)] == [0x8000, 0xFFFF, 0]


def test_reading(bus):
    assert bus.read(0x40, 0x00, 3) == bus.read(0x70, 0x00, 3) == b"\x11" * 3
    send(bus, b"\x00\x30", b"\x01\xff\xff", b"\x07\xff", b"\xfe\x00")
    assert bus.read(0x40, 0x45, 4) == b"\x10\x30\x1f\xfe"
    assert bus.read(0x40, 0x07, 1) == b"\x1f"
    assert bus.read(0x40, 0xFA, 6) == b"\0\0\0\0\x03\x30"
    for address, register in ((0x70, 0x00), (0x40, 0x46), (0x40, 0x80), (0x40, 0xF9)):
        with pytest.raises(OSError, match=r"No answer|not acknowledged"):
            bus.read(address, register, 1)


@pytest.mark.parametrize(
    ("counts", "share"),
    [
        ("9901 cc04", 819 / 4096),
        ("650e cb0c", 3686 / 4096),
        ("0010 0001", 1),
        ("0010 0010", 0),
    ],
)
def test_pulses(bus, counts, share):
    chip = send(bus, b"\x00\x20", b"\x06" + bytes.fromhex(counts))
    assert chip.outputs[0] == share
    assert send(bus, b"\x01\x14").outputs[0] == 1 - share


def test_when_outputs_change(bus):
    chip = send(bus, b"\x00\x20")
    chip.write(0x40, HALF)
    assert chip.outputs[0] == 0
    chip.stop()
    assert chip.outputs[0] == 0.5
    assert send(bus, b"\x01\x0c", b"\x08\x00\x04").outputs[0] == 0.5
    chip.write(0x40, b"\x06\x00\x00")
    assert chip.outputs[0] == 0.25


@pytest.mark.parametrize("restart", [b"\x00\xa0", b"\x0a\x00"])
def test_sleep_halts_the_outputs_until_a_restart(bus, restart):
    chip = send(bus, b"\x00\x20", HALF, b"\xfe\x06")
    assert chip.pre_scale == 0x1E
    send(bus, b"\x00\x30", b"\xfe\x06", b"\x00\x20")
    assert (chip.pre_scale, chip.registers[0], chip.outputs[0]) == (6, 0xA0, 0)
    assert (send(bus, restart).outputs[0], chip.registers[0]) == (0.5, 0x20)


def test_only_the_general_call_resets_it(bus):
    chip = send(bus, b"\x00\x50", b"\x00\x20")
    bus.pulse()
    assert chip.registers[0] == 0x60
    bus.write([(0x00, b"\x06")])
    assert chip.registers[0] == 0x11


@pytest.mark.parametrize(
    ("messages", "rule"),
    [
        ([b"\xff\x01"], "test mode"),
        ([b"\x08\x00\x00"], "equal counts"),
        ([b"\x00\x30", b"\x00\x20", HALF], "LED control within"),
        ([b"\x00\x30", b"\x00\x20", b"\x00\xa0"], "RESTART within"),
    ],
)
def test_broken_rules_are_recorded(bus, messages, rule):
    chip = send(bus, b"\x00\x20", HALF)
    bus.write([(0x40, message) for message in messages])
    assert [rule in breach for breach in chip.breaches] == [True]
