"""The renderer's first stage: the fades of many lamps, as straight lines.

A ramp gives what `LightState.brightness_at` or `mix_at` gives, with less work for each
frame. It holds only until the lamp's next fade begins or ends.

The numbers are kept in arrays, which are quicker to read than many small objects.
"""

from array import array
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from ..fade import Fade
from ..optics import Mixes, Optics
from ..state import LightState

type Ramp = tuple[float, float, float]
"""A straight line: a value, the time of that value, and the change per second."""


class ColorRamp(NamedTuple):
    """The fade of a lamp's colour, in which each LED's light moves in a straight line.

    If the brightness fades too, the progress along those lines follows the lamp's
    level. Otherwise it follows the clock. The unused one of the two rates is 0.
    """

    pace: Ramp
    """The brightness that the lamp's level is taken from."""
    first_level: float
    progress_per_level: float
    begins: float
    progress_per_second: float
    lines: list[tuple[float, float]]
    """For each LED, its level at the beginning, and how much that changes in all."""


class Ramps:
    """The ramps of several lamps."""

    def __init__(self, ramps: Sequence[Ramp]) -> None:
        """Take one ramp or more."""
        self._columns = _columns(ramps)
        self.moves = any(slope for _, _, slope in ramps)
        """Whether any of the values changes with time."""

    def at(self, now: float) -> list[float]:
        """Return the value of each ramp at a time."""
        rows = zip(*self._columns, strict=True)
        return [value + (now - time) * slope for value, time, slope in rows]


class ColorRamps:
    """The colour ramps of several lamps that have the same optics."""

    def __init__(self, ramps: Sequence[ColorRamp], optics: Optics) -> None:
        """Take one ramp or more."""
        self._optics = optics
        self._paces = Ramps([ramp.pace for ramp in ramps])
        self._rates = _columns(
            (r.first_level, r.progress_per_level, r.begins, r.progress_per_second)
            for r in ramps
        )
        self._lines = _columns(line for ramp in ramps for line in ramp.lines)

    def at(self, now: float) -> Mixes:
        """Return the mix of each ramp at a time."""
        optics = self._optics
        levels = optics.curve.levels(self._paces.at(now))
        lamps = zip(levels, *self._rates, strict=True)
        progresses = [
            (level - first_level) * per_level + (now - begins) * per_second
            for level, first_level, per_level, begins, per_second in lamps
        ]
        each = optics.for_each_led
        leds = zip(*self._lines, each(progresses), each(levels), strict=True)
        return [
            (origin + change * progress) / level
            for origin, change, progress, level in leds
        ]


def brightness_ramp(state: LightState, now: float) -> Ramp:
    """Return a lamp's brightness as a ramp, with a slope of 0 if it does not fade."""
    if fade := state.fade_at(now):
        return _ramp(fade, now)
    return float(state.brightness_at(now)), now, 0.0


def color_ramp(state: LightState, optics: Optics, now: float) -> ColorRamp | None:
    """Return the fade of a lamp's colour as a ramp, or None if it has no such fade."""
    if (own := state.fade_at(now)) and (line := own.levels):
        lines = [(a, b - a) for a, b in zip(line.origin, line.target, strict=True)]
        per_second = 1 / (own.ends - own.begins)
        return ColorRamp(_ramp(own, now), 0.0, 0.0, own.begins, per_second, lines)
    if not (fade := state.color_fade_at(now)):
        return None
    pace, target = fade.pace, state.mix or optics.mix(state.color)
    first, last = optics.curve.level(pace.origin), optics.curve.level(pace.target)
    pairs = zip(fade.origin, target, strict=True)
    lines = [(origin, share * last - origin) for origin, share in pairs]
    per_level = per_second = 0.0
    if abs(last - first) > 1e-9:
        per_level = 1 / (last - first)
    elif now >= pace.begins:
        per_second = 1 / (pace.ends - pace.begins)
    return ColorRamp(_ramp(pace, now), first, per_level, pace.begins, per_second, lines)


def _columns(rows: Iterable[Sequence[float]]) -> list[array[float]]:
    """Return an array of the rows' first numbers, one of their second, and so on."""
    return [array("d", column) for column in zip(*rows, strict=True)]


def _ramp(fade: Fade, now: float) -> Ramp:
    if fade.levels:
        # In a fade of levels, this straight line only approximates the brightness.
        # `ColorRamps` divides by its level, so the LEDs still follow their own lines.
        first, last = fade.brightness(now) or 1, fade.target or 1
        return first, now, (last - first) / (fade.ends - now)
    if now < fade.begins:
        return float(fade.origin), now, 0.0
    first, last = fade.lit_ends
    return fade.brightness(now), now, (last - first) / (fade.ends - fade.begins)
