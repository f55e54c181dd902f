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
        """Return each output's share of full light, before the generator acts."""

    @property
    def shared(self) -> Set[int]:
        """Return the outputs that go through the group generator."""

    @property
    def dim(self) -> float:
        """Return the generator's level while it does not blink."""

    @property
    def blink(self) -> tuple[float, float] | None:
        """Return the generator's blink period and duty, or None if it dims."""


class Shown(NamedTuple):
    """A frame that the driver read from a chip, or derived from another."""

    levels: Sequence[float]
    shared: Set[int] = frozenset()
    dim: float = 1.0
    blink: tuple[float, float] | None = None


@dataclass(frozen=True, slots=True)
class Check:
    """What a poll found on one chip or chain."""

    powered_up: bool = False
    """Whether the chip has lost power or been reset, and shows nothing of ours."""
    drifted: bool = False
    """Whether the chip has to be sent its frame again."""
    shown: Shown | None = None
    """What the outputs show. None if the chip is stopped or cannot be read."""
    iref: int | None = None
    """The IREF that the chip is driven at. None if the model has no IREF."""
    fault: ChipError | None = None
    """Why a chip that answers can show no frame, until the user mends the cause."""


@dataclass(frozen=True, slots=True)
class Verdict:
    """What the error flags say of LEDs. Outputs in neither set were not judged."""

    passed: frozenset[int] = frozenset()
    failed: frozenset[int] = frozenset()
    overheated: bool = False

    @property
    def all_failed(self) -> bool:
        """Tell whether several outputs failed and none passed.

        The cause is then more often the supply or R_EXT than the LEDs.
        """
        return len(self.failed) > 1 and not self.passed


class Driver(Protocol):
    """The driver of one bus. A key names one of its I²C chips, or the chain."""

    def open(self) -> None:
        """Reach the bus, unless it is open."""

    def close(self) -> None:
        """Let go of the bus, and leave the outputs as they are."""

    def check(self, key: str) -> Check:
        """Find out what a chip holds."""

    def finish_poll(self) -> None:
        """Do the upkeep that has to wait until every chip has been checked."""

    def show(self, frames: Mapping[str, Frame]) -> dict[str, ChipError]:
        """Bring the frames to their chips at once; return those that failed."""

    def describe(self) -> dict[str, Any]:
        """Return facts for a bug report, without touching the bus."""


class BusDriver(Driver, Protocol):
    """All that a running bus asks of its driver.

    A driver whose hardware lacks a feature does nothing, and returns an empty result.
    """

    @property
    def boot_id(self) -> str | None:
        """Return the id of the boot in which a chain was last driven. None on I²C."""

    @property
    def counts(self) -> Counts:
        """Return the totals of the whole bus so far. Safe on any thread."""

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
        """Count the bus as hung until a transfer gets through. Safe on any thread."""

    def show_in_order(self, frames: Mapping[str, Frame]) -> dict[str, ChipError]:
        """Show frames chip by chip, and within a chip darken before brightening.

        The first chip that fails is returned, and later chips are not written.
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
