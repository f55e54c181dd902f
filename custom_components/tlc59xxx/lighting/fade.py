"""Fades, and finding the next moment at which one shows."""

from collections.abc import Callable
from functools import lru_cache
from math import ceil, nan

from .optics import Glow, Optics

FRAME_TIME = 1 / 60


class Fade:
    """A straight line in linear light, travelled at a pace that looks even.

    So each LED moves one way only, and a colour holds while it dims. Like lamps
    that fade alike share one, and it answers them all from one calculation.
    """

    __slots__ = (
        "_change",
        "_first",
        "_from",
        "_last",
        "_optics",
        "_shown",
        "_span",
        "begins",
        "ends",
        "origin",
    )

    def __init__(
        self, optics: Optics, origin: Glow, target: Glow, begins: float, ends: float
    ) -> None:
        """Hold the origin until it begins. A dark end is a step from the dimmest."""
        self.origin, self.begins, self.ends = origin, begins, ends
        self._optics = optics
        self._first, self._last = origin, target
        if not origin.brightness and target.brightness:
            self._first = optics.rescale(target, 1)
        elif origin.brightness and not target.brightness:
            self._last = optics.rescale(origin, min(1, origin.brightness))
        self._from = optics.curve.level(self._first.brightness)
        self._span = optics.curve.level(self._last.brightness) - self._from
        self._shown = (nan, origin.levels)
        self._change = (nan, nan)

    def at(self, now: float) -> Glow:
        """Return the ideal glow at a time before the end."""
        if now < self.begins:
            return self.origin
        (start, first), (end, last) = self._first, self._last
        progress = (now - self.begins) / (self.ends - self.begins)
        brightness = start + (end - start) * progress
        if abs(self._span) > 1e-9:
            progress = (self._optics.curve.level(brightness) - self._from) / self._span
        levels = [a + (b - a) * progress for a, b in zip(first, last, strict=True)]
        return Glow(brightness, tuple(levels))

    def levels(self, now: float) -> tuple[float, ...]:
        """Return what the outputs show at a time before the end."""
        if self._shown[0] != now:
            self._shown = (now, self._optics.snap(self.at(now).levels))
        return self._shown[1]

    def next_change(self, now: float, earliest: float) -> float:
        """Return when the outputs next show something else, or else the end."""
        if self._change[0] != now:
            self._change = (now, first_change(self.levels, now, earliest, self.ends))
        return self._change[1]


shared_fade = lru_cache(maxsize=32)(Fade)


def first_change(
    look: Callable[[float], object], now: float, earliest: float, end: float
) -> float:
    """Return the first frame at which a one-way movement shows, or else its end."""
    shown = look(now)
    if earliest >= end or look(earliest) != shown:
        return earliest
    same, different = 0, ceil((end - earliest) / FRAME_TIME)
    while different - same > 1:
        middle = (same + different) // 2
        moment = earliest + middle * FRAME_TIME
        if moment >= end or look(moment) != shown:
            different = middle
        else:
            same = middle
    return min(earliest + different * FRAME_TIME, end)
