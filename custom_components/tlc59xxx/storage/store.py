"""Decides when a bus's state file is written, and keeps its content over a reload."""

import asyncio
from collections.abc import Callable
from math import inf
from typing import NamedTuple, override

from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers.storage import Store
from homeassistant.util.hass_dict import HassKey

from ..const import DOMAIN
from ..lighting.state import States
from .migration import migrate_from_1
from .state_format import Record


class Handover(NamedTuple):
    """What an unloaded bus leaves in memory for its next set-up."""

    content: Record
    """What it saved last, in case the disk did not take it."""
    states: States
    """Its last states, for what no file holds: alerts, and the effects' clocks."""


STORAGE_VERSION = 2
HANDOVERS: HassKey[dict[str, Handover]] = HassKey(f"{DOMAIN}_handovers")

_DELAY = 0.4
# To spare SD cards, only the first writes of a burst are prompt.
_PROMPT_WRITES = 8
_DELAY_IN_BURST = 30.0
_END_OF_BURST = 5.0
# Saving during fades bounds the error of a clock that is behind after a power cut.
_INTERVAL_IN_FADES = 300.0


class StateStore(Store[Record]):
    """Writes a change at once, and backs off while changes keep coming."""

    def __init__(self, hass: HomeAssistant, entry_id: str) -> None:
        """Take the id of the bus's config entry."""
        key = f"{DOMAIN}.{entry_id}"
        super().__init__(hass, STORAGE_VERSION, key, atomic_writes=True)
        self._handovers = hass.data.setdefault(HANDOVERS, {})
        self._changed_at, self._due, self._writes_in_burst = -inf, inf, 0
        self._written_at = -inf
        self._fade_timer: asyncio.TimerHandle | None = None

    @property
    def lags_a_fade(self) -> bool:
        """Tell whether a fade has run for minutes since the last write."""
        unsaved = self.hass.loop.time() - self._written_at
        return self._fade_timer is not None and unsaved >= _INTERVAL_IN_FADES

    @property
    def handed_over_states(self) -> States:
        """Return the states from before a reload. After a restart there are none."""
        handover = self._handovers.get(self.key)
        return handover.states if handover else {}

    @override
    async def async_load(self) -> Record | None:
        handover = self._handovers.get(self.key)
        return handover.content if handover else await super().async_load()

    @callback
    def async_save_soon(self, content: Callable[[], Record], states: States) -> None:
        """Plan a write, and another for when these states' fades end."""
        self._handovers.pop(self.key, None)
        now = self.hass.loop.time()
        if now - self._changed_at >= _END_OF_BURST:
            self._writes_in_burst = 0
        self._changed_at = now
        self._plan_write(content, states)

    def _plan_write(self, content: Callable[[], Record], states: States) -> None:
        self._cancel_fade_timer()
        now = self.hass.loop.time()
        delay = _DELAY if self._writes_in_burst < _PROMPT_WRITES else _DELAY_IN_BURST
        self._due = min(self._due, now + delay)

        def write() -> Record:
            self._due, self._written_at = inf, self.hass.loop.time()
            self._writes_in_burst += 1
            self._save_after_fades(content, states)
            return content()

        self.async_delay_save(write, min(self._due - now, _END_OF_BURST))

    async def async_hand_over(self, data: Record, states: States) -> None:
        """Write for the last time, and keep content and states for the next set-up."""
        self._cancel_fade_timer()
        self._handovers[self.key] = Handover(data, states)
        await self.async_save(data)

    @override
    async def async_remove(self) -> None:
        self._handovers.pop(self.key, None)
        await super().async_remove()

    @override
    async def _async_migrate_func(
        self, old_major_version: int, old_minor_version: int, old_data: Record
    ) -> Record:
        if old_major_version == 1:
            return migrate_from_1(old_data)
        raise NotImplementedError

    def _save_after_fades(self, content: Callable[[], Record], states: States) -> None:
        loop, now = self.hass.loop, self.hass.loop.time()
        if ends := [end for state in states.values() if (end := state.rests_at) > now]:
            # Fades that end close together share a write.
            due = min(max(ends), min(ends) + _DELAY_IN_BURST)
            self._fade_timer = loop.call_at(due, self._plan_write, content, states)

    def _cancel_fade_timer(self) -> None:
        if self._fade_timer:
            self._fade_timer.cancel()
            self._fade_timer = None
