"""Effects, as functions of the time since they began."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import Flag, auto
from functools import lru_cache
from math import cos, floor, tau
from random import Random
from typing import NamedTuple, Self

EFFECT_OFF = "off"
BLINK_CUSTOM = "blink_custom"

# What a chip's blinker can do, so that a pattern stays the same when handed over.
_TICKS_PER_SECOND = 24
_PATTERN_STEPS = 256
SHORTEST_PERIOD = 1 / _TICKS_PER_SECOND
LONGEST_PERIOD = _PATTERN_STEPS / _TICKS_PER_SECOND

# Keeps rounding from landing a wake-up just before its edge.
_PAST_EDGE = 1e-4
_CHASE_STEP = 0.25
_RANDOM_STEP = 2.0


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

    def is_lit(self, elapsed: float) -> bool:
        """Tell whether the light is on at this point."""
        return elapsed % self.period < self.period * self.duty

    def until_edge(self, elapsed: float) -> float:
        """Return the time until it next goes on or off."""
        edge = self.period * (self.duty if self.is_lit(elapsed) else 1)
        return edge - elapsed % self.period + _PAST_EDGE


DEFAULT_PATTERN = Pattern(1.0, 0.5)


class Needs(Flag):
    """What a light must have in order to offer an effect."""

    NOTHING = 0
    DIMMING = auto()
    HUES = auto()
    MEMBERS = auto()


class Position(NamedTuple):
    """A lamp's place among those that an effect runs along."""

    place: int
    of: int


@lru_cache(maxsize=1024)
def _random_at(stream: int, index: int) -> float:
    return Random(stream * 1_000_003 + index).random()


def _noise(stream: int, phase: float) -> float:
    """Return a value from 0 to 1 that wanders smoothly and starts at 1."""
    index = floor(phase)
    start = _random_at(stream, index) if index else 1.0
    return start + (_random_at(stream, index + 1) - start) * (
        1 - _cosine((phase - index) / 2)
    )


def _cosine(cycles: float) -> float:
    return (1 + cos(tau * cycles)) / 2


def _breathe(elapsed: float, _: Position) -> float:
    return 0.15 + 0.85 * _cosine(elapsed / 4)


def _candle(elapsed: float, _: Position) -> float:
    return 0.6 + 0.25 * _noise(-1, elapsed * 2) + 0.15 * _noise(-2, elapsed * 9)


def _chase(elapsed: float, position: Position) -> float:
    return float(elapsed // _CHASE_STEP % max(position.of, 2) == position.place)


def _wave(elapsed: float, position: Position) -> float:
    return 0.1 + 0.9 * _cosine(elapsed / 3 - position.place / position.of)


def _twinkle(elapsed: float, position: Position) -> float:
    return (
        0.2
        + 0.8
        * _noise(position.place, elapsed * (1.2 + _random_at(position.place, -1))) ** 2
    )


def _colorloop(elapsed: float) -> float:
    return elapsed * 12


def _random(elapsed: float) -> float:
    index = int(elapsed // _RANDOM_STEP)
    # Steps of a third of the wheel or so keep each colour clear of the last.
    return index * 137.5 + 90 * _random_at(-3, index)


@dataclass(frozen=True, slots=True)
class _Definition:
    needs: Needs = Needs.NOTHING
    pattern: Pattern | None = None
    gain: Callable[[float, Position], float] | None = None
    hue: Callable[[float], float] | None = None
    step: float = 0.0
    """The seconds between its changes, or 0 if it changes all the time."""


_EFFECTS = {
    "blink": _Definition(pattern=DEFAULT_PATTERN),
    "blink_slow": _Definition(pattern=Pattern(3.0, 0.5)),
    "blink_fast": _Definition(pattern=Pattern(0.25, 0.5)),
    BLINK_CUSTOM: _Definition(),
    "breathe": _Definition(Needs.DIMMING, gain=_breathe),
    "candle": _Definition(Needs.DIMMING, gain=_candle),
    "strobe": _Definition(pattern=Pattern(0.125, 0.25)),
    "colorloop": _Definition(Needs.HUES, hue=_colorloop),
    "random": _Definition(Needs.HUES, hue=_random, step=_RANDOM_STEP),
    "chase": _Definition(Needs.MEMBERS, gain=_chase, step=_CHASE_STEP),
    "wave": _Definition(Needs.MEMBERS | Needs.DIMMING, gain=_wave),
    "twinkle": _Definition(Needs.MEMBERS | Needs.DIMMING, gain=_twinkle),
}


@lru_cache
def effect_names(abilities: Needs) -> list[str]:
    """Return the effects on offer for a light with these abilities."""
    return [
        EFFECT_OFF,
        *(n for n, effect in _EFFECTS.items() if effect.needs in abilities),
    ]


@dataclass(frozen=True, slots=True)
class Effect:
    """An effect that runs."""

    name: str
    since: float
    pattern: Pattern | None
    """Set if it is a blink, which a chip could take over."""

    @classmethod
    def begin(cls, name: str, now: float, custom: Pattern) -> Self | None:
        """Start the effect of this name."""
        if name == EFFECT_OFF:
            return None
        return cls(
            name, now, custom if name == BLINK_CUSTOM else _EFFECTS[name].pattern
        )

    @property
    def makes_colors(self) -> bool:
        """Tell whether it changes a lamp's colour."""
        return _EFFECTS[self.name].hue is not None

    @property
    def goes_dark(self) -> bool:
        """Tell whether it has moments at which a lamp is dark."""
        return self.pattern is not None or _EFFECTS[self.name].gain is _chase

    def gain(self, now: float, position: Position) -> float:
        """Return the factor on a lamp's brightness."""
        if self.pattern:
            return float(self.pattern.is_lit(now - self.since))
        gain = _EFFECTS[self.name].gain
        return gain(now - self.since, position) if gain else 1.0

    def hue(self, now: float) -> float | None:
        """Return the degrees by which it turns a lamp's colour, if it does."""
        hue = _EFFECTS[self.name].hue
        return hue(now - self.since) if hue else None

    def next_change(self, now: float) -> float:
        """Return when it next looks different."""
        if self.pattern:
            return now + self.pattern.until_edge(now - self.since)
        if step := _EFFECTS[self.name].step:
            return now + step - (now - self.since) % step + _PAST_EDGE
        return now
