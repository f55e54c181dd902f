"""Time that moves only when a test says so, for the event loop and the bus threads."""

import asyncio
from collections import deque
from concurrent import futures
from contextlib import contextmanager
from math import inf
from queue import Empty
import threading
import time
from unittest.mock import patch

from homeassistant.util.async_ import get_scheduled_timer_handles

_event_wait = threading.Event.wait


class _Queue:
    """Stands in for a bus thread's SimpleQueue, and times out by the clock."""

    def __init__(self, clock):
        self.deadline = inf
        self.thread = None
        self._clock = clock
        self._items = deque()
        self._waiting = self._closed = False

    @property
    def is_idle(self):
        if self._closed:
            return not self.thread.is_alive()
        if held_by := self._clock.held.get(self.thread):
            return not held_by.is_set()
        return self._waiting and not self._items and self._clock.now < self.deadline

    def put(self, item):
        with self._clock.changed:
            self._items.append(item)
            self._clock.changed.notify_all()

    def get(self, timeout):
        clock = self._clock
        with clock.changed:
            self.thread = threading.current_thread()
            self.deadline = inf if timeout is None else clock.now + timeout
            self._waiting = True
            clock.changed.notify_all()
            clock.changed.wait_for(lambda: self._items or clock.now >= self.deadline)
            self._waiting, self.deadline = False, inf
            if not self._items:
                raise Empty
            self._closed = self._items[0] is None
            return self._items.popleft()


class Clock:
    """Stands in for the system's clocks, and fires each timer at its exact time."""

    def __init__(self, hass):
        self.hass = hass
        self.now = 2.0**20  # not the uptime, so that times round alike on any machine
        self.wakeups = 0
        self.changed = threading.Condition()
        self.held = {}
        """The event on which a bus thread is stuck, as in a hung transfer."""
        self._epoch = int(time.time()) - self.now
        self._slept = 0.0
        self._queues = []
        self._jobs = set()

    @contextmanager
    def installed(self):
        loop, run_in_executor = self.hass.loop, self.hass.loop.run_in_executor

        def run_job(*args):
            self._jobs.add(job := run_in_executor(*args))
            job.add_done_callback(self._jobs.discard)
            return job

        def new_queue():
            self._queues.append(_Queue(self))
            return self._queues[-1]

        def wait(event, timeout=None):
            return self._wait(event, timeout)

        with (
            patch.object(loop, "time", lambda: self.now),
            patch.object(loop, "run_in_executor", run_job),
            patch("time.time", self.wall_time),
            patch("homeassistant.helpers.entity.timer", self.wall_time),
            patch("time.monotonic", self.chip_time),
            patch("time.sleep", self._sleep),
            patch("threading.Event.wait", wait),
            patch("custom_components.tlc59xxx.bus.thread.SimpleQueue", new_queue),
        ):
            yield self

    def chip_time(self):
        return self.now + self._slept

    def wall_time(self):
        return self._epoch + self.now

    def set_wall_clock(self, seconds):
        """Put the wall clock forward or back, while no time passes."""
        self._epoch += seconds

    async def settle(self):
        """Wait until nothing is left to do at this time."""
        loop = self.hass.loop
        while True:
            # The loop fires a timer up to a nanosecond early, trusting time to pass.
            while soon := [t for t in self._timers() if 0 < t - self.now < 1e-8]:
                self.now = max(soon)
            await asyncio.sleep(0)
            if self._jobs:
                await asyncio.wait(self._jobs)
                continue
            self._wait_for_threads()
            if not loop._ready and self._next_timer() > self.now:  # noqa: SLF001
                return

    async def advance(self, seconds):
        end = self.now + seconds
        await self.settle()
        while (
            due := min([self._next_timer(), *(q.deadline for q in self._queues)])
        ) <= end:
            self.now = max(self.now, due)
            self.wakeups += 1
            await self.settle()
        self.now = max(self.now, end)

    async def jump(self, seconds):
        """Move on at once, without waiting for anything."""
        with self.changed:
            self.now += seconds
            self.changed.notify_all()
        for _ in range(20):
            await asyncio.sleep(0)

    def block_loop(self, seconds):
        """Let time pass for the bus threads, while the event loop gets no turn."""
        end = self.now + seconds
        self._wait_for_threads()
        while (due := min((q.deadline for q in self._queues), default=inf)) <= end:
            self.now = due
            self._wait_for_threads()
        self.now = end

    def hold_thread(self, seconds):
        """Keep the calling bus thread busy until the clock has moved on by so much."""
        loop, done = self.hass.loop, threading.Event()
        loop.call_soon_threadsafe(loop.call_at, self.now + seconds, done.set)
        done.wait()

    def let_loop_run(self):
        """Keep the calling bus thread waiting until the event loop has caught up."""

        async def catch_up():
            await asyncio.sleep(0)
            while self._jobs:
                await asyncio.wait(self._jobs)

        # The timeout is for a loop that is waiting for this thread in its turn.
        futures.wait([asyncio.run_coroutine_threadsafe(catch_up(), self.hass.loop)], 1)

    def _wait_for_threads(self):
        with self.changed:
            if not all(queue.is_idle for queue in self._queues):
                self.changed.notify_all()
                while not all(queue.is_idle for queue in self._queues):
                    self.changed.wait(0.005)
        self._queues = [queue for queue in self._queues if queue.thread.is_alive()]

    def _next_timer(self):
        return min(self._timers(), default=inf)

    def _timers(self):
        loop = self.hass.loop
        firing = [h for h in loop._ready.copy() if isinstance(h, asyncio.TimerHandle)]  # noqa: SLF001
        handles = [*get_scheduled_timer_handles(loop), *firing]
        return [handle.when() for handle in handles if not handle.cancelled()]

    def _sleep(self, seconds):
        self._slept += seconds

    def _wait(self, event, timeout):
        thread = threading.current_thread()
        if thread.name != "tlc59xxx" or timeout is not None:
            return _event_wait(event, timeout)
        with self.changed:
            self.held[thread] = event
            self.changed.notify_all()
        try:
            return _event_wait(event)
        finally:
            with self.changed:
                del self.held[thread]
