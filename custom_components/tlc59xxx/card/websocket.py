"""The websocket commands that stream live levels, as docs/dev/cards.md describes."""

from dataclasses import dataclass
from typing import Any

import probatio

from homeassistant.components import websocket_api
from homeassistant.const import ATTR_ENTITY_ID, MAX_LENGTH_STATE_ENTITY_ID
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import config_validation as cv
from homeassistant.util.hass_dict import HassKey

from ..const import DOMAIN
from .selection import Request
from .stream import Stream
from .viewer import Refusal, Viewer, find_bus

# Each subscription can have 20 unacknowledged messages, so this allows 640 in all. Home
# Assistant closes a connection on which more than 1024 messages wait.
MAX_SUBSCRIPTIONS = 32

_STREAMS: HassKey[dict[str, Stream]] = HassKey(f"{DOMAIN}_streams")


@dataclass(frozen=True, slots=True)
class _Subscription:
    """The entry in a connection's subscriptions. Calling it unsubscribes."""

    streams: dict[str, Stream]
    entry_id: str
    viewer: Viewer

    def __call__(self) -> None:
        stream = self.streams[self.entry_id]
        stream.remove(self.viewer)
        if not stream.viewers:
            del self.streams[self.entry_id]


@callback
def async_register_commands(hass: HomeAssistant) -> None:
    """Register the commands."""
    hass.data[_STREAMS] = {}
    websocket_api.async_register_command(hass, _subscribe)
    websocket_api.async_register_command(hass, _acknowledge)


@websocket_api.websocket_command(
    {
        probatio.Required("type"): f"{DOMAIN}/subscribe",
        probatio.Required(ATTR_ENTITY_ID): probatio.All(
            str, probatio.Length(max=MAX_LENGTH_STATE_ENTITY_ID), cv.entity_id
        ),
        probatio.Optional("whole_chips"): bool,
        probatio.Optional("supplies", default=False): bool,
    }
)
@callback
def _subscribe(
    hass: HomeAssistant, connection: websocket_api.ActiveConnection, msg: dict[str, Any]
) -> None:
    """Stream what the outputs of a lamp, a group or a master show."""
    subscriptions = connection.subscriptions.values()
    if sum(isinstance(s, _Subscription) for s in subscriptions) >= MAX_SUBSCRIPTIONS:
        connection.send_error(
            msg["id"],
            websocket_api.ERR_NOT_ALLOWED,
            f"A connection can watch at most {MAX_SUBSCRIPTIONS} lights at a time.",
        )
        return
    request = Request(msg[ATTR_ENTITY_ID], msg.get("whole_chips"), msg["supplies"])
    try:
        entry = find_bus(hass, request.entity_id, connection.user.permissions)
    except Refusal as refusal:
        connection.send_error(msg["id"], refusal.code, str(refusal))
        return

    streams = hass.data[_STREAMS]
    if entry.entry_id not in streams:
        streams[entry.entry_id] = Stream(hass, entry)
    viewer = Viewer(connection, msg["id"], request, entry)
    connection.subscriptions[msg["id"]] = _Subscription(streams, entry.entry_id, viewer)
    connection.send_result(msg["id"])
    streams[entry.entry_id].add(viewer)


@websocket_api.websocket_command(
    {
        probatio.Required("type"): f"{DOMAIN}/acknowledge",
        probatio.Required("subscription"): int,
        probatio.Required("count"): int,
    }
)
@callback
def _acknowledge(
    hass: HomeAssistant, connection: websocket_api.ActiveConnection, msg: dict[str, Any]
) -> None:
    """Note how many messages a client has handled, so that it is sent more."""
    subscription = connection.subscriptions.get(msg["subscription"])
    if not isinstance(subscription, _Subscription):
        connection.send_error(
            msg["id"], websocket_api.ERR_NOT_FOUND, "There is no such subscription."
        )
        return
    lagged = subscription.viewer.lags
    subscription.viewer.acknowledge(msg["count"])
    connection.send_result(msg["id"])
    if lagged:
        subscription.streams[subscription.entry_id].wake()
