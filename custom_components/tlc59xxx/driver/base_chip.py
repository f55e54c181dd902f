"""What the driver keeps for an I²C chip of any kind."""

from abc import ABC, abstractmethod
from collections.abc import Collection, Iterator, Set
from contextlib import contextmanager
from typing import Any

from .adapter import Adapter
from .errors import ChipError
from .interface import Check, Frame
from .planner import Change

OSCILLATOR_START = 0.0006
"""Seconds from waking a chip until its outputs may be set."""


class BaseChip(ABC):
    """A chip's address and known registers. An image is its registers from MODE1 on."""

    def __init__(self, adapter: Adapter, address: int) -> None:
        """Start with nothing known."""
        self.adapter = adapter
        self.address = address
        self.neighbours: Collection[BaseChip] = ()
        """All chips of the bus."""
        self.known = bytearray()
        """The image that it holds; empty while that is in doubt."""
        self.wanted = bytearray()

    @property
    @abstractmethod
    def takes_one_transfer(self) -> bool:
        """Tell whether the adapter can carry any of its frames in one transfer."""

    @abstractmethod
    def check(self) -> Check:
        """Read the chip, and tell how that compares with what was known."""

    @abstractmethod
    def prepare_frame(self, frame: Frame) -> bytearray:
        """Make the chip ready, and return the image that shows a frame."""

    @abstractmethod
    def takes_at_once(self, frame: Frame) -> bool:
        """Tell whether a frame needs no write but that of its outputs."""

    @abstractmethod
    def change(self, image: bytearray, whole: bool) -> Change:
        """Return the output registers to write; with `whole`, without gaps."""

    @abstractmethod
    def split_change(self, image: bytearray, in_order: bool) -> list[bytes]:
        """Return that change as messages that are safe to send one by one."""

    @abstractmethod
    def describe(self) -> dict[str, Any]:
        """Return facts for a bug report."""

    def note_written(self, image: bytearray) -> None:
        """Record that the chip has taken an image's outputs."""
        self.known[2:] = image[2:]  # all but MODE1 and MODE2

    def forget(self) -> None:
        """Doubt everything, so that the chip is read before it is written to."""
        self.known = bytearray()

    @contextmanager
    def forgetting_on_error(self) -> Iterator[None]:
        """Doubt everything if a transfer fails, since part of it may have landed."""
        try:
            yield
        except ChipError:
            self.forget()
            raise

    def _forget_neighbours_at(self, addresses: Set[int]) -> bool:
        """Doubt the chips at these addresses, and tell whether there are any."""
        shadowed = [chip for chip in self.neighbours if chip.address in addresses]
        for chip in shadowed:
            chip.forget()
        return bool(shadowed)
