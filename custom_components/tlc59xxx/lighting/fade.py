"""Fades of brightness and of colour."""

from enum import StrEnum
from typing import NamedTuple, Self

from .curve import Curve
from .optics import Levels, Mix, Optics

LONG_FADE = 60.0
"""A fade of more than this many seconds reports its target and its end."""


class Purpose(StrEnum):
    """Why a light fades."""

    TRANSITION = "transition"
    SEQUENCE = "sequence"
    HELD = "held"
    """A button is held, so the target is only the end of the range."""


class LevelLine(NamedTuple):
    """A straight line of light for each of a lamp's LEDs."""

    origin: Levels
    target: Levels
    optics: Optics
    ends_dark: bool = False
    """The target is the lamp's faintest light, which stands for dark."""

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
    """An even change of brightness. It holds its origin until it begins."""

    origin: float
    target: float
    begins: float
    ends: float
    purpose: Purpose = Purpose.TRANSITION
    long: bool = False
    levels: LevelLine | None = None
    """Set if the LEDs' light changes evenly instead. It then gives the mix too."""

    @property
    def lit_ends(self) -> tuple[float, float]:
        """Return the first and last brightness, with 1 in place of dark."""
        return self.origin or 1, self.target or min(1, self.origin)

    def progress(self, now: float) -> float:
        """Return the share that is done, at a time before the end."""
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
        """Return the fade that goes on from where it paused, and ends on time."""
        if max(paused_at, now) >= self.ends:
            return None
        if paused_at < self.begins:
            return self._replace(begins=max(self.begins, now))
        left = (self.ends - paused_at) / (self.ends - self.begins)
        return self._replace(begins=self.ends - (self.ends - now) / left)


class ColorFade(NamedTuple):
    """A straight line in linear light, so that each LED moves one way only."""

    origin: Levels
    pace: Fade
    """The fade of brightness that sets its timing."""

    def mix(self, target: Mix, curve: Curve, now: float) -> Mix:
        """Return the mix at a time before the end."""
        pace = self.pace
        first, last = curve.level(pace.origin), curve.level(pace.target)
        level = curve.level(pace.brightness(now))
        moves = abs(last - first) > 1e-9
        done = (level - first) / (last - first) if moves else pace.progress(now)
        pairs = zip(self.origin, target, strict=True)
        return tuple([(a + (b * last - a) * done) / level for a, b in pairs])
