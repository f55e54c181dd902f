"""Sends a bus's frames and status to its viewers, for as long as it has any."""

import asyncio
from collections.abc import Mapping

from homeassistant.config_entries import (
    SIGNAL_CONFIG_ENTRY_CHANGED,
    ConfigEntry,
    ConfigEntryChange,
    ConfigEntryState,
)
from homeassistant.core import CALLBACK_TYPE, HomeAssistant, callback
from homeassistant.helpers import device_registry as dr, entity_registry as er
from homeassistant.helpers.dispatcher import async_dispatcher_connect
from homeassistant.helpers.json import json_bytes
from homeassistant.util.async_ import create_eager_task

from ..lighting.wiring import Frame
from .selection import OutputRuns, Source, read_levels
from .viewer import Viewer

MAX_RATE = 30
"""The most messages a second that one viewer gets."""
SHARED_RATE = 120
"""The most updates a second for all connections together, to spare the event loop."""


class Stream:
    """Updates all viewers of one bus together. It keeps running over a reload."""

    def __init__(self, hass: HomeAssistant, entry: ConfigEntry) -> None:
        """Start idle. The first viewer that is added starts the listeners."""
        self._hass = hass
        self._entry = entry
        self.viewers: list[Viewer] = []
        self._source: Source | None = None
        """The running bus. None while it is not loaded, or nobody is watching."""
        self._listeners: list[CALLBACK_TYPE] = []
        self._status_listener: CALLBACK_TYPE | None = None
        self._task: asyncio.Task[None] | None = None
        self._update_is_due = False
        self._next_update = 0.0

    @callback
    def add(self, viewer: Viewer) -> None:
        """Start to update a viewer."""
        if not self.viewers:
            bus = self._hass.bus
            self._listeners = [
                async_dispatcher_connect(
                    self._hass, SIGNAL_CONFIG_ENTRY_CHANGED, self._entry_changed
                ),
                bus.async_listen(er.EVENT_ENTITY_REGISTRY_UPDATED, self._reselect),
                # Permissions may be given by device and by area.
                bus.async_listen(dr.EVENT_DEVICE_REGISTRY_UPDATED, self._reselect),
            ]
            self._follow(self._loaded_source())
        self.viewers.append(viewer)
        self.wake()

    @callback
    def remove(self, viewer: Viewer) -> None:
        """Stop updating a viewer, and stop altogether after the last."""
        self.viewers.remove(viewer)
        if not self.viewers:
            self._follow(None)
            self._cancel()
            while self._listeners:
                self._listeners.pop()()

    @callback
    def wake(self) -> None:
        """Update the viewers as soon as the rate allows, even if no frame comes."""
        if not self._update_is_due:
            self._cancel()
            self._update_is_due = True
            # Home Assistant need not track this task, because it is cancelled when
            # the last viewer's connection closes.
            self._task = create_eager_task(self._async_run(), name="tlc59xxx stream")

    async def _async_run(self) -> None:
        loop = self._hass.loop
        await asyncio.sleep(self._next_update - loop.time())
        while True:
            self._update_is_due = False
            frames = self._source.bus.frames if self._source else {}
            self._update(frames)
            connections = len({viewer.connection for viewer in self.viewers})
            interval = max(1 / MAX_RATE, connections / SHARED_RATE)
            self._next_update = loop.time() + interval
            if self._source is None or all(v.lags for v in self.viewers):
                return
            await asyncio.sleep(interval)
            await self._source.bus.async_wait_for_frames(frames)

    def _update(self, frames: Mapping[str, Frame]) -> None:
        encoded: dict[OutputRuns, bytes] = {}

        def encode(runs: OutputRuns) -> bytes:
            if (frame := encoded.get(runs)) is None:
                frame = encoded[runs] = json_bytes(read_levels(runs, frames))
            return frame

        # Loop over a copy: sending may close a connection, which removes its viewers.
        for viewer in self.viewers.copy():
            viewer.update(self._source, encode)

    def _cancel(self) -> None:
        if self._task:
            self._task.cancel()
        self._task, self._update_is_due = None, False

    def _loaded_source(self) -> Source | None:
        if self._entry.state is not ConfigEntryState.LOADED:
            return None
        coordinator = self._entry.runtime_data
        return Source(coordinator.bus, coordinator)

    def _follow(self, source: Source | None) -> None:
        if self._status_listener:
            self._status_listener()
        self._source = source
        self._status_listener = (
            source.coordinator.async_add_listener(self._status_changed)
            if source
            else None
        )

    @callback
    def _entry_changed(self, _: ConfigEntryChange, entry: ConfigEntry) -> None:
        if entry is self._entry:
            if (source := self._loaded_source()) != self._source:
                self._follow(source)
            self._reselect()

    @callback
    def _reselect(self, _: object = None) -> None:
        for viewer in self.viewers:
            viewer.outdate_selection()
        self.wake()

    @callback
    def _status_changed(self) -> None:
        for viewer in self.viewers:
            viewer.outdate_status()
        self.wake()
