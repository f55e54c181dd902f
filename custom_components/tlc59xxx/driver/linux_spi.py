"""A chain on Linux's spidev, with LAT and BLANK on other pins."""

from contextlib import ExitStack, suppress
from dataclasses import dataclass
import re
from threading import Lock

from periphery import SPI, CdevGPIO

from .device_files import list_devices, read_attribute, resolve_device
from .errors import Reason, open_failure
from .linux_pins import LastingPwm, open_channel, open_line

_PREFIX = "/dev/spidev"
_BLANK_PERIOD_NS = 1_000_000

# A TLC59281 has no chip select, and shifts on every clock of its SPI controller. So
# chains on one controller hold its lock from their transfer until their LAT pulse.
_CONTROLLER_LOCKS: dict[str, Lock] = {}


def list_spi_devices() -> list[str]:
    """Return the host's SPI device files."""
    return list_devices(_PREFIX)


def find_spi_device(typed: str) -> str:
    """Return the device file that a path, a name or `0.1` means."""
    path = typed.strip()
    if match := re.fullmatch(r"(?:spidev)?([0-9]+\.[0-9]+)", path):
        path = _PREFIX + match[1]
    return resolve_device(path, rf"{_PREFIX}[0-9]+\.[0-9]+", Reason.NOT_SPI)


def open_spi_device(path: str, hertz: int) -> SPI:
    """Open a device file in SPI mode 0. Opening it sends nothing."""
    try:
        return SPI(find_spi_device(path), 0, hertz)
    except OSError as error:
        raise open_failure(error, path, Reason.NOT_SPI) from error


@dataclass(frozen=True, slots=True)
class ChainWires:
    """Where a chain is attached."""

    path: str
    hertz: int
    lat_line: str | None = None
    blank_line: str | None = None
    blank_channel: str | None = None


class LinuxChainPort:
    """The SPI device and the pins of one chain."""

    _spi: SPI
    _controller_lock: Lock

    def __init__(self, wires: ChainWires) -> None:
        """Take the wires, without touching them."""
        self.name = wires.path
        self._wires = wires
        self._held = ExitStack()
        self._lat: CdevGPIO | None = None
        self._blank: CdevGPIO | None = None
        self._pwm: LastingPwm | None = None

    def open(self) -> None:
        """Open the SPI device and claim LAT."""
        wires = self._wires
        with ExitStack() as held:
            self._spi = open_spi_device(wires.path, wires.hertz)
            held.callback(self._spi.close)
            controller = self._spi.devpath.rpartition(".")[0]
            self._controller_lock = _CONTROLLER_LOCKS.setdefault(controller, Lock())
            if wires.lat_line:
                self._lat = open_line(wires.lat_line, "low")
                held.callback(self._lat.close)
            self._held = held.pop_all()

    def close(self) -> None:
        """Close the SPI device and give back the lines."""
        self._lat = self._blank = self._pwm = None
        with suppress(OSError):
            self._held.close()

    def boot_id(self) -> str | None:
        """Return the host's boot id, since a chain usually shares the host's power."""
        return read_attribute("/proc/sys/kernel/random/boot_id")

    def send(self, data: bytes) -> None:
        """Shift in a frame. Without a LAT line, chip select latches it."""
        with self._controller_lock:
            self._spi.transfer(data)
            if self._lat:
                self._lat.write(True)
                self._lat.write(False)

    def unblank(self, share: float) -> None:
        """Let the outputs light for this share of the time. A high BLANK is dark.

        The pin is claimed at the first call, and directly at the wanted level. Claiming
        it any earlier would blink the lamps, or show a random latch.
        """
        if self._wires.blank_channel:
            self._set_pwm(
                self._wires.blank_channel, round((1 - share) * _BLANK_PERIOD_NS)
            )
        elif self._blank:
            self._blank.write(not share)
        elif self._wires.blank_line:
            self._blank = open_line(self._wires.blank_line, "low" if share else "high")
            self._held.callback(self._blank.close)

    def _set_pwm(self, channel: str, high_ns: int) -> None:
        if self._pwm:
            self._pwm.duty_cycle_ns = high_ns
            return
        pwm = open_channel(channel)
        if pwm.period_ns != _BLANK_PERIOD_NS or pwm.polarity != "normal":
            # The kernel refuses a duty above the period, and any with no period.
            if pwm.period_ns:
                pwm.enabled = False
                pwm.duty_cycle_ns = 0
            pwm.period_ns = _BLANK_PERIOD_NS
            pwm.polarity = "normal"
        pwm.duty_cycle_ns = high_ns
        pwm.enabled = True
        self._pwm = pwm
