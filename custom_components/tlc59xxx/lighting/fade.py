"""Fades, and finding the next moment at which one shows."""

from collections.abc import Callable
from functools import lru_cache
from math import ceil

from .curve import FULL
from .optics import Glow, Optics

FRAME_TIME = 1 / 60


class Fade:
    """A straight line in linear light, travelled at a pace that looks even.

    So each LED moves one way only, and a colour holds while it dims.
    """

    __slots__ = (
        "_brightening",
        "_brightness",
        "_from",
        "_lines",
        "_optics",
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
        first, last = origin, target
        if not origin.brightness and target.brightness:
            first = optics.rescale(target, 1)
        elif origin.brightness and not target.brightness:
            last = optics.rescale(origin, min(1, origin.brightness))
        pairs = zip(first.levels, last.levels, strict=True)
        self._lines = [(start, end - start) for start, end in pairs]
        self._brightness = first.brightness
        self._brightening = last.brightness - first.brightness
        self._from = optics.curve.shape(first.brightness / FULL)
        span = optics.curve.shape(last.brightness / FULL) - self._from
        self._span = span if abs(span) > 1e-9 else 0.0

    def at(self, now: float) -> Glow:
        """Return the ideal glow at a time before the end."""
        if now < self.begins:
            return self.origin
        brightness, way = self._progress(now)
        return Glow(brightness, tuple([a + rise * way for a, rise in self._lines]))

    def levels(self, now: float) -> tuple[float, ...]:
        """Return what the outputs show at a time before the end."""
        if now < self.begins or len(self._lines) > 1:
            return self._optics.snap(self.at(now).levels)
        # One LED has no colour to keep, and most lamps are such.
        ((start, rise),) = self._lines
        level = start + rise * self._progress(now)[1]
        return (self._optics.grids[0].nearest_lit(level),)

    def next_change(self, now: float, earliest: float) -> float:
        """Return when the outputs next show something else, or else the end."""
        return first_change(self.levels, now, earliest, self.ends)

    def _progress(self, now: float) -> tuple[float, float]:
        """Return the brightness reached, and the share of the line travelled."""
        way = (now - self.begins) / (self.ends - self.begins)
        brightness = self._brightness + self._brightening * way
        if self._span:
            way = (
                self._optics.curve.shape(brightness / FULL) - self._from
            ) / self._span
        return brightness, way


shared_fade = lru_cache(maxsize=256)(Fade)
"""Gives like lamps that fade alike the same fade, so that they form a chorus."""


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
