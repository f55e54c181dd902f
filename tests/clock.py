"""Time that moves only when a test says so."""

import asyncio
from contextlib import contextmanager
import time
from unittest.mock import patch

from homeassistant.util.async_ import get_scheduled_timer_handles


class Clock:
    """Stands in for the system's clocks, and fires each timer at its exact time."""

    def __init__(self, hass):
        self.hass = hass
        self.now = float(int(time.monotonic()) + 1)
        self.wakeups = 0
        self._epoch = int(time.time()) - self.now
        self._slept = 0.0

    @contextmanager
    def installed(self):
        with (
            patch.object(self.hass.loop, "time", lambda: self.now),
            patch("time.time", lambda: self._epoch + self.now),
            patch("time.monotonic", self.chip_time),
            patch("time.sleep", self._sleep),
        ):
            yield self

    def chip_time(self):
        return self.now + self._slept

    async def settle(self):
        """Wait for the bus, and for whatever is due now."""
        for _ in range(2):
            await asyncio.sleep(0)
            await self.hass.async_block_till_done(wait_background_tasks=True)

    async def advance(self, seconds):
        end = self.now + seconds
        await self.settle()
        while (due := self._next_timer()) <= end:
            self.now = max(self.now, due)
            self.wakeups += 1
            await self.settle()
        self.now = end

    async def jump(self, seconds):
        """Move on without waiting for the bus, which may be hung."""
        self.now += seconds
        for _ in range(20):
            await asyncio.sleep(0)

    def _next_timer(self):
        handles = get_scheduled_timer_handles(self.hass.loop)
        return min(
            (h.when() for h in handles if not h.cancelled()), default=float("inf")
        )

    def _sleep(self, seconds):
        self._slept += seconds
