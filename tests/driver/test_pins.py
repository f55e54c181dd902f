"""GPIO lines and PWM channels, under numbers that move."""

import pytest

from ..host.spi import Board, PwmChip
from custom_components.tlc59xxx.driver import linux_pins as pins
from custom_components.tlc59xxx.driver.errors import BusError
from custom_components.tlc59xxx.driver.linux_spi import ChainWires, LinuxChainPort

RP1_PWM = "platform/axi/1000120000.pcie/1f00098000.pwm"


@pytest.fixture
def board(host):
    return Board(host, 1, blank_wired=True)


def expander(board, number, address, bus=1, label="mcp23017"):
    device = f"platform/soc/fe804000.i2c/i2c-{bus}/{bus}-{address:04x}"
    return board.add_gpio_chip(number, label, device)


def drive(line):
    pins.open_line(line, "high").close()


def test_lines_are_offered_by_name_with_the_header_first(board):
    expander(board, 1, 0x20)
    expander(board, 2, 0x21)
    lines = pins.list_lines()
    assert len(lines) == len(set(lines.values())) == 3 * 58
    assert next(iter(lines.items())) == (
        "pinctrl-bcm2711:0",
        "GPIO0 (pinctrl-bcm2711, gpiochip0:0)",
    )
    assert all(pins.normalize_line(value) == value for value in lines)


@pytest.mark.parametrize("labels", [["mcp23017"] * 4, ["1-20", "1-21", "3-20", "3-21"]])
def test_a_line_outlasts_the_numbers_of_its_chip_and_bus(board, labels):
    expander(board, 1, 0x20, label=labels[0])
    expander(board, 2, 0x21, label=labels[1])
    stored = pins.normalize_line("gpiochip2:5")
    assert not pins.same_line(stored, "gpiochip1:5")

    other = expander(board, 2, 0x20, bus=3, label=labels[2])
    ours = expander(board, 1, 0x21, bus=3, label=labels[3])
    drive(stored)
    assert (ours.levels, other.levels) == ({5: 1}, {})
    assert pins.same_line(stored, "gpiochip1:5")


def test_a_namesake_never_stands_in_for_a_missing_chip(board):
    expander(board, 1, 0x20)
    stored = pins.normalize_line("gpiochip1:5")
    expander(board, 1, 0x21)
    with pytest.raises(BusError, match="line_missing"):
        drive(stored)
    assert pins.same_line(stored, stored)


def test_namesakes_without_sysfs_go_by_their_files(board, host):
    chips = [expander(board, number, 0x20 + number) for number in (1, 2)]
    for number in (1, 2):
        host.path(f"/sys/bus/gpio/devices/gpiochip{number}").unlink()
    drive(pins.normalize_line("gpiochip2:5"))
    assert [chip.levels for chip in chips] == [{}, {5: 1}]


@pytest.mark.parametrize(
    "typed", ["17", "gpio17", " gpiochip0:17", "/dev/gpiochip0:17"]
)
def test_spellings_of_a_line(board, typed):
    assert pins.same_line(typed, "pinctrl-bcm2711:17")
    assert not pins.same_line(typed, "pinctrl-bcm2711:18")


def test_what_the_release_stored_still_opens(board):
    chip = expander(board, 1, 0x20)
    PwmChip(board, 0, RP1_PWM)
    drive("mcp23017:5")
    assert chip.levels == {5: 1}
    assert pins.same_line("mcp23017:5", pins.normalize_line("gpiochip1:5"))
    assert pins.open_channel("0:0").channel == 0
    assert pins.same_channel("0:0", pins.normalize_channel("0"))


def test_a_channel_outlasts_the_number_of_its_chip(board):
    PwmChip(board, 0, "platform/107d517a80.pwm", channels=2, wired=None)
    PwmChip(board, 2, RP1_PWM, channels=4, wired=2)
    stored = pins.normalize_channel("2:2")
    channels = pins.list_channels()
    assert len(channels) == 6
    assert channels[stored] == "Channel 2 (1f00098000.pwm, pwmchip2)"

    PwmChip(board, 2, "platform/107d517a80.pwm", channels=4, wired=None)
    PwmChip(board, 0, RP1_PWM, channels=4, wired=2)
    port = LinuxChainPort(ChainWires("/dev/spidev0.0", 1000, blank_channel=stored))
    port.open()
    port.send(b"\0\1")
    port.unblank(0.25)
    port.close()
    assert board.chain.outputs[0] == 0.25
    assert not pins.same_channel(stored, "2:2")

    PwmChip(board, 0, "platform/other.pwm", channels=4)
    with pytest.raises(BusError, match="pwm_missing"):
        pins.open_channel(stored)
    assert pins.same_channel(stored, stored)


def test_a_host_with_nothing_to_offer(host):
    host.plug("/dev/gpiochip0", None)
    host.forbidden.add("/dev/gpiochip0")
    assert pins.list_lines() == pins.list_channels() == {}
