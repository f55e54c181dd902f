"""What the driver keeps for an I²C chip of any kind."""

from abc import ABC, abstractmethod
from collections.abc import Collection, Iterator, Sequence, Set
from contextlib import contextmanager
from dataclasses import asdict
from typing import Any

from .adapter import ATTEMPTS, Adapter
from .counts import Counts
from .errors import ChipError
from .interface import Check, Frame
from .models import MODE1
from .planner import Change
from .read_back import ReadBack

OSCILLATOR_START = 0.0006
"""Seconds from waking a chip until its outputs may be set."""
POWER_UP_MODE1 = 0x11


class BaseChip(ABC):
    """A chip's address, and what its registers are known to hold.

    An image is the chip's registers from MODE1 on. A reading is an image followed by
    the one register that lies apart from it, IREF or PRE_SCALE, if the model has one.
    """

    def __init__(self, adapter: Adapter, address: int) -> None:
        """Start with nothing known."""
        self.adapter = adapter
        self.address = address
        self.neighbours: Collection[BaseChip] = ()
        """All chips of the bus."""
        self.known = bytearray()
        """The image that the chip holds.

        Empty means unknown: before the first read, and after a failure or a reset. The
        chip is then read before anything is written to it.
        """
        self.wanted = bytearray()
        """The image of the last frame, written or not. Empty before the first."""
        self._read_back = ReadBack()
        self._last_read = b""
        self._silent = False

    @property
    @abstractmethod
    def is_prepared(self) -> bool:
        """Tell whether the chip is awake and set up, so that it only needs frames."""

    @property
    @abstractmethod
    def takes_one_transfer(self) -> bool:
        """Tell whether every frame for this chip fits into one transfer."""

    @abstractmethod
    def check(self) -> Check:
        """Read the chip, and tell how that compares with what was known."""

    @abstractmethod
    def prepare_frame(self, frame: Frame) -> bytearray:
        """Make the chip ready, and return the image that shows a frame."""

    @abstractmethod
    def takes_at_once(self, frame: Frame) -> bool:
        """Tell whether a frame can be shown by writing only the output registers."""

    @abstractmethod
    def change(self, image: bytearray, whole: bool) -> Change:
        """Return the output registers to write; with `whole`, without gaps."""

    @abstractmethod
    def split_change(self, image: bytearray, in_order: bool) -> list[bytes]:
        """Return the writes for an image as messages that can be sent one by one.

        This is for adapters that cannot carry the whole change in one transfer.
        """

    @abstractmethod
    def describe(self) -> dict[str, Any]:
        """Return facts for a bug report."""

    def check_mending(self) -> None:
        """Read the chip again if the last poll found it wrong and rewrote it.

        Bits that still read wrong are ignored from then on, so that the chip is not
        rewritten at every poll.
        """
        surprise, written = self._read_back.surprise, self._expected()
        if surprise and self.is_prepared:
            if surprise != written:
                reading = self._take_reading(written)
                if reading[MODE1] != POWER_UP_MODE1:  # else it has been reset again
                    self._read_back.learn(reading, written)
            self._read_back.surprise = b""

    def note_written(self, image: bytearray) -> None:
        """Record that the chip has taken an image's outputs."""
        self.known[2:] = image[2:]  # all but MODE1 and MODE2

    def forget(self) -> None:
        """Mark the registers as unknown, so that they are read before a write."""
        self.known = bytearray()
        self._read_back.surprise = b""

    @contextmanager
    def forgetting_on_error(self) -> Iterator[None]:
        """Forget the registers if a transfer fails, as part of it may have landed."""
        try:
            yield
        except ChipError:
            self.forget()
            raise

    @abstractmethod
    def _expected(self) -> bytes:
        """Return the reading that the chip should give, or no bytes if unknown."""

    @abstractmethod
    def _read_known(self) -> bytes:
        """Return a reading of an identified chip, in as few transfers as possible."""

    @abstractmethod
    def _read_afresh(self) -> bytes:
        """Return a reading of a chip that may be in any state, or be another device."""

    def _take_reading(self, expected: bytes) -> bytes:
        """Read the chip, and try again if it seems to be absent or another device."""
        # A chip that failed last time gets one try and no pause, so that it does not
        # slow its neighbours. `_silent` stays set if this reading raises.
        attempts, self._silent = 1 if self._silent else ATTEMPTS, True
        with self.forgetting_on_error():
            reading = self.adapter.insist(lambda: self._read(expected), attempts)
        self._silent = False
        return reading

    def _read(self, expected: bytes) -> bytes:
        """Return a reading. One that is not as expected is confirmed by more reads."""
        matches = self._read_back.matches
        reading = self._read_known() if expected else b""
        if expected and matches(reading, expected):
            return reading
        for _ in range(ATTEMPTS):
            with self.adapter.confirming():
                previous, reading = reading, self._read_afresh()
            if reading == previous or not expected:
                break
            if matches(reading, expected):
                self.adapter.counts[self.address].wrong_readings += 1
                break
            # Noise does not produce the power-up value, so the chip was reset.
            if reading[MODE1] == POWER_UP_MODE1:
                break
        return reading

    def _describe_wire(self, registers: Sequence[int]) -> dict[str, Any]:
        """Return the counts of its transfers, and the bits that never read right.

        `registers` has the number of each register of a reading.
        """
        return {
            **asdict(self.adapter.counts.get(self.address) or Counts()),
            "unreliable_bits": {
                f"0x{registers[place]:02X}": f"0x{bits:02X}"
                for place, bits in self._read_back.unreliable.items()
            },
        }

    def _forget_neighbours_at(self, addresses: Set[int]) -> bool:
        """Forget the registers of the chips at these addresses; tell if any exist."""
        shadowed = [chip for chip in self.neighbours if chip.address in addresses]
        for chip in shadowed:
            chip.forget()
        return bool(shadowed)
