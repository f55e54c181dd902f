"""What a light can be told."""

from enum import StrEnum
from typing import Literal, NamedTuple

from ..color import Color
from ..effects.animation import Pattern
from ..effects.steps import Steps


class Order(StrEnum):
    """The ways through a group's members."""

    FORWARD = "forward"
    REVERSE = "reverse"
    MIDDLE = "middle"

    def turns_before(self, place: int, count: int) -> int:
        """Return how many turns a member waits."""
        if self is Order.MIDDLE:
            return int(abs(place - (count - 1) / 2))
        return place if self is Order.FORWARD else count - 1 - place


class TurnOn(NamedTuple):
    """Light up. What is left out stays as it was."""

    brightness: int | None = None
    color: Color | None = None
    effect: str | None = None
    transition: float | None = None
    pattern: Pattern | None = None
    steps: Steps | None = None
    speed: float | None = None
    as_it_was: Literal[True] | None = None
    """Set when a dimmer brings a member back, as opposed to a user's bare turn_on.

    No default may then fill in the brightness or the colour. That would give all
    members the same, and so flatten the mix that the dimmer keeps.
    """


class TurnOff(NamedTuple):
    """Go dark."""

    transition: float | None = None


class StartAlert(NamedTuple):
    """Show an effect for some seconds, and leave the state as it is."""

    seconds: float
    brightness: int | None = None
    color: Color | None = None
    effect: str | None = None
    """None for a flash."""
    steps: Steps | None = None
    speed: float | None = None


class StopEffect(NamedTuple):
    """End effects and alerts, without switching anything."""

    speed: float | None = None
    """A new speed for the light's next effects."""


class SetSpeed(NamedTuple):
    """Set the speed of a light's effects, in percent, without switching anything."""

    speed: float


class Bar(NamedTuple):
    """Light a share of a group's members, and turn the others off."""

    share: float
    order: Order
    seconds: float
    brightness: int
    color: Color | None


class SetLevel(NamedTuple):
    """Set a master's level without switching anything."""

    brightness: int


class StartSequence(NamedTuple):
    """Give a group's members a command one after another."""

    switch: TurnOn | TurnOff
    """The command that each member gets in its turn."""
    order: Order
    step_delay: float


class StartDimming(NamedTuple):
    """Move towards an end of the range, which takes `duration` to cross."""

    up: bool | None
    """None for the opposite of last time."""
    duration: float


class StopDimming(NamedTuple):
    """Stay at the brightness that a held button has reached."""


class StopFade(NamedTuple):
    """Stay at the brightness and colour that any fade has reached."""


type Command = (
    TurnOn
    | TurnOff
    | StartAlert
    | StopEffect
    | SetSpeed
    | Bar
    | SetLevel
    | StartSequence
    | StartDimming
    | StopDimming
    | StopFade
)
