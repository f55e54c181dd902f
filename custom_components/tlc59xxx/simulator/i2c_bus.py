"""A simulated I²C bus."""

from collections.abc import Callable, Sequence
import errno
from functools import reduce
import time
from typing import Protocol

from .i2c_chip import SimulatedChip
from .pca9685 import SimulatedPca9685

type SimulatedI2cChip = SimulatedChip | SimulatedPca9685


class Device(Protocol):
    """Anything on the wire."""

    def acknowledges(self, address: int, reading: bool) -> bool:
        """Tell whether it answers an address byte."""

    def write(self, address: int, data: bytes) -> None:
        """Take the bytes of one message."""

    def read(self, count: int) -> bytes:
        """Give the bytes of one message."""

    def stop(self) -> None:
        """See the STOP that ends a transfer."""


class SimulatedI2cBus:
    """The wire and its devices. It also serves as the driver's port and RESET line."""

    name = controller = "simulated"

    def __init__(self, clock: Callable[[], float] | None = None) -> None:
        """Start with an empty bus."""
        self.chips: dict[int, SimulatedI2cChip] = {}
        self.strangers: list[Device] = []
        self.reset_pulses = 0
        self._clock = clock or time.monotonic
        self._paused = 0.0

    def now(self) -> float:
        """Return the chips' time, which includes the pauses that were skipped."""
        return self._clock() + self._paused

    def add_chip(self, part: str, address: int) -> SimulatedI2cChip:
        """Wire up a chip, in place of any at its address."""
        chip = (
            SimulatedPca9685(address, self.now)
            if part == SimulatedPca9685.part
            else SimulatedChip(part, address, self.now)
        )
        self.chips = self.chips | {address: chip}  # a transfer may be iterating
        return chip

    def transfer(self, messages: Sequence[tuple[int, bytes | int]]) -> list[bytes]:
        """Run one transfer, of bytes to write and counts to read; return the reads."""
        if any(chip.holds_sda and chip.plugged for chip in self.chips.values()):
            raise OSError(errno.ETIMEDOUT, "SDA is held low")
        replies = []
        devices: list[Device] = [*self.chips.values(), *self.strangers]
        try:
            for address, payload in messages:
                reading = isinstance(payload, int)
                addressed = [d for d in devices if d.acknowledges(address, reading)]
                if not addressed:
                    raise OSError(errno.ENXIO, "No answer")
                if isinstance(payload, int):
                    replies.append(
                        reduce(_wired_and, (d.read(payload) for d in addressed))
                    )
                else:
                    for device in addressed:
                        device.write(address, payload)
        finally:
            for device in devices:
                device.stop()
        return replies

    def open(self) -> None:
        """Do nothing: the bus is always there."""

    def close(self) -> None:
        """Do nothing: the chips run on."""

    def is_present(self) -> bool:
        """Tell that the bus is always there."""
        return True

    def write(self, messages: Sequence[tuple[int, bytes]]) -> None:
        """Send messages, joined by repeated STARTs."""
        self.transfer(messages)

    def read(self, address: int, control: int, count: int) -> bytes:
        """Send a control byte and read what it points to."""
        return self.transfer([(address, bytes((control,))), (address, count)])[0]

    def knock(self, address: int) -> int:
        """Read a byte and write none."""
        return self.transfer([(address, 1)])[0][0]

    def check(self) -> None:
        """Do nothing: the RESET line is always there."""

    def pulse(self) -> None:
        """Take the chips' RESET pins low for a moment. A PCA9685 has none."""
        self.reset_pulses += 1
        for chip in self.chips.values():
            if isinstance(chip, SimulatedChip):
                chip.power_cycle()

    def pause(self, seconds: float) -> None:
        """Let time pass for the chips, without waiting."""
        self._paused += seconds


def _wired_and(first: bytes, second: bytes) -> bytes:
    return bytes(a & b for a, b in zip(first, second, strict=True))
