"""The interface of all effects: what lamps show at a time and a position."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import Flag, auto
from math import inf, isclose
from typing import ClassVar, NamedTuple, Self, override

from ..color import Color, Palette
from ..optics import Mixes, Optics
from .feed import Feed

FRAME_TIME = 1 / 60

# A chip's blinker counts its period in ticks of 1/24 s, up to 256 of them. It counts
# its duty in 256ths.
_TICKS_PER_SECOND = 24
_PATTERN_STEPS = 256
SHORTEST_PERIOD = 1 / _TICKS_PER_SECOND
LONGEST_PERIOD = _PATTERN_STEPS / _TICKS_PER_SECOND


type Positions = Sequence[Position]
type Brightnesses = Sequence[float]
type Colors = Sequence[Color]


class PixelLight(NamedTuple):
    """The light of several lamps, from an effect that sets their LEDs directly."""

    gains: Sequence[float] | None
    """For each lamp, a factor on its light from 0 to 1. No curve applies to it.

    None if the mixes alone dim the lamps.
    """
    mixes: Mixes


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
    """Counted from 0."""
    of: int
    """How many lamps the effect runs along."""
    chance: float = 0.0
    """A fixed random value from 0 to 1, which differs from lamp to lamp."""
    feed: Feed | None = None
    """The pixels of the lamp's group, if that takes frames from the network."""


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

    The methods work on several lamps at once. `positions` has an item for each lamp,
    and so has `own`, which is what the lamps would show without this effect. A method
    returns a new list in the same order, or `own` itself if it has nothing to change.

    `time` is the seconds for which the effect would have run at normal speed.
    """

    needs: ClassVar[Needs] = Needs.NOTHING

    @property
    def goes_dark(self) -> bool:
        """Tell whether the effect has moments at which a lamp that is on is dark.

        After a crash, a lamp that is found dark counts as off unless this is true.
        """
        return False

    @property
    def makes_colors(self) -> bool:
        """Tell whether the effect changes a lamp's colour."""
        return False

    @property
    def as_blink(self) -> Pattern | None:
        """Return the pattern of a plain blink, which a chip could take over."""
        return None

    @property
    def shortest_step(self) -> float:
        """Return the seconds of the effect's shortest step, such as a blink's flash.

        The effect's speed is limited so that this lasts at least a frame. It is `inf`
        for an effect whose speed needs no limit.
        """
        return inf

    def customised(self, pattern: Pattern, steps: Animation) -> Animation:
        """Return the animation to run on a light with this custom blink and steps.

        Only the effects `blink_custom` and `custom` return anything but themselves.
        """
        return self

    def brightnesses(
        self, time: float, positions: Positions, own: Brightnesses
    ) -> Brightnesses:
        """Return each lamp's brightness. Values outside 0 to 255 are clamped."""
        return own

    def colors(
        self, time: float, positions: Positions, own: Colors, palette: Palette
    ) -> Colors:
        """Return each lamp's colour, in any space. A lamp shows the closest it has."""
        return own

    def pixels(self, positions: Positions, optics: Optics) -> PixelLight | None:
        """Return the light of each lamp's LEDs, if the effect sets them directly."""
        return None

    def until_change(self, time: float) -> float:
        """Return the seconds until the effect looks different.

        That is 0 while it moves all the time, and `inf` if time does not change it.
        """
        return 0.0


class Periodic(Animation):
    """An animation that changes at even intervals."""

    interval: ClassVar[float]
    """The seconds between two changes."""

    @override
    def until_change(self, time: float) -> float:
        return self.interval - time % self.interval
