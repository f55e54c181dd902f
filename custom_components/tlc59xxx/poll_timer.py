"""Plans the polls that come on top of Home Assistant's routine ones."""

import asyncio
from collections.abc import Callable, Coroutine, Iterator, Set
from contextlib import contextmanager
from math import inf
from typing import Any

from homeassistant.core import callback

from .const import DEFAULT_SCAN_INTERVAL
from .runtime import Bus

_FIRST_LOOK = 0.1
"""Seconds from the loss of a chip until it is polled again."""
_SLOW_POLL = 0.25
"""After a poll of more seconds than this, the next is timed from its start."""
_SHORTEST_REST = 1.0
"""The fewest seconds between the end of a slow poll and the next poll."""


class PollTimer:
    """Plans the polls that recovery and safety need, even with routine polls off."""

    def __init__(self, bus: Bus, poll: Callable[[], Coroutine[Any, Any, None]]) -> None:
        """Take the bus, and the function that polls it."""
        self._bus, self._poll, self._loop = bus, poll, bus.hass.loop
        self._timer: asyncio.TimerHandle | None = None
        self._is_polling = False
        self._lost: Set[str] = frozenset()
        self._last_loss = -inf
        """When a bank was last lost, or `-inf` if none has been."""

    @contextmanager
    def polling(self) -> Iterator[None]:
        """Drop the planned poll while one runs, and plan the next one afterwards."""
        self.async_cancel()
        started, self._is_polling = self._loop.time(), True
        try:
            yield
        finally:
            self._is_polling = False
        self.async_plan()
        # Home Assistant counts its interval from the end of a poll, which on a large
        # and slow bus would leave each chip unread for longer than was asked.
        duration = self._loop.time() - started
        if duration > _SLOW_POLL and not self._bus.entry.pref_disable_polling:
            rest = self._bus.layout.scan_interval - duration
            self.async_poll_in(max(rest, _SHORTEST_REST))

    @callback
    def async_plan(self) -> None:
        """Plan a poll if the bus's present condition calls for one."""
        if self._is_polling:
            return
        bus, now = self._bus, self._loop.time()
        lost = bus.health.keys() - bus.lights.online
        if lost - self._lost:
            self._last_loss = now
        self._lost = lost
        # Wait for as long as the loss has lasted so far. That doubles the delay from
        # one poll to the next.
        delay = now - self._last_loss + _FIRST_LOOK
        if lost and delay < DEFAULT_SCAN_INTERVAL:
            self.async_poll_in(delay)

        routine = not bus.entry.pref_disable_polling
        watches_vcc = any(switch.vcc.watched for switch in bus.supplies.switches)
        if lost or bus.connection.bus_error or watches_vcc:
            if not routine or bus.layout.scan_interval > DEFAULT_SCAN_INTERVAL:
                self.async_poll_in(DEFAULT_SCAN_INTERVAL)
            if bus.reset_pin.due < inf:
                self.async_poll_in(bus.reset_pin.due - now)
        elif not routine and (bus.needs_polls or bus.has_passing_warning):
            self.async_poll_in(bus.layout.scan_interval)

    @callback
    def async_poll_in(self, seconds: float) -> None:
        """Poll after at most this long."""
        due = self._loop.time() + seconds
        if not self._bus.stopping and (not self._timer or due < self._timer.when()):
            self.async_cancel()
            self._timer = self._loop.call_at(due, self._start_poll)

    @callback
    def async_cancel(self) -> None:
        """Drop the planned poll, if there is one."""
        if self._timer:
            self._timer.cancel()
            self._timer = None

    def _start_poll(self) -> None:
        self._bus.entry.async_create_background_task(
            self._bus.hass, self._poll(), "tlc59xxx poll"
        )
