"""What a light can be told."""

from dataclasses import dataclass
from enum import StrEnum

from .color import Color
from .effects import Pattern


class Order(StrEnum):
    """The ways through a group's members."""

    FORWARD = "forward"
    REVERSE = "reverse"
    MIDDLE = "middle"

    def turn(self, place: int, count: int) -> int:
        """Return how many steps a member waits."""
        if self is Order.MIDDLE:
            return int(abs(place - (count - 1) / 2))
        return place if self is Order.FORWARD else count - 1 - place


@dataclass(frozen=True, slots=True)
class TurnOn:
    """Light up. What is left out stays as it was."""

    brightness: int | None = None
    color: Color | None = None
    effect: str | None = None
    pattern: Pattern | None = None
    transition: float | None = None


@dataclass(frozen=True, slots=True)
class TurnOff:
    """Go dark."""

    transition: float | None = None


@dataclass(frozen=True, slots=True)
class Flash:
    """Draw attention for some seconds, then be as before."""

    seconds: float
    brightness: int | None = None
    color: Color | None = None


@dataclass(frozen=True, slots=True)
class SetLevel:
    """Set a master dimmer without switching anything."""

    brightness: int


@dataclass(frozen=True, slots=True)
class Sequence:
    """Switch a group's members one after another."""

    on: bool
    order: Order
    step_delay: float
    transition: float | None = None
    brightness: int | None = None


@dataclass(frozen=True, slots=True)
class StartDimming:
    """Move towards an end of the range, which takes `duration` to cross."""

    up: bool | None
    """None for the opposite of last time."""
    duration: float


@dataclass(frozen=True, slots=True)
class StopDimming:
    """Stay at the brightness that dimming has reached."""


type Command = (
    TurnOn | TurnOff | Flash | SetLevel | Sequence | StartDimming | StopDimming
)
