"""The lamps that a schedule leaves alone, and when it takes them back."""

import asyncio
from datetime import datetime, timedelta

from homeassistant.core import CALLBACK_TYPE, HomeAssistant, callback
from homeassistant.util import dt as dt_util

from ..lighting.state import LightState


class Pauses:
    """Holds the lamps that a schedule leaves alone, since somebody has changed them.

    All pauses end together, some minutes after the last change to a paused lamp.
    """

    def __init__(
        self, hass: HomeAssistant, minutes: float, on_end: CALLBACK_TYPE
    ) -> None:
        """Take the minutes that a pause lasts. With 0, it never ends by itself."""
        self.lamps: dict[str, object] = {}
        """The paused lamps, each with its brightness and colour, or False if off."""
        self._loop, self._seconds, self._on_end = hass.loop, minutes * 60, on_end
        self._timer: asyncio.TimerHandle | None = None

    @property
    def ends_at(self) -> datetime | None:
        """Return when the pauses end, to the second, or None if no end is planned."""
        if self._timer is None:
            return None
        left = timedelta(seconds=self._timer.when() - self._loop.time() + 0.5)
        return (dt_util.utcnow() + left).replace(microsecond=0)

    @callback
    def async_note(self, key: str, state: LightState) -> bool:
        """Pause a lamp, and tell whether it is newly paused or has changed again.

        In both cases, the time until the pauses end starts anew.
        """
        setting = state.on and (state.brightness, state.color)
        if self.lamps.get(key) == setting:
            return False
        self.lamps[key] = setting
        self._cancel_timer()
        if self._seconds:
            self._timer = self._loop.call_later(self._seconds, self._on_end)
        return True

    @callback
    def async_clear(self) -> None:
        """End all pauses."""
        self.lamps.clear()
        self._cancel_timer()

    def _cancel_timer(self) -> None:
        if self._timer:
            self._timer.cancel()
        self._timer = None
