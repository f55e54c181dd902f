"""A simulated I²C bus."""

from collections.abc import Callable, Sequence
import errno
from functools import reduce
from math import inf
from random import Random
import time
from typing import Literal, Protocol

from .i2c_chip import SimulatedChip
from .pca9685 import SimulatedPca9685

type SimulatedI2cChip = SimulatedChip | SimulatedPca9685


class Device(Protocol):
    """A device on the simulated bus."""

    def acknowledges(self, address: int, reading: bool) -> bool:
        """Tell whether the device answers this address."""

    def write(self, address: int, data: bytes) -> None:
        """Take the bytes of one message."""

    def read(self, count: int) -> bytes:
        """Give the bytes of one message."""

    def stop(self) -> None:
        """Handle the STOP that ends a transfer."""


class SimulatedI2cBus:
    """The wire and its devices. It also serves as the driver's port and RESET line."""

    name = controller = "simulated"

    def __init__(self, clock: Callable[[], float] | None = None) -> None:
        """Start with an empty bus."""
        self.chips: dict[int, SimulatedI2cChip] = {}
        self.strangers: list[Device] = []
        """The devices on the bus that are not LED drivers."""
        self.reset_pulses = 0
        self.failure_rate = 0.0
        """The share of transfers that no device acknowledges."""
        self.flip_rate = 0.0
        """The share of reads that arrive with one wrong bit."""
        self.held_low: Literal["SDA", "SCL"] | None = None
        """The line that is shorted to ground, or None.

        With SCL low every transfer times out. With SDA low every address seems to
        answer and reads as zeros, as on a controller that does not watch the line.
        """
        self.random = Random(0)
        """Decides which transfers fail and which bits flip, alike in every run."""
        self._disturbed_until = -inf
        """The time until which transfers are lost. `-inf` before any disturbance."""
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
        # Make a new dict, since the bus's thread may be iterating over the old one.
        self.chips = self.chips | {address: chip}
        return chip

    def disturb(self, seconds: float) -> None:
        """Lose every transfer for a time, as a wire does beside a switching relay."""
        self._disturbed_until = self.now() + seconds

    def transfer(self, messages: Sequence[tuple[int, bytes | int]]) -> list[bytes]:
        """Run one transfer, and return the replies to its reads.

        Each message is an address, with the bytes to write or the number to read.
        """
        if any(chip.holds_sda and chip.plugged for chip in self.chips.values()):
            raise OSError(errno.ETIMEDOUT, "SDA is held low")
        if self.held_low == "SCL":
            raise OSError(errno.ETIMEDOUT, "SCL is held low")
        if self.held_low == "SDA":
            return [bytes(count) for _, count in messages if isinstance(count, int)]
        if self.now() < self._disturbed_until or self._happens(self.failure_rate):
            raise OSError(errno.ENXIO, "The transfer was lost")
        replies = []
        devices: list[Device] = [*self.chips.values(), *self.strangers]
        try:
            for address, payload in messages:
                reading = isinstance(payload, int)
                addressed = [d for d in devices if d.acknowledges(address, reading)]
                if not addressed:
                    raise OSError(errno.ENXIO, "No answer")
                if isinstance(payload, int):
                    reply = reduce(_wired_and, (d.read(payload) for d in addressed))
                    replies.append(self._as_received(reply))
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
        """Return True: the simulated adapter is never unplugged."""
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

    def _happens(self, rate: float) -> bool:
        return rate > 0 and self.random.random() < rate

    def _as_received(self, reply: bytes) -> bytes:
        """Return a reply as the host gets it, which may be with one wrong bit."""
        if not (reply and self._happens(self.flip_rate)):
            return reply
        wrong_bit = 1 << self.random.randrange(8 * len(reply))
        return (int.from_bytes(reply) ^ wrong_bit).to_bytes(len(reply))


def _wired_and(first: bytes, second: bytes) -> bytes:
    return bytes(a & b for a, b in zip(first, second, strict=True))
