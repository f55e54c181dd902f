"""The commands that a light can be given."""

from enum import StrEnum
from typing import Literal, NamedTuple

from ..color import Color
from ..effects.animation import Pattern
from ..effects.steps import Steps


class Order(StrEnum):
    """The orders in which a sequence or a bar goes through a group's members."""

    FORWARD = "forward"
    REVERSE = "reverse"
    MIDDLE = "middle"

    def turns_before(self, place: int, count: int) -> int:
        """Return how many turns the member at `place` waits, in a group of `count`."""
        if self is Order.MIDDLE:
            return int(abs(place - (count - 1) / 2))
        return place if self is Order.FORWARD else count - 1 - place


class TurnOn(NamedTuple):
    """Turn a light on. A field that is None leaves that setting as it was."""

    brightness: int | None = None
    color: Color | None = None
    effect: str | None = None
    transition: float | None = None
    pattern: Pattern | None = None
    steps: Steps | None = None
    speed: float | None = None
    as_it_was: Literal[True] | None = None
    """Set when a dimmer or a scene turns a lamp on, as opposed to a user's turn_on.

    No default may then fill in the brightness or the colour. That would set all lamps
    alike, and so lose the balance between them that the dimmer or the scene keeps.
    """


class TurnOff(NamedTuple):
    """Turn a light off. With no transition given, its default one applies."""

    transition: float | None = None


class FadeLevels(NamedTuple):
    """Take a lamp's LEDs to these levels, in a straight line of light.

    A level is a share from 0 to 1 of the way from the lamp's lowest level to its
    highest, with no curve. 0 is dark. Effects and alerts go on.

    A lamp that fades to dark stays on, at its faintest, until its next command. That
    lets its effects run until the fade is over.
    """

    levels: tuple[float, ...]
    seconds: float = 0.0
    start: tuple[float, ...] | None = None
    """The levels at which the fade begins, or None to begin at what is showing."""

    @property
    def moves(self) -> bool:
        """Tell whether the fade takes time, and has a `start` other than its target."""
        return bool(self.seconds) and self.start not in (None, self.levels)

    @property
    def can_light(self) -> bool:
        """Tell whether the command can make a dark lamp light."""
        return any(self.levels) or self.moves

    @property
    def turns_off(self) -> bool:
        """Tell whether the command turns a lamp off at once."""
        return not (any(self.levels) or self.seconds)


class StartAlert(NamedTuple):
    """Show an effect for some seconds, and leave the state as it is."""

    seconds: float
    brightness: int | None = None
    color: Color | None = None
    effect: str | None = None
    """None for a flash, and `off` for steady light."""
    steps: Steps | None = None
    speed: float | None = None
    fades: tuple[FadeLevels, ...] = ()
    """Fades that a lamp shows one after another, in place of an effect."""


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
    """The seconds from one member's turn to the next."""


class StartDimming(NamedTuple):
    """Dim as while a button is held. The whole range takes `duration` seconds."""

    up: bool | None
    """Whether to brighten, or None for the opposite of the last direction."""
    duration: float


class StopDimming(NamedTuple):
    """Stay at the brightness that a held button has reached."""


class StopFade(NamedTuple):
    """Stay at the brightness and colour that any fade has reached."""


type Command = (
    TurnOn
    | TurnOff
    | FadeLevels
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
