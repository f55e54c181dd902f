"""Converts perceived brightness to levels that the hardware can show.

The methods that take a list run for every moving lamp in every frame, so they do as
little as they can for each item.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from math import ceil, floor
from operator import mul

FULL = 255

# CIE 1976 lightness is a cube above this point and a straight line below it.
_CIE_KNEE = 0.08
_CIE_SLOPE = 27 / 243.89

# A float of this size has no bits left for a fraction. So adding it to a number and
# subtracting it again rounds exactly as `round` does, in a fraction of the time.
_NO_FRACTION = 1.5 * 2**52
# A level that misses a step by no more than this share of it counts as on that step.
_FLOAT_ERROR = 1e-9


@dataclass(frozen=True)
class Curve:
    """A perceptual curve, spread between a lowest and a highest level."""

    gamma: float | None = None
    """The exponent of a power curve, or None for CIE lightness."""
    lowest: float = 0.0
    highest: float = 1.0

    def shape(self, perceived: float) -> float:
        """Apply the curve: perceived brightness (0 to 1) to linear light (0 to 1)."""
        if self.gamma is not None:
            return float(perceived**self.gamma)
        if perceived <= _CIE_KNEE:
            return perceived * _CIE_SLOPE
        root = (perceived * 100 + 16) / 116
        return root * root * root

    def unshape(self, light: float) -> float:
        """Invert the curve: linear light (0 to 1) to perceived brightness (0 to 1)."""
        light = min(max(light, 0.0), 1.0)
        if self.gamma is not None:
            return float(light ** (1 / self.gamma))
        if light <= _CIE_KNEE * _CIE_SLOPE:
            return light / _CIE_SLOPE
        return float(116 * light ** (1 / 3) - 16) / 100

    @cached_property
    def light_of_value(self) -> Callable[[int], float]:
        """Return a cached function from a colour's value (0 to 255) to linear light."""
        return cache(lambda value: self.shape(min(max(value, 0), FULL) / FULL))

    def level(self, brightness: float) -> float:
        """Return the level of a lit lamp."""
        span = self.highest - self.lowest
        return self.lowest + span * self.shape(brightness / FULL)

    def levels(self, brightnesses: Sequence[float]) -> list[float]:
        """Return the `level` of each brightness, or 0 for a lamp that is dark."""
        lowest, span, gamma = self.lowest, self.highest - self.lowest, self.gamma
        full = float(FULL)
        if gamma is None:
            knee, line = _CIE_KNEE * full, _CIE_SLOPE / full
            rise, base = 100 / 116 / full, 16 / 116
            light = [
                (root := b * rise + base) * root * root if b > knee else b * line
                for b in brightnesses
            ]
        else:
            light = [(b / full) ** gamma for b in brightnesses]
        if span == 1:
            return light
        return [share and lowest + span * share for share in light]

    def with_gains(
        self, levels: Sequence[float], gains: Sequence[float]
    ) -> list[float]:
        """Multiply the light above the lowest level by a gain. A gain of 0 is dark."""
        if not (lowest := self.lowest):
            return [*map(mul, levels, gains, strict=True)]
        return [
            level and gain and lowest + (level - lowest) * gain
            for level, gain in zip(levels, gains, strict=True)
        ]

    def brightness(self, level: float) -> float:
        """Return the brightness of a lamp that is lit at this level."""
        if level >= self.highest:
            return FULL
        span = self.highest - self.lowest or 1
        return max(1.0, FULL * self.unshape((level - self.lowest) / span))


@dataclass(frozen=True)
class Grid:
    """The levels that an output can take. Both step counts are powers of two."""

    steps: int
    """The number of even steps from dark to full light."""
    fine_steps: int
    """With fine dimming, the lowest `steps` levels are multiples of 1 / `fine_steps`.

    Without fine dimming it equals `steps`.
    """

    def nearest(self, level: float) -> float:
        """Round a level to the nearest step."""
        steps = self._steps_at(level)
        return round(level * steps) / steps

    def nearest_lit(self, level: float) -> float:
        """Round a level to the nearest step, but never round a lit level to 0."""
        steps = self._steps_at(level)
        return (round(level * steps) or level > 0) / steps

    def at_least(self, level: float) -> float:
        """Round a level up to a step."""
        steps = self._steps_at(level)
        return max(ceil(level * steps - _FLOAT_ERROR), level > 0) / steps

    def at_most(self, level: float) -> float:
        """Round a level down to a step."""
        steps = self._steps_at(level)
        return floor(level * steps + _FLOAT_ERROR) / steps

    def all_nearest(self, levels: Iterable[float]) -> list[float]:
        """Round each level to the nearest step."""
        coarse, fine = _NO_FRACTION / self.steps, _NO_FRACTION / self.fine_steps
        if coarse == fine:
            return [level + coarse - coarse for level in levels]
        fine_below = self.steps / self.fine_steps
        return [
            level + fine - fine if level < fine_below else level + coarse - coarse
            for level in levels
        ]

    def all_at_least(self, levels: Iterable[float]) -> list[float]:
        """Round each level up to a step."""
        coarse, fine = float(self.steps), float(self.fine_steps)
        fine_below = coarse / fine
        return [
            ceil(level * fine - _FLOAT_ERROR) / fine
            if level < fine_below
            else ceil(level * coarse - _FLOAT_ERROR) / coarse
            for level in levels
        ]

    def _steps_at(self, level: float) -> int:
        """Return the resolution that applies at a level."""
        return self.fine_steps if level * self.fine_steps < self.steps else self.steps


ON_OFF = Grid(1, 1)
"""The grid of an output that can only be switched."""
