"""Gives the entities their lights' reports, with the context that caused each."""

import asyncio
from collections.abc import Callable, Collection, Mapping, Set
from math import inf

from homeassistant.core import Context, HomeAssistant, callback

from ..lighting.report import Report, StateView
from ..lighting.state import States
from ..lighting.wiring import Wiring

LIVE_INTERVAL = 10.0

type Watcher = Callable[[Report, Context | None], None]


class EntityUpdater:
    """Reports a light after each change, and during and after a long fade."""

    def __init__(
        self, hass: HomeAssistant, wiring: Wiring, states: States, live: bool
    ) -> None:
        """Start with every lamp absent."""
        self.disabled = set(wiring.lamps)
        """The lamps that have no light entity. Each entity takes its lamp out."""
        self._loop = hass.loop
        self._view = StateView(wiring, states, frozenset(wiring.lamps), live)
        self._watchers: dict[str, list[Watcher]] = {}
        self._fading: dict[str, tuple[float, Context | None]] = {}
        """For each light in a long fade: when to report again, and in what context."""
        self._timer: asyncio.TimerHandle | None = None
        self._stopped = False

    def report(self, key: str) -> Report:
        """Return what a light reports at this moment."""
        return self._view.report(key, self._loop.time())

    @callback
    def async_watch(self, key: str, watcher: Watcher) -> None:
        """Call back whenever a light's report may have changed."""
        self._watchers.setdefault(key, []).append(watcher)
        self._report({key: None})

    @callback
    def async_unwatch(self, key: str, watcher: Watcher) -> None:
        """Stop calling back."""
        self._watchers[key].remove(watcher)

    @callback
    def async_update(
        self, states: States, absent: Set[str], contexts: Mapping[str, Context]
    ) -> None:
        """Report the lights whose state or availability has changed, and their groups.

        `contexts` has, by key, the context of the action that changed a light. A state
        has changed if it is another object than before.
        """
        wiring, before, was_absent, live = self._view
        self._view = StateView(wiring, states, absent, live)
        changed = {k: contexts.get(k) for k, s in states.items() if s is not before[k]}
        if absent is not was_absent:
            changed = dict.fromkeys(absent ^ was_absent) | changed
        for key, context in list(changed.items()):
            if lamp := wiring.lamps.get(key):
                for group, _ in lamp.groups:
                    changed[group] = contexts.get(group) or context
        self._report(changed)

    @callback
    def async_report_fades(self, keys: Set[str]) -> None:
        """Report at once each of these lights that is in a long fade."""
        self._report_again(self._fading.keys() & keys)

    @callback
    def async_stop(self) -> None:
        """Stop the timer that reports long fades."""
        self._stopped = True
        self._schedule()

    def _report(self, contexts: Mapping[str, Context | None]) -> None:
        now, view = self._loop.time(), self._view
        for key, context in contexts.items():
            report = view.report(key, now)
            if report.expires < inf:
                soon = view.live and now + 2 * LIVE_INTERVAL <= report.expires
                due = now + LIVE_INTERVAL if soon else report.expires
                self._fading[key] = (due, context)
            else:
                self._fading.pop(key, None)
            for watcher in self._watchers.get(key, ()):
                watcher(report, context)
        self._schedule()

    def _report_again(self, keys: Collection[str]) -> None:
        self._report({key: self._fading[key][1] for key in keys})

    def _schedule(self) -> None:
        if self._timer:
            self._timer.cancel()
        if self._fading and not self._stopped:
            due = min(due for due, _ in self._fading.values())
            self._timer = self._loop.call_at(due, self._report_due)

    def _report_due(self) -> None:
        now = self._loop.time()
        self._report_again([k for k, (due, _) in self._fading.items() if due <= now])
