"""The animations of the named effects."""

from array import array
from bisect import bisect_right
from dataclasses import dataclass
from functools import cache, lru_cache
from math import cos, floor, pi, tau
from random import Random
from typing import ClassVar, override

from .animation import Animation, Needs, Pattern, Position
from .color import Color, Palette, from_hue
from .curve import FULL

# Each stream of random values has a range of seeds this long.
_STREAM = 1_000_003


@lru_cache
def _random(seed: int) -> float:
    """Return a value from 0 to 1. The first of each stream is 1."""
    return Random(seed).random() if seed % _STREAM else 1.0


def _noise(stream: int, phase: float) -> float:
    """Return a value from 0 to 1 that wanders smoothly and starts at 1."""
    seed = stream * _STREAM + floor(phase)
    start, end = _random(seed), _random(seed + 1)
    return end + (start - end) * _cosine(phase % 1 / 2)


def _cosine(cycles: float) -> float:
    """Return a value that goes from 1 to 0 and back in each cycle."""
    return (1 + cos(tau * cycles)) / 2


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
    def brightness(self, time: float, position: Position, own: float) -> float:
        period, duty = self.pattern
        return own if time % period < period * duty else 0.0

    @override
    def until_change(self, time: float) -> float:
        period, duty = self.pattern
        phase, lit = time % period, period * duty
        return (lit if phase < lit else period) - phase


class Breathe(Animation):
    """A slow swell."""

    needs = Needs.DIMMING

    @override
    def brightness(self, time: float, position: Position, own: float) -> float:
        return own * (0.15 + 0.85 * _cosine(time / 4))


@lru_cache(maxsize=8)  # all lamps ask for the same time
def _candle(time: float) -> float:
    return 0.6 + 0.25 * _noise(-1, time * 2) + 0.15 * _noise(-2, time * 9)


class Candle(Animation):
    """One flame, which all lamps share."""

    needs = Needs.DIMMING

    @override
    def brightness(self, time: float, position: Position, own: float) -> float:
        return own * _candle(time)


def _flame(time: float) -> float:
    """Return a flame's gain: a slow glow, with quicker licks and sparks on it."""
    glow, lick = _noise(-4, time * 1.1), _noise(-5, time * 4.7)
    return 0.25 + 0.28 * glow + 0.32 * lick + 0.15 * _noise(-6, time * 12.3)


# A table of a flame, which runs forth and back so that its ends meet.
_FLAME_RATE = 150
_FLAME = array("f", [_flame(1 + n / _FLAME_RATE) for n in range(20 * _FLAME_RATE)])
_FLAME += _FLAME[::-1]
_FLAME_SAMPLES = len(_FLAME)


class Fire(Animation):
    """A flame for each lamp, from its own start in the table and at its own pace."""

    needs = Needs.DIMMING

    @override
    def brightness(self, time: float, position: Position, own: float) -> float:
        sample = (time + 10_000.0) * _FLAME_RATE * (0.8 + 0.4 * position.chance)
        return own * _FLAME[floor(sample) % _FLAME_SAMPLES]


_BURST_INTERVAL = 10.0
# A lamp that is brighter than this dips to it between strokes, or they would not show.
_BETWEEN_STROKES = 160


@lru_cache(maxsize=64)
def _burst(index: int) -> tuple[list[float], list[float]]:
    """Return when each part of an interval ends, and the strength of its light.

    The first and the last part are calm. The first burst comes almost at once.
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
    def brightness(self, time: float, position: Position, own: float) -> float:
        ends, strengths = _burst(int(time // _BURST_INTERVAL))
        part = bisect_right(ends, time % _BURST_INTERVAL)
        if not (own and 0 < part < len(ends) - 1):
            return own
        base = min(own, _BETWEEN_STROKES)
        return base + (FULL - base) * strengths[part]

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

    def place(self, position: Position) -> int:
        """Return a lamp's place, counted from where the animation sets out."""
        return position.of - 1 - position.place if self.reverse else position.place


