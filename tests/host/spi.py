"""Linux's spidev, GPIO character devices and PWM files, wired to a chain."""

import ctypes
import errno
from functools import partial
import struct

from .linux import fail
from custom_components.tlc59xxx.simulator.chain import SimulatedChain

SPI_MODE, SPI_SPEED, SPI_BITS, SPI_MESSAGE = (
    0x40016B01,
    0x40046B04,
    0x40016B03,
    0x40206B00,
)
GPIO_CHIPINFO, GPIO_GET_LINE, GPIO_SET = 0x8044B401, 0xC250B407, 0xC010B40F
GPIO_LINEINFO = 0xC100B405
LAT, BLANK = 17, 18


class Board:
    """A chain on /dev/spidev0.0, with a GPIO chip and a PWM chip beside it."""

    def __init__(self, host, length, lat_on_gpio=False, blank_wired=False):
        self.host = host
        self.chain = SimulatedChain(length)
        if not blank_wired:
            self.chain.blank = 0.0
        self.lat_on_gpio = lat_on_gpio
        self.settings = {}
        self.frames = []
        self.failures = 0
        self.seen = [self.chain.outputs]
        """The outputs, each time that they change."""
        host.plug("/dev/spidev0.0", self)
        self.gpio = host.plug("/dev/gpiochip0", GpioChip(self, "pinctrl-bcm2711"))
        self.pwm = PwmChip(self)

    def ioctl(self, handle, request, argument):
        if request != SPI_MESSAGE:
            self.settings[request] = argument[0]
            return
        if self.failures:
            self.failures -= 1
            fail(errno.EIO)
        self.frames.append(ctypes.string_at(argument.tx_buf, argument.len))
        self.chain.shift(self.frames[-1])
        if not self.lat_on_gpio:
            self.chain.latch()
        self._look()

    def drive(self, line, share_high, was_high=False):
        if line == BLANK:
            self.chain.unblank(1 - share_high)
        elif line == LAT and share_high and not was_high:
            self.chain.latch()
        self._look()

    def _look(self):
        if self.chain.outputs != self.seen[-1]:
            self.seen.append(self.chain.outputs)


class GpioChip:
    def __init__(self, board, label):
        self.board = board
        self.label = label
        self.claimed = set()

    def ioctl(self, handle, request, argument):
        if request == GPIO_CHIPINFO:
            argument[:] = struct.pack("32s32sI", b"gpiochip", self.label.encode(), 58)
            return
        if request == GPIO_LINEINFO:
            (offset,) = struct.unpack_from("I", argument, 64)
            struct.pack_into("32s", argument, 0, f"GPIO{offset}".encode())
            return
        assert request == GPIO_GET_LINE
        offset = argument.offsets[0]
        if offset >= 58:
            fail(errno.EINVAL)
        if offset in self.claimed:
            fail(errno.EBUSY)
        self.claimed.add(offset)
        line = GpioLine(self, offset)
        line.set(argument.config.attrs[0].attr.data.values)
        argument.fd = self.board.host.new_descriptor(line)


class GpioLine:
    """A line that keeps its level when it is released, as a Raspberry Pi's does."""

    def __init__(self, chip, offset):
        self.chip, self.offset, self.level = chip, offset, 0

    def ioctl(self, handle, request, argument):
        assert request == GPIO_SET
        self.set(argument.bits)

    def set(self, level):
        self.chip.board.drive(self.offset, level, self.level)
        self.level = level

    def release(self):
        self.chip.claimed.discard(self.offset)


class PwmChip:
    """One channel on BLANK, with the kernel's rules for its files."""

    CHIP = "/sys/class/pwm/pwmchip0"

    def __init__(self, board):
        self.board, self.host = board, board.host
        self.busy = False
        self.values = {
            "period": "0",
            "duty_cycle": "0",
            "polarity": "normal",
            "enable": "0",
        }
        self.host.write(f"{self.CHIP}/npwm", 1)
        self.host.attributes[f"{self.CHIP}/export"] = self.export

    def export(self, channel):
        if self.busy or channel != "0":
            fail(errno.EBUSY if self.busy else errno.ENODEV)
        for name, value in self.values.items():
            self.host.write(f"{self.CHIP}/pwm0/{name}", value)
            self.host.attributes[f"{self.CHIP}/pwm0/{name}"] = partial(self.store, name)

    def store(self, name, text):
        values = self.values | {name: text}
        period, duty = int(values["period"]), int(values["duty_cycle"])
        if not period or duty > period:
            fail(errno.EINVAL)
        self.values = values
        self.host.write(f"{self.CHIP}/pwm0/{name}", text)
        if values["enable"] == "1":
            high = duty / period
            self.board.drive(
                BLANK, high if values["polarity"] == "normal" else 1 - high
            )
