"""Decides when a bus's state file is written, and keeps its content over a reload."""

import asyncio
from collections.abc import Callable
from dataclasses import dataclass, field
from hashlib import sha256
from math import inf
from typing import NamedTuple, Self, override

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers.json import json_bytes_sorted
from homeassistant.helpers.storage import Store
from homeassistant.util.file import WriteError
from homeassistant.util.hass_dict import HassKey

from ..const import DOMAIN
from ..lighting.fade import LONG_FADE, Purpose
from ..lighting.state import States
from .migration import migrate_from_1
from .record_format import Record
from .write_budget import WriteBudget

STORAGE_VERSION = 2

_DELAY = 0.4
"""Seconds from a change to its write."""
# The budget of writes spares SD cards. It holds `_BUDGET` writes, and gains one every
# `_SECONDS_PER_WRITE`. That allows at most 131 writes in any hour.
_BUDGET = 11
_SECONDS_PER_WRITE = 30.0
# A long fade is saved again at this interval. After a power cut the clock may be
# behind, and the fade then goes on from the last save.
_INTERVAL_IN_FADES = 450.0
_RETRY = 60.0
"""Seconds after a failed write until the next try."""


class FileContent(NamedTuple):
    """A bus's states at one moment, and a function that makes the file of them."""

    states: States
    encode: Callable[[], Record]
    """Returns the file's content. It may run outside the event loop."""


class _Summary(NamedTuple):
    """Tells one content of a file from another, in far less memory than a copy."""

    stopped: bool
    digest: bytes
    """A hash of all the rest, except the time of saving."""

    @classmethod
    def of(cls, content: Record) -> Self:
        """Return the summary of a file's content."""
        rest = content | {"saved_at": None, "stopped": None}
        return cls(content["stopped"], sha256(json_bytes_sorted(rest)).digest())


@dataclass(slots=True)
class WriteHistory:
    """What a state file holds, and how much of its budget of writes is left."""

    written: _Summary | None = None
    """What was written last, or None if it is not known what the file holds."""
    budget: WriteBudget = field(
        default_factory=lambda: WriteBudget(_BUDGET, _SECONDS_PER_WRITE)
    )

    def has_the_states_of(self, content: Record) -> bool:
        """Tell whether the file has this content, whatever it says of being stopped."""
        written = self.written
        return written is not None and written.digest == _Summary.of(content).digest


class ReloadData(NamedTuple):
    """What an unloaded bus leaves in memory for its next set-up."""

    content: Record
    """The file's latest content, which may not have been written yet."""
    states: States
    """The last states, for what no file holds: alerts, and the effects' clocks."""
    history: WriteHistory


RELOAD_DATA: HassKey[dict[str, ReloadData]] = HassKey(f"{DOMAIN}_handovers")


