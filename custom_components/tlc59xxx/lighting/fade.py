"""Fades of brightness and of colour."""

from enum import StrEnum
from typing import NamedTuple, Self

from .curve import Curve
from .optics import Levels, Mix, Optics

LONG_FADE = 60.0
"""A fade of more than this many seconds is long.

Its light then has attributes that tell the fade's target and when it ends.
"""


class Purpose(StrEnum):
    """Why a light fades."""

    TRANSITION = "transition"
    SEQUENCE = "sequence"
    """The fade is a member's turn in a sequence or in a bar."""
    HELD = "held"
    """The light dims while a button is held, and will likely stop before the target."""


class LevelLine(NamedTuple):
    """The path of a fade of levels, on which each LED's light changes evenly."""

    origin: Levels
    target: Levels
    optics: Optics
    ends_dark: bool = False
    """The lamp fades to dark. `target` is then the faintest light before dark."""

    def at(self, done: float) -> tuple[float, Mix]:
        """Return the brightness and the mix at a share of the way."""
        pairs = zip(self.origin, self.target, strict=True)
        levels = [first + (last - first) * done for first, last in pairs]
        if not any(levels):
            return 0.0, tuple(levels)
        curve = self.optics.curve
        brightness = curve.brightness(self.optics.mixer.level(levels))
        nominal = curve.level(brightness)
        return brightness, tuple([level / nominal for level in levels])


class Fade(NamedTuple):
    """An even change of brightness. A brightness of 0 is dark.

    Until the time `begins`, the light stays at `origin`.
    """

    origin: float
    target: float
    begins: float
    ends: float
    purpose: Purpose = Purpose.TRANSITION
    long: bool = False
    """Whether the fade took more than `LONG_FADE` seconds when it was started."""
    levels: LevelLine | None = None
    """Set for a *fade of levels*, and None for an ordinary fade of brightness.

    In a fade of levels, each LED's light changes evenly. This line then decides both
    the brightness and the mix.
    """

    @property
    def lit_ends(self) -> tuple[float, float]:
        """Return the first and last brightness, with 1 in place of dark."""
        return self.origin or 1, self.target or min(1, self.origin)

    def progress(self, now: float) -> float:
        """Return the share of the fade that is done, at a time before its end."""
        if now <= self.begins:
            return 0.0
        return (now - self.begins) / (self.ends - self.begins)

    def brightness(self, now: float) -> float:
        """Return the brightness at a time before the end."""
        if self.levels:
            return self.levels.at(self.progress(now))[0]
        if now < self.begins:
            return self.origin
        first, last = self.lit_ends
        return first + (last - first) * self.progress(now)

    def resumed(self, paused_at: float, now: float) -> Self | None:
        """Return a fade that goes on from where this one paused, and ends on time.

        Return None if this fade's end has passed.
        """
        if max(paused_at, now) >= self.ends:
            return None
        if paused_at < self.begins:
            return self._replace(begins=max(self.begins, now))
        left = (self.ends - paused_at) / (self.ends - self.begins)
        return self._replace(begins=self.ends - (self.ends - now) / left)


class ColorFade(NamedTuple):
    """A fade of colour, in which each LED's light moves in a straight line.

    No LED therefore gets brighter and then darker again on the way.
    """

    origin: Levels
    """The level of each LED when the fade begins."""
    pace: Fade
    """A fade of brightness, whose progress the colour follows."""

    def mix(self, target: Mix, curve: Curve, now: float) -> Mix:
        """Return the mix at a time before the end."""
        pace = self.pace
        first, last = curve.level(pace.origin), curve.level(pace.target)
        level = curve.level(pace.brightness(now))
        moves = abs(last - first) > 1e-9
        done = (level - first) / (last - first) if moves else pace.progress(now)
        pairs = zip(self.origin, target, strict=True)
        return tuple([(a + (b * last - a) * done) / level for a, b in pairs])
