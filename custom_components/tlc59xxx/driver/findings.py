"""What an inspection of a bus has found."""

from dataclasses import dataclass, field
from math import inf
from typing import NamedTuple

from .errors import Reason
from .identity import IdentityTest

_CLOCKS_PER_BYTE = 9  # eight bits and the acknowledge
_READ_OVERHEAD = 3  # the address twice, and the control byte


class Mismatch(NamedTuple):
    """A register that does not read as it was written."""

    register: int
    written: int
    read: int


@dataclass(slots=True)
class ChipFindings:
    """What was found at one chip's address."""

    error: Reason | None = None
    """Why the chip could not be read."""
    looks_held: bool = False
    """Whether the chip failed as all chips do while SDA or SCL is held low."""
    identity: list[IdentityTest] = field(default_factory=list)
    mismatches: list[Mismatch] | None = None
    """The registers that do not read as they were written.

    None if nothing was compared, as when the chip has only just come back.
    """
    asleep: bool = False
    external_clock: bool = False
    """Whether the chip is a PCA9685 with EXTCLK set, which stops its outputs."""
    reads: int = 0
    failed_reads: int = 0
    wrong_reads: int = 0


@dataclass(slots=True)
class ReadTimes:
    """The shortest time that a read of each length has taken.

    The shortest is the one that other threads and programs have delayed least.
    """

    seconds: dict[int, float] = field(default_factory=dict)

    def add(self, length: int, seconds: float) -> None:
        """Note how long a read of this many bytes has taken."""
        self.seconds[length] = min(seconds, self.seconds.get(length, inf))

    @property
    def shortest(self) -> float | None:
        """Return the seconds that the quickest read took."""
        return min(self.seconds.values(), default=None)

    @property
    def hertz(self) -> float | None:
        """Return the speed of the bus's clock, or None if it cannot be told.

        Subtracting a short read's time from a long read's leaves out the time that
        every transfer spends in the kernel or on USB. With reads of only one length
        that time stays in, and the result is too low.
        """
        if not self.seconds:
            return None
        short, long = min(self.seconds), max(self.seconds)
        if long > short:
            length, seconds = long - short, self.seconds[long] - self.seconds[short]
        else:
            length, seconds = long + _READ_OVERHEAD, self.seconds[long]
        return length * _CLOCKS_PER_BYTE / seconds if seconds > 0 else None
