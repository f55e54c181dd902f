"""Which blinks a chip's own blinker takes over."""

from collections.abc import Iterable, Mapping
from math import inf
from typing import NamedTuple

from .effects import Effect, Pattern
from .state import States, effects_on
from .wiring import Lamp, Wiring

_TOGETHER = 0.25
"""Seconds within which blinks count as begun together."""


class Blinker(NamedTuple):
    """The pattern that a chip was given, and when it is sure to run."""

    pattern: Pattern | None = None
    ready: float = inf

    def serving(self, blinks: Iterable[Effect], ready: float) -> Blinker:
        """Keep the pattern while one of these blinks has it, else take the oldest's."""
        patterns = [blink.pattern for blink in sorted(blinks, key=lambda b: b.since)]
        if self.pattern in patterns:
            return self
        return Blinker(patterns[0], ready) if patterns else Blinker()


def lone_blinks(
    wiring: Wiring, states: States, other_starts: Iterable[float]
) -> Mapping[Lamp, Effect]:
    """Return the blinks that need not keep step with anything outside their chip."""
    if not any(state.effect for state in states.values()):
        return {}
    blinks: dict[Lamp, Effect] = {}
    starts: set[tuple[float, str | None]] = {(since, None) for since in other_starts}
    for lamp in wiring.lamps.values():
        effects = effects_on(lamp, states)
        suits = len(effects) == len(lamp.banks) == 1 and not lamp.inverted
        for effect in effects:
            if effect.pattern:
                starts.add((effect.since, lamp.banks[0] if suits else None))
                if suits:
                    blinks[lamp] = effect
    return {
        lamp: blink
        for lamp, blink in blinks.items()
        if all(
            bank == lamp.banks[0] or abs(since - blink.since) > _TOGETHER
            for since, bank in starts
        )
    }
