"""Decides which blinks a chip's own blinker runs, in place of the renderer."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Set
from math import inf
from typing import NamedTuple

from ..effects.animation import Pattern
from ..effects.running import Effect
from ..state import States, effects_on
from ..wiring import Lamp, Wiring


class Blinker(NamedTuple):
    """The pattern that a chip's blinker was given, and when it is sure to run."""

    pattern: Pattern | None = None
    """None while the blinker is unused."""
    ready: float = inf
    """The time from which the pattern is sure to run, or `inf` if there is none."""

    def serving(self, blinks: Iterable[Effect], ready: float) -> Blinker:
        """Return the blinker's setting for these blinks.

        It keeps its pattern if one of the blinks has that pattern. Otherwise it takes
        the oldest blink's pattern, which is sure to run from the time `ready`.
        """
        patterns = [blink.pattern for blink in sorted(blinks, key=lambda b: b.began)]
        if self.pattern in patterns:
            return self
        return Blinker(patterns[0], ready) if patterns else Blinker()


def period_of(pattern: Pattern) -> float:
    """Return a blink's period, rounded so that equal periods compare as equal."""
    return round(pattern.period, 6)


def lone_blinks(
    wiring: Wiring, states: States, other_periods: Set[float]
) -> Mapping[Lamp, Effect]:
    """Return the blinks that a chip's blinker may take over.

    A blinker keeps neither a blink's phase nor its exact pace, so it would drift
    against any other blink of the same period. A blink therefore qualifies only if all
    blinks of its period began together and are on one chip. `other_periods` are the
    periods of the blinks on other buses.
    """
    if not any(state.effect and state.effect.pattern for state in states.values()):
        return {}
    by_period: dict[float, list[tuple[Lamp, Effect, bool]]] = defaultdict(list)
    for lamp in wiring.lamps.values():
        effects = effects_on(lamp, states)
        lamp_suits = len(effects) == len(lamp.banks) == 1 and not lamp.inverted
        for effect in effects:
            if pattern := effect.pattern:
                suits = lamp_suits and pattern.suits_a_chip
                by_period[period_of(pattern)].append((lamp, effect, suits))
    return {
        lamp: effect
        for period, blinks in by_period.items()
        if period not in other_periods
        and all(suits for _, _, suits in blinks)
        and len({(lamp.banks, effect) for lamp, effect, _ in blinks}) == 1
        for lamp, effect, _ in blinks
    }
