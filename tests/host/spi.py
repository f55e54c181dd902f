"""Linux's spidev, GPIO character devices and PWM files, wired to a chain."""

import ctypes
import errno
from functools import partial
import shutil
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
RESET, LAT, BLANK = 4, 17, 18
UNUSED_CHANNEL = {"period": "0", "duty_cycle": "0", "polarity": "normal", "enable": "0"}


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
        self.observers = []
        """Called after every transfer, and every change of a line or of BLANK."""
        self.others = []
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
        self.clock_out(self.frames[-1], None if self.lat_on_gpio else self.chain)

    def add_chain(self, path, length, lat=None):
        """Add a chain on the same controller, with BLANK tied low."""
        self.others.append(other := self.host.plug(path, OtherChain(self, length, lat)))
        return other.chain

    def add_gpio_chip(self, number, label, device):
        """Add an expander, or give one another number."""
        directory = f"/sys/devices/{device}/gpiochip{number}"
        self.host.write(f"{directory}/dev", "")
        link = f"/sys/bus/gpio/devices/gpiochip{number}"
        self.host.path(link).unlink(missing_ok=True)
        self.host.link(link, directory)
        return self.host.plug(f"/dev/gpiochip{number}", Expander(self.host, label))

    def clock_out(self, data, selected):
        """Shift every chain, since the chips have no chip select."""
        for chain in (self.chain, *(other.chain for other in self.others)):
            chain.shift(data)
        if selected:
            selected.latch()
        self._look()

    def drive(self, line, share_high, was_high=False):
        if line == BLANK:
            self.chain.unblank(1 - share_high)
        elif line == LAT and share_high and not was_high:
            self.chain.latch()
        for other in self.others:
            if line == other.lat and share_high and not was_high:
                other.chain.latch()
        self._look()

    def _look(self):
        if self.chain.outputs != self.seen[-1]:
            self.seen.append(self.chain.outputs)
        for observe in self.observers:
            observe()


class OtherChain:
    def __init__(self, board, length, lat):
        self.board, self.lat = board, lat
        self.chain = SimulatedChain(length)
        self.chain.blank = 0.0

    def ioctl(self, handle, request, argument):
        if request == SPI_MESSAGE:
            data = ctypes.string_at(argument.tx_buf, argument.len)
            self.board.clock_out(data, self.chain if self.lat is None else None)


class ResetWire:
    """GPIO 4 of /dev/gpiochip0, wired to the RESET pins of an I²C bus's chips."""

    def __init__(self, host, bus):
        self.host, self.buses = host, [bus]
        self.pulses = 0
        self.level = 1
        self.gpio = host.plug("/dev/gpiochip0", GpioChip(self, "pinctrl-bcm2711"))

    def drive(self, line, level, was_high=False):
        if line == RESET:
            if self.level and not level:
                self.pulses += 1
                for bus in self.buses:
                    bus.pulse()
            self.level = level


class GpioChip:
    def __init__(self, board, label):
        self.board = board
        self.label = label
        self.claimed = set()
        self.users = {}
        self.keeps_levels = False
        """Whether a released line stays as it is, as on Raspberry Pi's own kernel."""
        self.pulled_up = {*range(9), BLANK}
        """The lines that float high: GPIO 0 to 8, and BLANK by its resistor."""

    def ioctl(self, handle, request, argument):
        if request == GPIO_CHIPINFO:
            argument[:] = struct.pack("32s32sI", b"gpiochip", self.label.encode(), 58)
            return
        if request == GPIO_LINEINFO:
            (offset,) = struct.unpack_from("I", argument, 64)
            struct.pack_into("32s", argument, 0, f"GPIO{offset}".encode())
            user = self.users.get(offset, b"other") if offset in self.claimed else b""
            struct.pack_into("32s", argument, 32, user)
            return
        assert request == GPIO_GET_LINE
        offset = argument.offsets[0]
        if offset >= 58:
            fail(errno.EINVAL)
        if offset in self.claimed:
            fail(errno.EBUSY)
        self.claimed.add(offset)
        self.users[offset] = argument.consumer
        line = GpioLine(self, offset)
        line.set(argument.config.attrs[0].attr.data.values)
        argument.fd = self.board.host.new_descriptor(line)


class Expander(GpioChip):
    """A GPIO chip with nothing wired to it, which notes its lines' levels."""

    def __init__(self, host, label):
        super().__init__(self, label)
        self.host = host
        self.levels = {}
        self.keeps_levels = True

    def drive(self, line, level, was_high=False):
        self.levels[line] = level


class GpioLine:
    """A line that becomes an input when it is released, as on a mainline kernel."""

    def __init__(self, chip, offset):
        self.chip, self.offset, self.level = chip, offset, 0

    def ioctl(self, handle, request, argument):
        assert request == GPIO_SET
        self.set(argument.bits)

    def set(self, level):
        self.chip.board.drive(self.offset, level, self.level)
        self.level = level

    def release(self):
        if not self.chip.keeps_levels:
            self.set(int(self.offset in self.chip.pulled_up))
        self.chip.claimed.discard(self.offset)
        del self.chip.users[self.offset]


class PwmChip:
    """Channels with the kernel's rules for their files. One may be on BLANK."""

    def __init__(self, board, number=0, device=None, channels=1, wired=0):
        self.board, self.host = board, board.host
        self.channels, self.wired = channels, wired
        self.busy = False
        self.values = dict(UNUSED_CHANNEL)
        """The files of the channel that is on BLANK."""
        self.path = f"/sys/class/pwm/pwmchip{number}"
        shutil.rmtree(self.host.path(self.path), ignore_errors=True)
        self.host.write(f"{self.path}/npwm", channels)
        self.host.attributes[f"{self.path}/export"] = self.export
        if device:
            self.host.write(f"/sys/devices/{device}/uevent", "")
            self.host.link(f"{self.path}/device", f"/sys/devices/{device}")

    def export(self, text):
        channel = int(text)
        if self.busy or channel >= self.channels:
            fail(errno.EBUSY if self.busy else errno.ENODEV)
        values = self.values if channel == self.wired else dict(UNUSED_CHANNEL)
        for name, value in values.items():
            path = f"{self.path}/pwm{channel}/{name}"
            self.host.write(path, value)
            self.host.attributes[path] = partial(self.store, channel, values, name)

    def store(self, channel, values, name, text):
        new = values | {name: text}
        period, duty = int(new["period"]), int(new["duty_cycle"])
        if not period or duty > period:
            fail(errno.EINVAL)
        values[name] = text
        self.host.write(f"{self.path}/pwm{channel}/{name}", text)
        if values["enable"] == "1" and channel == self.wired:
            high = duty / period
            self.board.drive(
                BLANK, high if values["polarity"] == "normal" else 1 - high
            )
