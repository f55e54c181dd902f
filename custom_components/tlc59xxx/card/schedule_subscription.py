"""Keeps one card up to date with its schedule."""

from datetime import datetime

from homeassistant.auth.permissions.const import POLICY_READ
from homeassistant.components import websocket_api
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers.event import async_track_utc_time_change

from ..schedule.schedule import Schedule
from .schedule_access import NOT_LOADED, allowed_controls, find_schedule
from .schedule_messages import Json, describe_schedule
from .viewer import Refusal


class ScheduleSubscription:
    """Sends the parts of a schedule that have changed, and the time each minute.

    After it has sent a problem it sends nothing more. The card then subscribes again.
    """

    def __init__(
        self,
        hass: HomeAssistant,
        connection: websocket_api.ActiveConnection,
        message_id: int,
        entity_id: str,
        schedule: Schedule,
    ) -> None:
        """Begin to follow the schedule."""
        self._hass = hass
        self._connection = connection
        self._message_id = message_id
        self._entity_id = entity_id
        self._schedule = schedule
        self._sent: Json = {}
        self._listeners = [
            schedule.async_add_listener(self.async_send_changes),
            async_track_utc_time_change(hass, self.async_send_changes, second=0),
        ]

    @callback
    def async_close(self) -> None:
        """Stop following the schedule."""
        while self._listeners:
            self._listeners.pop()()

    @callback
    def async_send_changes(self, _now: datetime | None = None) -> None:
        """Send what differs from the last message."""
        if problem := self._find_problem():
            self.async_close()
            self._connection.send_event(self._message_id, {"problem": problem})
            return
        permissions = self._connection.user.permissions
        parts = describe_schedule(self._hass, self._schedule)
        parts["controls"] = allowed_controls(self._hass, self._schedule, permissions)
        changes = {key: new for key, new in parts.items() if new != self._sent.get(key)}
        self._sent = parts
        if changes:
            self._connection.send_event(self._message_id, changes)

    def _find_problem(self) -> str | None:
        """Return the error code for why the schedule cannot be shown, or None."""
        if self._schedule.stopped:
            return NOT_LOADED
        permissions = self._connection.user.permissions
        try:
            find_schedule(self._hass, self._entity_id, permissions, POLICY_READ)
        except Refusal as refusal:
            return refusal.code
        return None
