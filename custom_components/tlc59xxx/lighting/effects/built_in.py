"""The effects that a single lamp can run. `catalog.py` names them."""

from array import array
from bisect import bisect_right
from dataclasses import dataclass
from functools import lru_cache
from math import floor, inf
from random import Random
from typing import override

from ..color import Palette
from ..curve import FULL
from .animation import (
    Animation,
    Brightnesses,
    Colors,
    Needs,
    Pattern,
    Periodic,
    Positions,
)
from .noise import STREAM, cosine, noise
from .steps import EffectStep, Steps

DEFAULT_PATTERN = Pattern(1.0, 0.5)
DEFAULT_STEPS = Steps(
    (EffectStep(1, 0.15), EffectStep(0, 0.15), EffectStep(1, 0.15), EffectStep(0, 1.05))
)


def _scaled(own: Brightnesses, gain: float) -> Brightnesses:
    """Multiply every lamp's brightness by the same gain."""
    return [brightness * gain for brightness in own]


@dataclass(frozen=True)
class Blink(Animation):
    """On and off."""

    pattern: Pattern
    goes_dark = True

    @property
    @override
    def as_blink(self) -> Pattern:
        return self.pattern

    @property
    @override
    def shortest_step(self) -> float:
        period, duty = self.pattern
        return period * min(duty, 1 - duty)

    @override
    def brightnesses(
        self, time: float, positions: Positions, own: Brightnesses
    ) -> Brightnesses:
        period, duty = self.pattern
        return own if time % period < period * duty else [0.0] * len(own)

    @override
    def until_change(self, time: float) -> float:
        period, duty = self.pattern
        phase, lit = time % period, period * duty
        return (lit if phase < lit else period) - phase


class Steady(Animation):
    """Changes nothing. It is the effect of an alert that has no other."""

    @override
    def until_change(self, time: float) -> float:
        return inf


class CustomBlink(Animation):
    """Stands for the blink that a light was last given with the action `blink`."""

    @override
    def customised(self, pattern: Pattern, steps: Animation) -> Animation:
        return Blink(pattern)


class Breathe(Animation):
    """A slow swell."""

    needs = Needs.DIMMING

    @override
    def brightnesses(
        self, time: float, positions: Positions, own: Brightnesses
    ) -> Brightnesses:
        return _scaled(own, 0.15 + 0.85 * cosine(time / 4))


class Candle(Animation):
    """One flame, which all lamps share."""

    needs = Needs.DIMMING

    @override
    def brightnesses(
        self, time: float, positions: Positions, own: Brightnesses
    ) -> Brightnesses:
        gain = 0.6 + 0.25 * noise(-1, time * 2) + 0.15 * noise(-2, time * 9)
        return _scaled(own, gain)


def _flame(time: float) -> float:
    """Return a flame's gain: a slow glow, with quicker licks and sparks on it."""
    glow, lick = noise(-4, time * 1.1), noise(-5, time * 4.7)
    return 0.25 + 0.28 * glow + 0.32 * lick + 0.15 * noise(-6, time * 12.3)


# Twenty seconds of a flame's gain, at this many samples a second. The same samples
# follow in reverse, so that the table can repeat without a jump.
_FLAME_RATE = 150
_FLAME = array("f", [_flame(1 + n / _FLAME_RATE) for n in range(20 * _FLAME_RATE)])
_FLAME += _FLAME[::-1]
_FLAME_SAMPLES = len(_FLAME)


class Fire(Animation):
    """A flame for each lamp, from its own start in the table and at its own pace."""

    needs = Needs.DIMMING

    @override
    def brightnesses(
        self, time: float, positions: Positions, own: Brightnesses
    ) -> Brightnesses:
        # The head start lets the lamps' different paces spread them over the table.
        sample = (time + 10_000.0) * _FLAME_RATE
        return [
            brightness
            * _FLAME[floor(sample * (0.8 + 0.4 * position.chance)) % _FLAME_SAMPLES]
            for position, brightness in zip(positions, own, strict=True)
        ]


_BURST_INTERVAL = 10.0
# Between strokes, a brighter lamp dips to this brightness, so that the strokes show.
_BETWEEN_STROKES = 160


@lru_cache(maxsize=64)
def _burst(index: int) -> tuple[list[float], list[float]]:
    """Return the parts of one interval: when each ends, and how strong its light is.

    An interval is a calm part, a burst of strokes with pauses between them, and
    another calm part. In the first interval, the burst comes almost at once.
    """
    random = Random(index)
    ends, strengths = [random.uniform(0, 7) if index else 0.3], [0.0]
    for stroke in range(random.randint(2, 5)):
        if stroke:
            ends.append(ends[-1] + random.uniform(0.04, 0.2))
            strengths.append(0.0)
        peak = random.uniform(0.6, 1) if stroke else 1.0
        for share, seconds in ((1, random.uniform(0.04, 0.1)), (0.5, 0.04)):
            ends.append(ends[-1] + seconds)
            strengths.append(peak * share)
    return [*ends, _BURST_INTERVAL], [*strengths, 0.0]


class Lightning(Animation):
    """Rare bursts of strokes, from a lamp's own brightness up to full."""

    needs = Needs.DIMMING

    @override
    def brightnesses(
        self, time: float, positions: Positions, own: Brightnesses
    ) -> Brightnesses:
        ends, strengths = _burst(int(time // _BURST_INTERVAL))
        part = bisect_right(ends, time % _BURST_INTERVAL)
        if not 0 < part < len(ends) - 1:
            return own
        bases = [min(brightness, _BETWEEN_STROKES) for brightness in own]
        return [base and base + (FULL - base) * strengths[part] for base in bases]

    @override
    def until_change(self, time: float) -> float:
        ends, _ = _burst(int(time // _BURST_INTERVAL))
        phase = time % _BURST_INTERVAL
        return ends[bisect_right(ends, phase)] - phase


class ColorLoop(Animation):
    """Round the colour wheel, from the lamp's own colour."""

    needs = Needs.HUES
    makes_colors = True

    @override
    def colors(
        self, time: float, positions: Positions, own: Colors, palette: Palette
    ) -> Colors:
        return palette.turn_hues(own, time * 12)


class RandomColors(Periodic):
    """One colour after another."""

    needs = Needs.HUES
    makes_colors = True
    interval = 2.0

    @override
    def colors(
        self, time: float, positions: Positions, own: Colors, palette: Palette
    ) -> Colors:
        index = int(time // self.interval)
        # Steps of a third of the wheel or so keep each colour clear of the last.
        chance = Random(-3 * STREAM + index).random()
        return palette.turn_hues(own, index * 137.5 + 90 * chance)
