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
    """Switches a lamp on and off, by a pattern."""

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
    """Stands for the pattern that a light last got from the service `blink`."""

    @override
    def customised(self, pattern: Pattern, steps: Animation) -> Animation:
        return Blink(pattern)


class Breathe(Animation):
    """Makes the brightness sink and rise again, every four seconds."""

    needs = Needs.DIMMING

    @override
    def brightnesses(
        self, time: float, positions: Positions, own: Brightnesses
    ) -> Brightnesses:
        return _scaled(own, 0.15 + 0.85 * cosine(time / 4))


class Candle(Animation):
    """Flickers as one flame, so that all lamps move together."""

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
    """Flickers with a separate flame for each lamp.

    All lamps read one table of gains, each from its own start and at its own pace.
    """

    needs = Needs.DIMMING

    @override
    def brightnesses(
        self, time: float, positions: Positions, own: Brightnesses
    ) -> Brightnesses:
        # Start far into the effect's time. The lamps' different paces have then already
        # taken them to different places in the table.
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
    """Turns the hue round the colour wheel, starting from the lamp's own colour."""

    needs = Needs.HUES
    makes_colors = True

    @override
    def colors(
        self, time: float, positions: Positions, own: Colors, palette: Palette
    ) -> Colors:
        return palette.turn_hues(own, time * 12)


class RandomColors(Periodic):
    """Jumps to a random hue every two seconds."""

    needs = Needs.HUES
    makes_colors = True
    interval = 2.0

    @override
    def colors(
        self, time: float, positions: Positions, own: Colors, palette: Palette
    ) -> Colors:
        index = int(time // self.interval)
        # Each colour lies about a third of the wheel past the last, so that two in a
        # row are never alike.
        chance = Random(-3 * STREAM + index).random()
        return palette.turn_hues(own, index * 137.5 + 90 * chance)
