"""The built-in effects: a class for each, and their names at the end of the file.

To add an effect, subclass `Animation` here, and give it a line in `ANIMATIONS`.
"""

from array import array
from bisect import bisect_right
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache, lru_cache
from itertools import pairwise
from math import cos, floor, tau
from random import Random
from typing import ClassVar, override

from ..color import Palette, from_hue
from ..curve import FULL
from .animation import Animation, Brightnesses, Colors, Needs, Pattern, Positions
from .realtime import Realtime
from .steps import EffectStep, Steps

# The effects that the actions `blink` and `effect` start with a user's own settings.
BLINK_CUSTOM = "blink_custom"
CUSTOM = "custom"

DEFAULT_PATTERN = Pattern(1.0, 0.5)
DEFAULT_STEPS = Steps(
    (EffectStep(1, 0.15), EffectStep(0, 0.15), EffectStep(1, 0.15), EffectStep(0, 1.05))
)

# Random values come in numbered streams, so that an effect looks the same on every
# run. Stream n uses the seeds from n times this number on.
_STREAM = 1_000_003


@lru_cache
def _random(seed: int) -> float:
    """Return a random value from 0 to 1. The first value of each stream is 1."""
    return Random(seed).random() if seed % _STREAM else 1.0


def _noise(stream: int, phase: float) -> float:
    """Return a value from 0 to 1 that wanders smoothly and starts at 1."""
    seed = stream * _STREAM + floor(phase)
    start, end = _random(seed), _random(seed + 1)
    return end + (start - end) * _cosine(phase % 1 / 2)


def _cosine(cycles: float) -> float:
    """Return a value that goes from 1 to 0 and back in each cycle."""
    return (1 + cos(tau * cycles)) / 2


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
        return _scaled(own, 0.15 + 0.85 * _cosine(time / 4))


class Candle(Animation):
    """One flame, which all lamps share."""

    needs = Needs.DIMMING

    @override
    def brightnesses(
        self, time: float, positions: Positions, own: Brightnesses
    ) -> Brightnesses:
        gain = 0.6 + 0.25 * _noise(-1, time * 2) + 0.15 * _noise(-2, time * 9)
        return _scaled(own, gain)


def _flame(time: float) -> float:
    """Return a flame's gain: a slow glow, with quicker licks and sparks on it."""
    glow, lick = _noise(-4, time * 1.1), _noise(-5, time * 4.7)
    return 0.25 + 0.28 * glow + 0.32 * lick + 0.15 * _noise(-6, time * 12.3)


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


class _Stepped(Animation):
    """An animation that changes at even intervals."""

    step: ClassVar[float]

    @override
    def until_change(self, time: float) -> float:
        return self.step - time % self.step


@dataclass(frozen=True)
class _Travelling(Animation):
    """An animation that runs along a group, in either direction."""

    reverse: bool = False

    def places(self, positions: Positions) -> list[tuple[int, int]]:
        """Return each lamp's place in the direction of travel, and its group's size."""
        if self.reverse:
            return [(p.of - 1 - p.place, p.of) for p in positions]
        return [(p.place, p.of) for p in positions]


class ColorLoop(Animation):
    """Round the colour wheel, from the lamp's own colour."""

    needs = Needs.HUES
    makes_colors = True

    @override
    def colors(
        self, time: float, positions: Positions, own: Colors, palette: Palette
    ) -> Colors:
        return palette.turn_hues(own, time * 12)


