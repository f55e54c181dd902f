"""The lamps that a schedule leaves alone, and when it takes them back."""

import asyncio
from datetime import datetime, timedelta

from homeassistant.core import CALLBACK_TYPE, HomeAssistant, callback
from homeassistant.util import dt as dt_util

from ..lighting.state import LightState


class Pauses:
    """Ends all pauses together, some minutes after the last change to a paused lamp."""

    def __init__(
        self, hass: HomeAssistant, minutes: float, on_end: CALLBACK_TYPE
    ) -> None:
        """Take the length of a pause, which never ends by itself if it is 0."""
        self.lamps: dict[str, object] = {}
        """The paused lamps, each with what it was last set to."""
        self._loop, self._seconds, self._on_end = hass.loop, minutes * 60, on_end
        self._timer: asyncio.TimerHandle | None = None

    @property
    def ends_at(self) -> datetime | None:
        """Return when the pauses end, to the second."""
        if self._timer is None:
            return None
        left = timedelta(seconds=self._timer.when() - self._loop.time() + 0.5)
        return (dt_util.utcnow() + left).replace(microsecond=0)

    @callback
    def async_note(self, key: str, state: LightState) -> bool:
        """Pause a lamp. If it is new or has changed, restart the time and say so."""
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
