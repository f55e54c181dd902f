"""Decides when a bus's state file is written, and keeps its content over a reload."""

import asyncio
from collections.abc import Callable
from math import inf
from typing import NamedTuple, override

from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers.storage import Store
from homeassistant.util.file import WriteError
from homeassistant.util.hass_dict import HassKey

from ..const import DOMAIN
from ..lighting.state import States
from .migration import migrate_from_1
from .state_format import Record


class Capture(NamedTuple):
    """A bus's states at one moment, and a function that makes the file of them."""

    states: States
    encode: Callable[[], Record]
    """It reads nothing that changes, so it may run outside the event loop."""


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
_RETRY = 60.0


class StateStore(Store[Record]):
    """Writes 0.4 s after a change, and less often during a burst."""

    def __init__(self, hass: HomeAssistant, entry_id: str) -> None:
        """Take the id of the bus's config entry."""
        super().__init__(
            hass,
            STORAGE_VERSION,
            f"{DOMAIN}.{entry_id}",
            atomic_writes=True,
            serialize_in_event_loop=False,
        )
        self._handovers = hass.data.setdefault(HANDOVERS, {})
        self._changed_at, self._due, self._writes_in_burst = -inf, inf, 0
        self._timer: asyncio.TimerHandle | None = None
        self._outdated_at = inf

    @property
    def is_outdated(self) -> bool:
        """Tell whether it is time to write again, in a fade or after a failure."""
        return self.hass.loop.time() >= self._outdated_at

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
    def async_save_soon(self, capture: Callable[[], Capture]) -> None:
        """Plan a write of what `capture` returns when that write is due."""
        self._handovers.pop(self.key, None)
        now = self.hass.loop.time()
        if now - self._changed_at >= _END_OF_BURST:
            self._writes_in_burst = 0
        self._changed_at = now
        delay = _DELAY if self._writes_in_burst < _PROMPT_WRITES else _DELAY_IN_BURST
        self._due = min(self._due, now + delay)
        self._write_at(min(self._due, now + _END_OF_BURST), capture)

    async def async_hand_over(self, data: Record, states: States) -> None:
        """Write for the last time, and keep content and states for the next set-up."""
        if self._timer:
            self._timer.cancel()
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

    @override
    async def _async_write_data(self, data: Record) -> None:
        try:
            await super()._async_write_data(data)
        except WriteError:  # which Home Assistant only logs
            self._outdated_at = self.hass.loop.time() + _RETRY
            raise

    def _write_at(self, time: float, capture: Callable[[], Capture]) -> None:
        if self._timer:
            self._timer.cancel()
        self._timer = self.hass.loop.call_at(time, self._write, capture)

    def _write(self, capture: Callable[[], Capture]) -> None:
        """Write now, and again when the fades that are under way end."""
        (states, encode), now = capture(), self.hass.loop.time()
        self._due = self._outdated_at = inf
        self._writes_in_burst += 1
        self.async_delay_save(encode)
        ends = [state.rests_at for state in states.values()]
        ends += [state.fade.ends for state in states.values() if state.fade]
        if ends := [end for end in ends if end > now]:
            # Fades that end close together share a write.
            latest = min(ends) + _DELAY_IN_BURST
            self._write_at(max(end for end in ends if end <= latest) + _DELAY, capture)
            self._outdated_at = now + _INTERVAL_IN_FADES