class RandomColors(_Stepped):
    """One colour after another."""

    needs = Needs.HUES
    makes_colors = True
    step = 2.0

    @override
    def colors(
        self, time: float, positions: Positions, own: Colors, palette: Palette
    ) -> Colors:
        index = int(time // self.step)
        # Steps of a third of the wheel or so keep each colour clear of the last.
        chance = Random(-3 * _STREAM + index).random()
        return palette.turn_hues(own, index * 137.5 + 90 * chance)


_WHEEL_STEPS = 6 * FULL


@lru_cache(maxsize=8)
def _wheel(palette: Palette) -> Colors:
    """Return all vivid colours in order, as a palette with hues shows them."""
    steps = range(_WHEEL_STEPS)
    return palette.fit_all([from_hue(360 * step / _WHEEL_STEPS) for step in steps])


class Rainbow(_Travelling):
    """The colour wheel, spread along a group."""

    needs = Needs.MEMBERS | Needs.HUES
    makes_colors = True

    @override
    def colors(
        self, time: float, positions: Positions, own: Colors, palette: Palette
    ) -> Colors:
        if not palette.has_hues:
            return own
        wheel, turns = _wheel(palette), time / 10
        return [
            wheel[floor((place / of - turns) * _WHEEL_STEPS) % _WHEEL_STEPS]
            for place, of in self.places(positions)
        ]


class Chase(_Stepped, _Travelling):
    """One member at a time."""

    needs = Needs.MEMBERS
    goes_dark = True
    step = 0.25

    @override
    def brightnesses(
        self, time: float, positions: Positions, own: Brightnesses
    ) -> Brightnesses:
        steps = time // self.step
        return [
            brightness if steps % max(of, 2) == place else 0.0
            for (place, of), brightness in zip(self.places(positions), own, strict=True)
        ]


class Alternate(_Stepped):
    """Odd and even members in turn."""

    needs = Needs.MEMBERS
    goes_dark = True
    step = 0.5

    @override
    def brightnesses(
        self, time: float, positions: Positions, own: Brightnesses
    ) -> Brightnesses:
        steps = time // self.step
        return [
            0.0 if (steps + position.place) % 2 else brightness
            for position, brightness in zip(positions, own, strict=True)
        ]


class Wave(_Travelling):
    """A swell that travels along a group."""

    needs = Needs.MEMBERS | Needs.DIMMING

    @override
    def brightnesses(
        self, time: float, positions: Positions, own: Brightnesses
    ) -> Brightnesses:
        cycles = time / 3
        return [
            brightness * (0.55 + 0.45 * cos(tau * (cycles - place / of)))
            for (place, of), brightness in zip(self.places(positions), own, strict=True)
        ]


class Scan(Animation):
    """A spot that runs to and fro, with a tail."""

    needs = Needs.MEMBERS
    goes_dark = True

    @override
    def brightnesses(
        self, time: float, positions: Positions, own: Brightnesses
    ) -> Brightnesses:
        shown, laps = [], time / 3
        for (place, of, _, _), brightness in zip(positions, own, strict=True):
            # Distances are in members. The spot passes each member twice on a lap,
            # so it has gone a shorter and a longer way since it was at this one.
            lap = 2 * (of - 1) or 2
            shorter, longer = (laps * lap - place) % lap, (laps * lap + place) % lap
            if shorter > longer:
                shorter, longer = longer, shorter
            tail = 1 - shorter / (0.8 + of / 3)
            front = 1 - (lap - longer) / (0.4 + of / 20)
            shown.append(brightness * max(tail, front, 0.0))
        return shown


# All members twinkle by one table of gains, each from its own start and at its own
# pace. The table has this many swells, of this many samples each.
_SWELLS = 256
_SWELL_SAMPLES = 96
_TWINKLE_SAMPLES = _SWELLS * _SWELL_SAMPLES
# Every so many swells begin at a gain of 1. Members start there, and so make no jump.
_SWELLS_BETWEEN_STARTS = 16


def _twinkle_gains() -> array[float]:
    """Return gains that move smoothly from one random value to the next."""
    peaks = [_random(n) if n % _SWELLS_BETWEEN_STARTS else 1.0 for n in range(_SWELLS)]
    eased = [_cosine(n / _SWELL_SAMPLES / 2) for n in range(_SWELL_SAMPLES)]
    swells = pairwise([*peaks, peaks[0]])
    noise = (end + (start - end) * share for start, end in swells for share in eased)
    return array("f", [0.2 + 0.8 * value * value for value in noise])


_TWINKLE = _twinkle_gains()


@cache
def _twinkle_timing(place: int) -> tuple[float, float]:
    """Return a member's first sample in the table, and its samples a second."""
    start = float(place * _SWELLS_BETWEEN_STARTS * _SWELL_SAMPLES)
    return start, (1.2 + _random(place * _STREAM - 1)) * _SWELL_SAMPLES


class Twinkle(Animation):
    """Each member swells and sinks at its own pace."""

    needs = Needs.MEMBERS | Needs.DIMMING

    @override
    def brightnesses(
        self, time: float, positions: Positions, own: Brightnesses
    ) -> Brightnesses:
        shown = []
        for position, brightness in zip(positions, own, strict=True):
            start, pace = _twinkle_timing(position.place)
            sample = floor(start + time * pace) % _TWINKLE_SAMPLES
            shown.append(brightness * _TWINKLE[sample])
        return shown


ANIMATIONS: Mapping[str, Animation] = {
    "blink": Blink(DEFAULT_PATTERN),
    "blink_slow": Blink(Pattern(3.0, 0.5)),
    "blink_fast": Blink(Pattern(0.25, 0.5)),
    BLINK_CUSTOM: CustomBlink(),
    "breathe": Breathe(),
    "candle": Candle(),
    "strobe": Blink(Pattern(0.125, 0.25)),
    "colorloop": ColorLoop(),
    "random": RandomColors(),
    "chase": Chase(),
    "chase_reverse": Chase(reverse=True),
    "wave": Wave(),
    "wave_reverse": Wave(reverse=True),
    "twinkle": Twinkle(),
    "rainbow": Rainbow(),
    "rainbow_reverse": Rainbow(reverse=True),
    "scan": Scan(),
    "alternate": Alternate(),
    "fire": Fire(),
    "lightning": Lightning(),
    CUSTOM: DEFAULT_STEPS,
    "realtime": Realtime(),
}
"""Every effect by its name, in the order in which lights list them.

An animation's `needs` tells which lights offer it.
"""