class ColorLoop(Animation):
    """Round the colour wheel, from the lamp's own colour."""

    needs = Needs.HUES
    makes_colors = only_hues = True

    @override
    def color(
        self, time: float, position: Position, own: Color, palette: Palette
    ) -> Color:
        return palette.turn_hue(own, time * 12)


class RandomColors(_Stepped):
    """One colour after another."""

    needs = Needs.HUES
    makes_colors = only_hues = True
    step = 2.0

    @override
    def color(
        self, time: float, position: Position, own: Color, palette: Palette
    ) -> Color:
        index = int(time // self.step)
        # Steps of a third of the wheel or so keep each colour clear of the last.
        chance = Random(-3 * _STREAM + index).random()
        return palette.turn_hue(own, index * 137.5 + 90 * chance)


_WHEEL_STEPS = 6 * FULL


@cache
def _wheel_color(step: int) -> Color:
    return from_hue(360 * step / _WHEEL_STEPS)


class Rainbow(_Travelling):
    """The colour wheel, spread along a group."""

    needs = Needs.MEMBERS | Needs.HUES
    makes_colors = only_hues = True

    @override
    def color(
        self, time: float, position: Position, own: Color, palette: Palette
    ) -> Color:
        turns = self.place(position) / position.of - time / 10
        step = floor(turns * _WHEEL_STEPS) % _WHEEL_STEPS
        return _wheel_color(step) if palette.has_hues else own


class Chase(_Stepped, _Travelling):
    """One member at a time."""

    needs = Needs.MEMBERS
    goes_dark = True
    step = 0.25

    @override
    def brightness(self, time: float, position: Position, own: float) -> float:
        lit = time // self.step % max(position.of, 2)
        return own if lit == self.place(position) else 0.0


class Alternate(_Stepped):
    """Odd and even members in turn."""

    needs = Needs.MEMBERS
    goes_dark = True
    step = 0.5

    @override
    def brightness(self, time: float, position: Position, own: float) -> float:
        return 0.0 if (time // self.step + position.place) % 2 else own


class Wave(_Travelling):
    """A swell that travels along a group."""

    needs = Needs.MEMBERS | Needs.DIMMING

    @override
    def brightness(self, time: float, position: Position, own: float) -> float:
        cycles = time / 3 - self.place(position) / position.of
        return own * (0.1 + 0.9 * _cosine(cycles))


class Scan(Animation):
    """A spot that runs to and fro, with a tail."""

    needs = Needs.MEMBERS
    goes_dark = True

    @override
    def brightness(self, time: float, position: Position, own: float) -> float:
        # Distances are in members. On a lap, the spot passes each member twice.
        lap = max(2 * (position.of - 1), 2)
        spot = time / 3 * lap
        there, back = (spot - position.place) % lap, (spot + position.place) % lap
        tail = 1 - min(there, back) / (0.8 + position.of / 3)
        front = 1 - (lap - max(there, back)) / (0.4 + position.of / 20)
        return own * max(tail, front, 0.0)


# A member's twinkling repeats after this many swells, each member at its own time.
_SWELLS = 48


@cache
def _twinkle_of(place: int) -> tuple[float, array[float]]:
    """Return a member's swells a second, and its values from first to first."""
    seeds = [place * _STREAM + n % _SWELLS for n in range(_SWELLS + 1)]
    return 1.2 + _random(place * _STREAM - 1), array("d", map(_random, seeds))


class Twinkle(Animation):
    """Each member swells and sinks at its own pace."""

    needs = Needs.MEMBERS | Needs.DIMMING

    @override
    def brightness(self, time: float, position: Position, own: float) -> float:
        # This is `_noise` from a table, because it runs for every lamp and frame.
        pace, values = _twinkle_of(position.place)
        phase = time * pace % _SWELLS
        end = values[(index := floor(phase)) + 1]
        noise = end + (values[index] - end) * (0.5 + 0.5 * cos(pi * (phase - index)))
        return own * (0.2 + 0.8 * noise * noise)
