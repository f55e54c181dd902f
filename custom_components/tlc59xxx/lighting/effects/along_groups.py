"""The effects that run along a group's members. `catalog.py` names them."""

from array import array
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise
from math import cos, floor, tau
from typing import override

from ..color import Palette, from_hue
from ..curve import FULL
from .animation import Animation, Brightnesses, Colors, Needs, Periodic, Positions
from .noise import STREAM, cosine, fixed_random, noise


@dataclass(frozen=True)
class _Travelling(Animation):
    """An animation that runs along a group, in either direction."""

    reverse: bool = False

    def places(self, positions: Positions) -> list[tuple[int, int]]:
        """Return each lamp's place in the direction of travel, and its group's size."""
        if self.reverse:
            return [(p.of - 1 - p.place, p.of) for p in positions]
        return [(p.place, p.of) for p in positions]


_WHEEL_STEPS = 6 * FULL


@lru_cache(maxsize=8)
def _wheel(palette: Palette) -> Colors:
    """Return all bright vivid colours in order, as a palette with hues shows them."""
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
        # A lamp with a dark colour stays that dark.
        return [
            wheel[floor((place / of - turns) * _WHEEL_STEPS) % _WHEEL_STEPS]
            if (value := max(color.values)) >= FULL
            else from_hue(360 * (place / of - turns), 1.0, value)
            for (place, of), color in zip(self.places(positions), own, strict=True)
        ]


class Chase(Periodic, _Travelling):
    """Lights one member at a time."""

    needs = Needs.MEMBERS
    goes_dark = True
    interval = 0.25

    @override
    def brightnesses(
        self, time: float, positions: Positions, own: Brightnesses
    ) -> Brightnesses:
        turns = time // self.interval
        return [
            brightness if turns % max(of, 2) == place else 0.0
            for (place, of), brightness in zip(self.places(positions), own, strict=True)
        ]


class Alternate(Periodic):
    """Lights the odd and the even members in turn."""

    needs = Needs.MEMBERS
    goes_dark = True
    interval = 0.5

    @override
    def brightnesses(
        self, time: float, positions: Positions, own: Brightnesses
    ) -> Brightnesses:
        turns = time // self.interval
        return [
            0.0 if (turns + position.place) % 2 else brightness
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
# Every so many swells, one begins at a gain of 1. Each member starts at such a swell,
# so that its brightness does not jump when the effect begins.
_SWELLS_BETWEEN_STARTS = 16


def _twinkle_gains() -> array[float]:
    """Return gains that move smoothly from one random value to the next."""
    peaks = [
        fixed_random(n) if n % _SWELLS_BETWEEN_STARTS else 1.0 for n in range(_SWELLS)
    ]
    eased = [cosine(n / _SWELL_SAMPLES / 2) for n in range(_SWELL_SAMPLES)]
    swells = pairwise([*peaks, peaks[0]])
    values = (end + (start - end) * share for start, end in swells for share in eased)
    return array("f", [0.2 + 0.8 * value * value for value in values])


_TWINKLE = _twinkle_gains()
# Each member's pace, in samples a second. The number of paces is a prime, so that two
# members with the same pace have different starts.
_PACES = 251
_TWINKLE_PACES = array(
    "d", [(1.2 + fixed_random(n * STREAM - 1)) * _SWELL_SAMPLES for n in range(_PACES)]
)


class Twinkle(Animation):
    """Each member swells and sinks at its own pace."""

    needs = Needs.MEMBERS | Needs.DIMMING

    @override
    def brightnesses(
        self, time: float, positions: Positions, own: Brightnesses
    ) -> Brightnesses:
        shown, spacing = [], float(_SWELLS_BETWEEN_STARTS * _SWELL_SAMPLES)
        for position, brightness in zip(positions, own, strict=True):
            place = position.place
            sample = floor(place * spacing + time * _TWINKLE_PACES[place % _PACES])
            shown.append(brightness * _TWINKLE[sample % _TWINKLE_SAMPLES])
        return shown


class Clouds(Animation):
    """Slow shadows that drift along a group, with clear sky between them."""

    needs = Needs.MEMBERS | Needs.DIMMING

    @override
    def brightnesses(
        self, time: float, positions: Positions, own: Brightnesses
    ) -> Brightnesses:
        shown = []
        for position, brightness in zip(positions, own, strict=True):
            # A shadow takes four seconds to cross the group, whatever its size.
            late = max(time - 4 * position.place / position.of, 0.0)
            sky = 0.7 * noise(-7, late / 14) + 0.3 * noise(-8, late / 5)
            cover = min(max((0.6 - sky) / 0.45, 0.0), 1.0)
            shown.append(brightness * (0.6 + 0.4 * cosine(cover / 2)))
        return shown
