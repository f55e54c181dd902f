"""What every kind of bus offers to the code above it."""

from collections.abc import Mapping, Sequence, Set
from dataclasses import dataclass
from typing import Any, NamedTuple, Protocol

from .counts import Counts
from .errors import BusError, ChipError
from .models import I2cFamily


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
    fault: ChipError | None = None
    """Why it can show no frame although it answers, until somebody sees to it."""


@dataclass(frozen=True, slots=True)
class Verdict:
    """What the flags said. Outputs in neither set could not be judged."""

    passed: frozenset[int] = frozenset()
    failed: frozenset[int] = frozenset()
    overheated: bool = False

    @property
    def all_failed(self) -> bool:
        """Tell whether several failed and none passed, which is seldom the LEDs."""
        return len(self.failed) > 1 and not self.passed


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


class BusDriver(Driver, Protocol):
    """All that a running bus asks of its driver.

    What a transport cannot do, it answers with an empty result.
    """

    @property
    def boot_id(self) -> str | None:
        """Return the boot in which a chain was last driven, to be saved."""

    @property
    def counts(self) -> Counts:
        """Return the totals of the whole bus so far. For any thread."""

    @property
    def taken_group_addresses(self) -> list[int]:
        """Return the group addresses that another device keeps us from using."""

    @property
    def can_reset(self) -> bool:
        """Tell whether `reset` does anything."""

    @property
    def has_reset_line(self) -> bool:
        """Tell whether `pulse_reset` does anything."""

    @property
    def reset_line_error(self) -> BusError | None:
        """Return why the RESET line cannot be used, as of the last poll."""

    @property
    def is_hung(self) -> bool:
        """Tell whether all transfers fail as they do while a wire is held low."""

    def presume_hung(self) -> None:
        """Count the bus as hung until a transfer gets through. For any thread."""

    def show_in_order(self, frames: Mapping[str, Frame]) -> dict[str, ChipError]:
        """Show frames chip by chip, and within a chip what gets darker first.

        The first chip that fails is returned. Those after it are not written.
        """

    def judge(self, key: str) -> Verdict:
        """Judge the LEDs on a chip's outputs that are fully on."""

    def exercise(
        self, key: str, outputs: Set[int], *, others_dark: bool = False
    ) -> Verdict:
        """Judge the LEDs on these outputs by lighting them for a moment."""

    def set_iref(self, key: str, iref: int) -> None:
        """Change a chip's output current."""

    def reset(self) -> None:
        """Return all chips to their power-up state."""

    def pulse_reset(self) -> None:
        """Pulse the RESET line. Any thread may call this, even during a transfer."""

    def scan(self) -> list[int]:
        """Return the addresses at which a chip could be and something answers."""

    def probe(self, family: I2cFamily, address: int) -> None:
        """Raise unless a chip of this family is at the address."""


class ResetLine(Protocol):
    """The wire to the chips' RESET pins."""

    def check(self) -> None:
        """Raise BusError if a pulse would fail, without touching the line."""

    def pulse(self) -> None:
        """Take the line low for a moment, or raise BusError."""
