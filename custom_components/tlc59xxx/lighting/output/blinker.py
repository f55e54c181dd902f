"""Which blinks a chip's own blinker takes over."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Set
from math import inf
from typing import NamedTuple

from ..effects.animation import Pattern
from ..effects.running import Effect
from ..state import States, effects_on
from ..wiring import Lamp, Wiring


class Blinker(NamedTuple):
    """The pattern that a chip was given, and when it is sure to run."""

    pattern: Pattern | None = None
    ready: float = inf

    def serving(self, blinks: Iterable[Effect], ready: float) -> Blinker:
        """Return the blinker for these blinks: unchanged, or set to the oldest."""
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
    """Return the blinks that a chip may take over.

    A chip keeps neither a blink's phase nor its exact pace. So all blinks of that
    period must have begun together, on that chip.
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
