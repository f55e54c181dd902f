"""The one thread that touches a bus."""

import asyncio
from collections.abc import Callable
from contextlib import suppress
from enum import Enum, auto
from functools import partial
from math import inf
from queue import Empty, SimpleQueue
from threading import Thread
from typing import Any

from homeassistant.core import HomeAssistant

from ..driver.errors import BusError, Reason

# A job times out after 3 s. That is two timers of this many seconds, so that a blocked
# event loop is not mistaken for a hung bus.
_PATIENCE = 1.5

type _Job = tuple[Callable[[], Any], asyncio.Future[Any], bool]


class _Wake(Enum):
    """Put into the queue in place of a job, to make the thread call `tick`."""

    UP = auto()


class BusThread:
    """Runs jobs in order, with frames in between, and gives up on a job that hangs.

    It is a daemon thread and not an executor. Python waits for executors when it exits,
    and a transfer's ioctl may never return.
    """

    def __init__(
        self,
        hass: HomeAssistant,
        bus_name: str,
        tick: Callable[[], float] = lambda: inf,
    ) -> None:
        """Start the thread.

        `tick` sends a frame if one is due. It returns when the next frame is due, or
        `inf` if none is.
        """
        self.is_hung = False
        self._hass = hass
        self._bus_name = bus_name
        self._tick = tick
        self._jobs: SimpleQueue[_Job | _Wake | None] = SimpleQueue()
        """The jobs that wait. None ends the thread."""
        self._stopped = self._frame_waits = False
        self._thread = Thread(target=self._work, name="tlc59xxx", daemon=True)
        self._thread.start()

    async def async_run[*Ts, T](
        self, function: Callable[[*Ts], T], *args: *Ts, is_frame: bool = False
    ) -> T:
        """Run a function on the thread, and raise `BusError` if it hangs.

        Pass `is_frame` if the function sends a frame. No `tick` then sends another
        frame ahead of it.
        """
        if self.is_hung or self._stopped:
            raise BusError(Reason.BUS_HUNG, self._bus_name)
        loop = self._hass.loop
        future: asyncio.Future[T] = loop.create_future()
        timer: asyncio.TimerHandle

        def wait_again() -> None:
            nonlocal timer
            timer = loop.call_later(_PATIENCE, self._give_up, future)

        timer = loop.call_later(_PATIENCE, wait_again)
        if is_frame:
            self._frame_waits = True
        self._jobs.put((partial(function, *args), future, is_frame))
        try:
            return await future
        finally:
            timer.cancel()

    def wake(self) -> None:
        """Have `tick` called soon. Any thread may ask for this."""
        self._jobs.put(_Wake.UP)

    async def async_stop(self, close: Callable[[], None]) -> None:
        """Run `close` as the last job, and end the thread.

        A hung thread is not waited for. It runs `close` if its transfer ever returns.
        """
        self._stopped = True
        self._jobs.put((close, self._hass.loop.create_future(), False))
        self._jobs.put(None)
        if not self.is_hung:
            await self._hass.async_add_executor_job(self._thread.join, 2 * _PATIENCE)

    def _work(self) -> None:
        clock, due = self._hass.loop.time, inf
        while True:
            try:
                job = self._jobs.get(
                    timeout=None if due == inf else max(0, due - clock())
                )
            except Empty:
                job = _Wake.UP
            if job is None:
                return
            if job is not _Wake.UP:
                function, future, is_frame = job
                if is_frame:
                    self._frame_waits = False
                self._run(function, future)
            if not self._frame_waits:
                due = inf if self._stopped else self._tick()

    def _run(self, function: Callable[[], Any], future: asyncio.Future[Any]) -> None:
        result = error = None
        try:
            if not future.done():  # else its caller has given up
                result = function()
        except Exception as caught:  # noqa: BLE001 - raised again in the caller
            error = caught
        with suppress(RuntimeError):  # the loop may have closed during a hang
            self._hass.loop.call_soon_threadsafe(self._finish, future, result, error)

    def _finish(
        self, future: asyncio.Future[Any], result: object, error: Exception | None
    ) -> None:
        self.is_hung = False
        if future.done():
            return
        if error:
            future.set_exception(error)
        else:
            future.set_result(result)

    def _give_up(self, future: asyncio.Future[Any]) -> None:
        if not future.done():
            self.is_hung = True
            future.set_exception(BusError(Reason.BUS_HUNG, self._bus_name))
