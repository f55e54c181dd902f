"""The one thread that touches a bus."""

import asyncio
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from queue import SimpleQueue
from threading import Thread
from typing import Any

from homeassistant.core import HomeAssistant

from ..driver.errors import BusError, Reason

# A job gets two such waits, so that one stall of the event loop is not a hung bus.
_PATIENCE = 1.5

type _Job = tuple[Callable[[], Any], asyncio.Future[Any]]


class Worker:
    """Runs jobs in order, and gives up on one that hangs.

    Not an executor: Python joins those at exit, and an ioctl may never return.
    """

    def __init__(self, hass: HomeAssistant, bus_name: str) -> None:
        """Start the thread."""
        self._hass = hass
        self._bus_name = bus_name
        self._jobs: SimpleQueue[_Job | None] = SimpleQueue()
        self._hung = self._stopped = False
        self._thread = Thread(target=self._work, name="tlc59xxx", daemon=True)
        self._thread.start()

    async def async_run[*Ts, T](self, function: Callable[[*Ts], T], *args: *Ts) -> T:
        """Call a function on the thread."""
        if self._hung or self._stopped:
            raise BusError(Reason.BUS_HUNG, self._bus_name)
        loop = self._hass.loop
        future: asyncio.Future[T] = loop.create_future()
        timer: asyncio.TimerHandle

        def wait_again() -> None:
            nonlocal timer
            timer = loop.call_later(_PATIENCE, self._give_up, future)

        timer = loop.call_later(_PATIENCE, wait_again)
        self._jobs.put((partial(function, *args), future))
        try:
            return await future
        finally:
            timer.cancel()

    async def async_stop(self, close: Callable[[], None]) -> None:
        """End the thread after a last job, which a hung one runs when it can."""
        hung, self._stopped = self._hung, True
        self._jobs.put((close, self._hass.loop.create_future()))
        self._jobs.put(None)
        if not hung:
            await self._hass.async_add_executor_job(self._thread.join, 2 * _PATIENCE)

    def _work(self) -> None:
        while job := self._jobs.get():
            function, future = job
            result = error = None
            try:
                if not future.done():  # else its caller has given up
                    result = function()
            except Exception as caught:  # noqa: BLE001 - raised again in the caller
                error = caught
            with suppress(RuntimeError):  # the loop may have closed during a hang
                self._hass.loop.call_soon_threadsafe(
                    self._finish, future, result, error
                )

    def _finish(
        self, future: asyncio.Future[Any], result: object, error: Exception | None
    ) -> None:
        self._hung = False
        if future.done():
            return
        if error:
            future.set_exception(error)
        else:
            future.set_result(result)

    def _give_up(self, future: asyncio.Future[Any]) -> None:
        if not future.done():
            self._hung = True
            future.set_exception(BusError(Reason.BUS_HUNG, self._bus_name))
