"""Renders the banks of a bus, each no more often than it changes."""

from collections.abc import Iterable, Set
from dataclasses import dataclass, field
from math import inf

from .animation import FRAME_TIME
from .blinker import Blinker, lone_blinks
from .effects import Effect
from .levels import level_of
from .render import Timeline
from .search import first_number
from .state import LightState, States
from .wiring import Bank, Frame, Generator, Lamp, Wiring

# A bank that changes this often is cheaper to render than to predict.
_BUSY = 8 * FRAME_TIME


@dataclass(slots=True)
class _Cache:
    bank: Bank
    keys: tuple[str, ...]
    """The lights whose states its frames depend on."""
    states: list[LightState] = field(default_factory=list)
    blinks: dict[Lamp, Effect] = field(default_factory=dict)
    blinker: Blinker = field(default_factory=Blinker)
    timeline: Timeline | None = None
    frame: Frame = field(default=Frame(()))
    rendered: float = -inf
    due: float = -inf
    """When it next changes; -inf if that has not been worked out."""
    changed: float = -inf
    changed_before: float = -inf


class Renderer:
    """Keeps each bank's timeline and last frame for as long as they hold."""

    def __init__(self, wiring: Wiring) -> None:
        """Start with nothing rendered."""
        self._wiring = wiring
        self._states: States = {}
        self._other_periods: Set[float] = frozenset()
        self._caches = {
            key: _Cache(bank, tuple(_keys(bank))) for key, bank in wiring.banks.items()
        }

    def take(self, states: States, other_periods: Set[float]) -> None:
        """Take the states, and the periods of the blinks on other buses."""
        if states is self._states and other_periods is self._other_periods:
            return
        self._states, self._other_periods = states, other_periods
        blinks = lone_blinks(self._wiring, states, other_periods)
        for cache in self._caches.values():
            own = {lamp: blinks[lamp] for lamp in cache.bank.lamps if lamp in blinks}
            own_states = [states[key] for key in cache.keys]
            if own_states != cache.states or own != cache.blinks:
                cache.states, cache.blinks = own_states, own
                cache.timeline, cache.due = None, -inf

    def restart(self, bank: str) -> None:
        """Forget that a bank's blinker was programmed."""
        cache = self._caches[bank]
        cache.blinker, cache.timeline, cache.due = Blinker(), None, -inf

    def refresh(self, banks: Iterable[str]) -> None:
        """Render banks anew next time, since a feed that they show has changed."""
        for bank in banks:
            self._caches[bank].due = -inf

    def render(self, banks: Iterable[str], now: float) -> dict[str, Frame]:
        """Return these banks' frames. One that has not changed is the same object."""
        frames = {}
        for key in banks:
            cache = self._caches[key]
            if now >= cache.due:
                if (timeline := cache.timeline) is None or now >= timeline.ends:
                    timeline = cache.timeline = self._timeline(cache, now)
                cache.rendered, cache.due = now, -inf
                if (frame := timeline.frame(now)) != cache.frame:
                    cache.frame = frame
                    cache.changed_before, cache.changed = cache.changed, now
            frames[key] = cache.frame
        return frames

    def render_lit(self, banks: Iterable[str]) -> dict[str, Frame]:
        """Return the last frame of each bank that blinks, with every blink lit."""
        return {
            key: timeline.frame(self._caches[key].rendered, lit=True)
            for key in banks
            if (timeline := self._caches[key].timeline) and timeline.blinks
        }

    def next_change(self, banks: Iterable[str], now: float, earliest: float) -> float:
        """Return when to render again, no sooner than `earliest`."""
        soonest = inf
        for key in banks:
            cache = self._caches[key]
            if cache.due == -inf and (timeline := cache.timeline):
                if timeline.fades and now - cache.changed_before < _BUSY:
                    cache.due = now
                else:
                    cache.due = _first_change(timeline, cache.frame, now, earliest)
            if cache.due < soonest:
                soonest = cache.due
        return max(soonest, earliest)

    def _timeline(self, cache: _Cache, now: float) -> Timeline:
        bank, states = cache.bank, self._states
        blinks = cache.blinks if self._has_free_blinker(bank, now) else {}
        blinker = cache.blinker.serving(blinks.values(), now + bank.blinker_delay)
        cache.blinker = blinker
        # A blink that joins later waits too, or it could start in a long dark phase.
        handovers = {
            lamp: max(blinker.ready, blink.began + bank.blinker_delay)
            for lamp, blink in blinks.items()
            if blink.pattern == blinker.pattern and not states[lamp.key].alert_at(now)
        }
        handed = {lamp for lamp, time in handovers.items() if time <= now}
        timeline = Timeline(self._wiring, bank, states, now, blinker.pattern, handed)
        timeline.ends = min(
            [timeline.ends, *(t for t in handovers.values() if t > now)]
        )
        return timeline

    def _has_free_blinker(self, bank: Bank, now: float) -> bool:
        if (dimmer := bank.dimmer) is None:
            return False
        state = self._states[dimmer.key]
        return (
            bank.generator is Generator.DIM_OR_BLINK
            and not state.fade_at(now)
            and level_of(dimmer, state, now) == 1
        )


def _keys(bank: Bank) -> set[str]:
    groups = {key for lamp in bank.lamps for key, _ in lamp.groups}
    return groups | {lamp.key for lamp in bank.lamps}


def _first_change(
    timeline: Timeline, frame: Frame, now: float, earliest: float
) -> float:
    """Return the first frame time at which a timeline gives something else."""
    end = timeline.next_edge(now)
    if not timeline.fades:
        return end

    def differs(index: int) -> bool:
        time = earliest + index * FRAME_TIME
        return time >= end or timeline.frame(time) != frame

    return min(earliest + first_number(differs, 0) * FRAME_TIME, end)