class StateStore(Store[Record]):
    """Writes the state file 0.4 s after a change, or when the budget next allows it."""

    def __init__(self, hass: HomeAssistant, entry_id: str) -> None:
        """Take the id of the bus's config entry."""
        super().__init__(
            hass,
            STORAGE_VERSION,
            f"{DOMAIN}.{entry_id}",
            atomic_writes=True,
            serialize_in_event_loop=False,
        )
        self._entry_id = entry_id
        self._reload_data = hass.data.setdefault(RELOAD_DATA, {})
        reload_data = self._reload_data.get(self.key)
        self._history = reload_data.history if reload_data else WriteHistory()
        self._timer: asyncio.TimerHandle | None = None
        self._outdated_at = inf
        """When to write again even without a change, or `inf` if there is no need."""
        self._in_order = asyncio.Lock()

    @property
    def is_outdated(self) -> bool:
        """Tell whether it is time to write again, in a fade or after a failure."""
        return self.hass.loop.time() >= self._outdated_at

    @property
    def handed_over_states(self) -> States:
        """Return the states from before a reload. After a restart there are none."""
        reload_data = self._reload_data.get(self.key)
        return reload_data.states if reload_data else {}

    @override
    async def async_load(self) -> Record | None:
        reload_data = self._reload_data.get(self.key)
        return reload_data.content if reload_data else await super().async_load()

    @callback
    def async_save_soon(self, capture: Callable[[], FileContent]) -> None:
        """Plan a write of what `capture` returns when that write is due."""
        self._reload_data.pop(self.key, None)
        self._write_by(self.hass.loop.time() + _DELAY, capture)

    async def async_hand_over(self, data: Record, states: States) -> None:
        """Keep the content and the states for the next set-up, and have them saved.

        A reload keeps to the budget: what cannot be written now is left for the next
        set-up to save. If no set-up follows, the content is written whatever the budget
        says.
        """
        self._cancel_timer()
        history = self._history
        reload_data = self._reload_data[self.key] = ReloadData(data, states, history)
        async with self._in_order:
            is_allowed = history.budget.next_write_at <= self.hass.loop.time()
            if is_allowed and not history.has_the_states_of(data):
                await self._async_save_if_changed(data)
        entry = self.hass.config_entries.async_get_known_entry(self._entry_id)
        self.hass.async_create_task(self._async_save_unless_taken(entry, reload_data))

    @override
    async def async_remove(self) -> None:
        self._reload_data.pop(self.key, None)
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
        except WriteError:
            # Home Assistant only logs this error, so plan another try here.
            self._history.written = None
            self._outdated_at = self.hass.loop.time() + _RETRY
            raise

    def _cancel_timer(self) -> None:
        if self._timer:
            self._timer.cancel()
            self._timer = None

    def _write_by(self, time: float, capture: Callable[[], FileContent]) -> None:
        """Plan a write for a time, unless an earlier one is planned."""
        if self._timer is None or time < self._timer.when():
            self._cancel_timer()
            self._timer = self.hass.loop.call_at(time, self._write, capture)

    def _write(self, capture: Callable[[], FileContent]) -> None:
        """Write now if the budget allows it, and plan the write that fades need."""
        self._timer, now = None, self.hass.loop.time()
        if (allowed_at := self._history.budget.next_write_at) > now:
            self._write_by(allowed_at, capture)
            return
        states, encode = capture()
        self._outdated_at = inf
        if ends := _ends_to_save(states, now):
            # Fades that end close together share a write.
            latest = min(ends) + _SECONDS_PER_WRITE
            self._write_by(max(end for end in ends if end <= latest) + _DELAY, capture)
            self._outdated_at = now + _INTERVAL_IN_FADES
        self.hass.async_create_task(self._async_encode_and_save(encode))

    async def _async_encode_and_save(self, encode: Callable[[], Record]) -> None:
        async with self._in_order:
            content = await self.hass.async_add_executor_job(encode)
            await self._async_save_if_changed(content)

    async def _async_save_unless_taken(
        self, entry: ConfigEntry, reload_data: ReloadData
    ) -> None:
        """Save an unloaded bus's content, unless a new set-up has taken it over.

        A set-up's first save and the entry's removal both drop the `ReloadData`. So the
        content still needs saving only if that very object is still there.
        """
        # A reload holds this lock until its set-up is over.
        async with entry.setup_lock:
            if self._reload_data.get(self.key) is reload_data:
                await self._async_save_if_changed(reload_data.content)

    async def _async_save_if_changed(self, content: Record) -> None:
        history, summary = self._history, _Summary.of(content)
        if summary != history.written:
            history.written = summary
            history.budget.spend(self.hass.loop.time())
            await self.async_save(content)


def _ends_to_save(states: States, now: float) -> list[float]:
    """Return the ends of fades and alerts at which the file has to be written again.

    The file holds a fade's target, so the end of a short fade needs no write. The
    exception is a short fade beside a long one: after a crash, the outputs tell how
    far the saved fades had come, and a finished one would give a wrong time.
    """
    fades = [fade for state in states.values() for fade in state.fades_at(now)]
    if not any(fade.ends - now > LONG_FADE for fade in fades):
        # A held button's fade is restored at the level that it had when it was saved.
        fades = [fade for fade in fades if fade.purpose is Purpose.HELD]
    alerts = [alert for state in states.values() if (alert := state.alert_at(now))]
    return [fade.ends for fade in fades] + [alert.ends for alert in alerts]
