"""The simulated I²C chips."""

import pytest

from custom_components.tlc59xxx.simulator.i2c_bus import SimulatedI2cBus


@pytest.fixture
def bus():
    return SimulatedI2cBus(lambda: 0.0)


def send(bus, *messages, address=0x60):
    bus.write([(address, bytes.fromhex(message)) for message in messages])


@pytest.fixture
def chip(bus):
    chip = bus.add_chip("tlc59116", 0x60)
    send(bus, "00 00")
    bus.pause(0.001)
    return chip


def test_power_up_values(bus):
    bus.add_chip("tlc59108", 0x40)
    assert (
        bus.read(0x40, 0x80, 19).hex()
        == "9100" + "00" * 8 + "ff000000" + "92949890" + "91"
    )
    assert bus.read(0x40, 0x12, 2) == bus.read(0x48, 0x13, 2) == b"\xff\xff"
    assert bus.read(0x40, 0x00, 1) == b"\x11"


@pytest.mark.parametrize(
    ("message", "changed"),
    [
        ("11 01 02", {0x11: 2}),
        ("b1 01 02", {0x11: 1, 2: 2}),
        ("d3 01 02", {0x13: 1, 0x12: 2}),
        ("f3 01 02", {0x13: 1, 2: 2}),
    ],
)
def test_auto_increment_options(bus, chip, message, changed):
    before = bytes(chip.registers)
    send(bus, message)
    assert {r: v for r, v in enumerate(chip.registers) if v != before[r]} == changed


@pytest.mark.parametrize(("part", "subadr"), [("tlc59116", 0x0E), ("tlc59116f", 0xCE)])
def test_read_only_bits(bus, part, subadr):
    chip = bus.add_chip(part, 0x60)
    send(bus, "01 77", "18 0f")
    assert (chip.registers[1], chip.registers[0x18]) == (0x20, subadr)


def test_outputs_change_on_stop_unless_told_otherwise(bus, chip):
    chip.write(0x60, b"\x14\x01")
    assert chip.outputs[0] == 0
    chip.stop()
    assert chip.outputs[0] == 1
    send(bus, "01 08")
    chip.write(0x60, b"\x14\x00")
    assert chip.outputs[0] == 0


def test_sleep(bus, chip):
    send(bus, "14 01", "00 10")
    assert chip.outputs[0] == 0
    deaf = bus.add_chip("tlc59108f", 0x40)
    send(bus, "0c 01", address=0x40)
    assert deaf.ldr(0) == 0
    lit = bus.add_chip("tlc59108", 0x41)
    send(bus, "03 80", "0c 09", address=0x41)
    assert lit.outputs[:2] == [1, 0]


def test_only_the_reset_pin_frees_a_held_sda(bus, chip):
    chip.holds_sda = True
    with pytest.raises(TimeoutError):
        send(bus, "a5 5a", address=0x6B)
    bus.pulse()
    assert bus.read(0x60, 0, 1) == b"\x11"


def test_sub_call_and_software_reset(bus, chip):
    with pytest.raises(OSError, match="No answer"):
        send(bus, "14 01", address=0x69)
    send(bus, "00 08")
    send(bus, "14 01", address=0x69)
    assert chip.outputs[0] == 1
    with pytest.raises(OSError, match="No answer"):
        bus.knock(0x6B)
    send(bus, "a5 5a", address=0x6B)
    assert (chip.asleep, chip.ldr(0)) == (True, 0)


def test_error_flags(bus, chip):
    def flags():
        bus.pause(0.002)
        return bus.read(0x60, 0x1D, 1)[0]

    chip.open_leds = {1}
    send(bus, "82 00 00 80", "14 25")
    assert flags() == 0xFF, "until the first pulse"
    send(bus, "01 80", "01 00")
    assert {flags() for _ in range(20)} == {0b001, 0b101}, "unreliable under PWM"
    chip.hot = True
    assert (flags(), chip.outputs[0]) == (0, 0)
    chip.hot = False
    assert flags() == 0, "latched"
    send(bus, "01 80", "01 00")
    assert flags() & 1


def test_errata(bus, chip):
    send(bus, "02 80", "14 03")
    send(bus, "12 40")
    assert (chip.outputs[0], chip.dimmer_glitches) == (0.125, 1)
    send(bus, "12 00")
    assert chip.outputs[0] == 0.5

    send(bus, "01 20", "92 80 17")
    looks = []
    for _ in range(26):
        looks.append(chip.outputs[0])
        bus.pause(0.5)
    assert looks == [0] * 22 + [0.5, 0, 0.5, 0]


@pytest.mark.parametrize(
    ("address", "messages", "rule"),
    [
        (0x60, ["12 00"], "GRPPWM set to 0"),
        (0x60, ["93 05 03"], "GRPFREQ above 0"),
        (0x60, ["00 10", "00 00", "02 01"], "within 500 µs"),
        (0x60, ["22 01"], "reserved auto-increment"),
        (0x60, ["1f 01"], "reserved register"),
        (0x60, ["9c ff"], "auto-increment on IREF"),
        (0x60, ["1c c1"], "order of its bits"),
        (0x60, ["18 d6"], "reset address as a group address"),
        (0x6B, ["a5 5b"], "malformed software reset"),
    ],
)
def test_breaches_are_recorded(bus, chip, address, messages, rule):
    send(bus, *messages, address=address)
    (breach,) = chip.breaches
    assert rule in breach
