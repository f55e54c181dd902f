"""What every kind of bus offers to the code above it."""

from collections.abc import Mapping, Sequence, Set
from dataclasses import dataclass
from typing import Any, NamedTuple, Protocol

from .errors import ChipError


class Frame(Protocol):
    """What the outputs of one chip, or of one chain, should show."""

    @property
    def levels(self) -> Sequence[float]:
        """Return each lamp's share of full light, before the generator."""

    @property
    def shared(self) -> Set[int]:
        """Return the outputs that go through the group generator."""

    @property
    def dim(self) -> float:
        """Return the generator's level while it does not blink."""

    @property
    def blink(self) -> tuple[float, float] | None:
        """Return the period and duty with which the generator blinks."""


class Shown(NamedTuple):
    """A frame that the driver read from a chip, or derived from another."""

    levels: Sequence[float]
    shared: Set[int] = frozenset()
    dim: float = 1.0
    blink: tuple[float, float] | None = None


@dataclass(frozen=True, slots=True)
class Check:
    """What a poll found."""

    powered_up: bool = False
    """It has lost power or been reset, and shows nothing that we sent."""
    drifted: bool = False
    """It needs its frame again."""
    shown: Shown | None = None
    iref: int | None = None


class Driver(Protocol):
    """One bus, whose chips or chain are known by the keys they were given."""

    def open(self) -> None:
        """Reach the bus, unless it is open."""

    def close(self) -> None:
        """Let go of the bus, and leave the outputs as they are."""

    def check(self, key: str) -> Check:
        """Find out what a chip holds."""

    def finish_poll(self) -> None:
        """Do the upkeep that depends on all chips' checks."""

    def show(self, frames: Mapping[str, Frame]) -> dict[str, ChipError]:
        """Bring the frames to their chips at once; return those that failed."""

    def describe(self) -> dict[str, Any]:
        """Return facts for a bug report, without touching the bus."""
