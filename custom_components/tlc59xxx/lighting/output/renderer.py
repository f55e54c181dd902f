"""Renders the banks of a bus, each no more often than it changes."""

from collections.abc import Iterable, Set
from dataclasses import dataclass, field
from math import inf

from ..effects.animation import FRAME_TIME
from ..effects.running import Effect
from ..state import LightState, States
from ..wiring import Bank, Frame, Generator, Lamp, Wiring
from .blinker import Blinker, lone_blinks
from .dimmer_levels import level_of
from .search import first_number
from .timeline import Pipeline, Timeline

# If a fading bank has changed twice within this time, it is rendered for every frame.
# That is cheaper than searching for the time of its next change.
_BUSY = 8 * FRAME_TIME
# The due time of a bank whose next change has not been worked out. It lies in the
# past, so that such a bank is rendered whenever it is asked for.
_UNKNOWN = -inf
_NEVER = -inf
"""The time of something that has not happened yet, and so is never recent."""


@dataclass(slots=True)
class _Cache:
    """What the renderer remembers of one bank."""

    bank: Bank
    keys: tuple[str, ...]
    """The lights whose states the bank's frames depend on."""
    states: list[LightState] = field(default_factory=list)
    """The states of those lights, from which the timeline was made."""
    blinks: dict[Lamp, Effect] = field(default_factory=dict)
    """The blinks that the chip's blinker may take over."""
    blinker: Blinker = field(default_factory=Blinker)
    timeline: Timeline | None = None
    """None if the next frame needs a new timeline."""
    frame: Frame = field(default=Frame(()))
    due: float = _UNKNOWN
    """When the frame next changes, or `inf` if only a command changes it."""
    rendered: float = _NEVER
    changed: float = _NEVER
    """When the frame last changed."""
    changed_before: float = _NEVER
    """When the frame changed the time before that."""


class Renderer:
    """Renders frames, and caches each bank's timeline and frame while they hold."""

    def __init__(self, wiring: Wiring) -> None:
        """Start with nothing rendered."""
        self._wiring = wiring
        self._states: States = {}
        self._other_periods: Set[float] = frozenset()
        self._pipeline: Pipeline | None = None
        """The last frame's pipeline. It is reused while the same timelines are due."""
        self._caches = {
            key: _Cache(bank, tuple(_keys(bank))) for key, bank in wiring.banks.items()
        }

    def take(self, states: States, other_periods: Set[float]) -> None:
        """Take the states, and the periods of the blinks on other buses."""
        # Both arguments are replaced and never changed. So if they are the same objects
        # as last time, nothing has changed.
        if states is self._states and other_periods is self._other_periods:
            return
        self._states, self._other_periods = states, other_periods
        blinks = lone_blinks(self._wiring, states, other_periods)
        for cache in self._caches.values():
            own = {lamp: blinks[lamp] for lamp in cache.bank.lamps if lamp in blinks}
            own_states = [states[key] for key in cache.keys]
            if own_states != cache.states or own != cache.blinks:
                cache.states, cache.blinks = own_states, own
                cache.timeline, cache.due = None, _UNKNOWN

    def restart(self, bank: str) -> None:
        """Render a bank anew and program its blinker again, as after a chip's reset."""
        cache = self._caches[bank]
        cache.blinker, cache.timeline, cache.due = Blinker(), None, _UNKNOWN

    def refresh(self, banks: Iterable[str]) -> None:
        """Make banks due, because the pixels of a feed that they show have changed."""
        for bank in banks:
            self._caches[bank].due = _UNKNOWN

    def render(self, banks: Iterable[str], now: float) -> dict[str, Frame]:
        """Return these banks' frames, rendering only the banks that are due."""
        frames, due = {}, []
        for key in banks:
            cache = self._caches[key]
            frames[key] = cache.frame
            if now >= cache.due:
                if cache.timeline is None or now >= cache.timeline.ends:
                    cache.timeline = self._timeline(cache, now)
                due.append(cache.timeline)
        if not due:
            return frames
        if not self._pipeline or due != self._pipeline.timelines:
            self._pipeline = Pipeline(due)
        for key, frame in self._pipeline.frames(now).items():
            cache = self._caches[key]
            cache.rendered, cache.due = now, _UNKNOWN
            if frame != cache.frame:
                frames[key] = cache.frame = frame
                cache.changed_before, cache.changed = cache.changed, now
        return frames

    def render_lit(self, banks: Iterable[str]) -> dict[str, Frame]:
        """Return the last frame of each bank that blinks, with every blink lit."""
        return {
            key: timeline.frame(self._caches[key].rendered, lit=True)
            for key in banks
            if (timeline := self._caches[key].timeline) and timeline.blinks
        }

    def next_change(self, banks: Iterable[str], now: float, earliest: float) -> float:
        """Return when to render again, but no sooner than `earliest`.

        That is `inf` if nothing changes until the next command.
        """
        soonest = inf
        for key in banks:
            cache = self._caches[key]
            if cache.due == _UNKNOWN and (timeline := cache.timeline):
                if timeline.fades and now - cache.changed_before < _BUSY:
                    cache.due = now
                else:
                    cache.due = _first_change(timeline, cache.frame, now, earliest)
            if cache.due < soonest:
                soonest = cache.due
        return max(soonest, earliest)

    def _timeline(self, cache: _Cache, now: float) -> Timeline:
        """Return a bank's new timeline, and decide which blinks its chip takes over."""
        bank, states = cache.bank, self._states
        blinks = cache.blinks if self._has_free_blinker(bank, now) else {}
        blinker = cache.blinker.serving(blinks.values(), now + bank.blinker_delay)
        cache.blinker = blinker
        # The renderer blinks a lamp until the blinker is sure to run. A blink that
        # joins a running blinker waits as long, or it could begin in a dark phase.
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
        """Tell whether a bank has a generator that its master does not need to dim."""
        if (dimmer := bank.dimmer) is None:
            return False
        state = self._states[dimmer.key]
        return (
            bank.generator is Generator.DIM_OR_BLINK
            and not state.fade_at(now)
            and level_of(dimmer, state, now) == 1
        )


def _keys(bank: Bank) -> set[str]:
    """Return the keys of a bank's lamps, and of their masters and groups."""
    groups = {key for lamp in bank.lamps for key, _ in lamp.groups}
    return groups | {lamp.key for lamp in bank.lamps}


def _first_change(
    timeline: Timeline, frame: Frame, now: float, earliest: float
) -> float:
    """Return the first frame time at which a timeline no longer gives this frame."""
    end = timeline.next_edge(now)
    if not timeline.fades:
        return end

    def differs(index: int) -> bool:
        time = earliest + index * FRAME_TIME
        return time >= end or timeline.frame(time) != frame

    return min(earliest + first_number(differs, 0) * FRAME_TIME, end)
