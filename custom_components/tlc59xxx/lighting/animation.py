"""The interface of all effects: what a lamp shows at a time and a position."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from enum import Flag, auto
from math import inf, isclose
from typing import ClassVar, NamedTuple, Self

from .color import Color, Palette
from .feed import Feed
from .optics import Mix, Optics

FRAME_TIME = 1 / 60

# A chip's blinker counts its period in ticks, and its duty in steps.
_TICKS_PER_SECOND = 24
_PATTERN_STEPS = 256
SHORTEST_PERIOD = 1 / _TICKS_PER_SECOND
LONGEST_PERIOD = _PATTERN_STEPS / _TICKS_PER_SECOND


type Painter = Callable[[], Sequence[float]]
"""Returns the levels of a lamp's LEDs in the frame that is being rendered."""


class Needs(Flag):
    """What a light must have in order to offer an effect."""

    NOTHING = 0
    DIMMING = auto()
    HUES = auto()
    MEMBERS = auto()
    FEED = auto()


class Position(NamedTuple):
    """A lamp's place among those that an effect runs along."""

    place: int
    of: int
    chance: float = 0.0
    """A random value from 0 to 1 that is the lamp's own, even outside groups."""
    feed: Feed | None = None
    """Its group's pixels, if the group is sent any."""


class Pattern(NamedTuple):
    """A blink: its period in seconds, and the share of that which is lit."""

    period: float
    duty: float

    @classmethod
    def nearest(cls, period: float, duty: float) -> Self:
        """Return the closest pattern that a chip can run."""
        ticks = min(max(round(period * _TICKS_PER_SECOND), 1), _PATTERN_STEPS)
        steps = min(max(round(duty * _PATTERN_STEPS), 1), _PATTERN_STEPS - 1)
        return cls(ticks / _TICKS_PER_SECOND, steps / _PATTERN_STEPS)

    @property
    def suits_a_chip(self) -> bool:
        """Tell whether a chip can run exactly this pattern."""
        return all(map(isclose, self, self.nearest(*self), strict=True))


@dataclass(frozen=True)
class Animation:
    """How an effect looks. A subclass overrides only what it changes.

    `time` is the seconds that the effect would have run at normal speed. `own` is
    what the lamp would show without it.
    """

    needs: ClassVar[Needs] = Needs.NOTHING
    only_hues: ClassVar[bool] = False
    """It leaves brightness alone, and gives RGB colours with one value at 255."""

    @property
    def goes_dark(self) -> bool:
        """Tell whether it has moments at which a lamp is dark."""
        return False

    @property
    def makes_colors(self) -> bool:
        """Tell whether it changes a lamp's colour."""
        return False

    @property
    def as_blink(self) -> Pattern | None:
        """Return its pattern if it is a plain blink, which a chip could take over."""
        return None

    @property
    def shortest_step(self) -> float:
        """Return the seconds of the shortest step that a frame must not miss."""
        return inf

    def brightness(self, time: float, position: Position, own: float) -> float:
        """Return a lamp's brightness, from 0 to 255: mostly `own` times a gain."""
        return own

    def color(
        self, time: float, position: Position, own: Color, palette: Palette
    ) -> Color:
        """Return a lamp's colour, in any space. The lamp shows the closest it has."""
        return own

    def light(
        self, position: Position, optics: Optics, brightness: float, mix: Mix
    ) -> tuple[float, Mix]:
        """Return a lamp's final brightness and mix, if the effect sets each LED."""
        return brightness, mix

    def painter(
        self, position: Position, optics: Optics, brightness: float, mix: Mix
    ) -> Painter | None:
        """Return a faster way to render a steady lamp. Override it with `light`."""
        return None

    def until_change(self, time: float) -> float:
        """Return the time until it looks different, or 0 while it moves."""
        return 0.0
