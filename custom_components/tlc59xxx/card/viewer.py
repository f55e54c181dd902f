"""A client's subscription to a stream: what it was last sent, and how far it lags."""

from collections.abc import Callable
from typing import Any

from homeassistant.auth.permissions import AbstractPermissions
from homeassistant.auth.permissions.const import POLICY_READ
from homeassistant.components import websocket_api
from homeassistant.config_entries import ConfigEntry
from homeassistant.const import Platform
from homeassistant.core import HomeAssistant
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.json import json_fragment

from ..const import DOMAIN
from .selection import OutputRuns, Request, Selection, Source, read_power, select

ACK_EVERY = 10
"""One message in this many asks the client for an acknowledgement."""
MAX_UNACKNOWLEDGED = 2 * ACK_EVERY


class Refusal(Exception):  # noqa: N818 - an answer to the client, not a failure
    """Why a card's request is refused, to be sent to the client as an error."""

    def __init__(self, code: str, message: str) -> None:
        """Take a websocket error code, and its explanation."""
        super().__init__(message)
        self.code = code


def find_bus(
    hass: HomeAssistant, entity_id: str, permissions: AbstractPermissions
) -> ConfigEntry:
    """Return the config entry of one of our lights, or raise a Refusal."""
    if not permissions.check_entity(entity_id, POLICY_READ):
        raise Refusal(websocket_api.ERR_UNAUTHORIZED, f"You may not read {entity_id}.")
    entity = er.async_get(hass).entities.get(entity_id)
    if entity is None and hass.states.get(entity_id) is None:
        raise Refusal(websocket_api.ERR_NOT_FOUND, f"There is no {entity_id}.")
    if (
        entity is None
        or (entity.domain, entity.platform) != (Platform.LIGHT, DOMAIN)
        or entity.config_entry_id is None
    ):
        raise Refusal(
            websocket_api.ERR_NOT_SUPPORTED, f"{entity_id} is not a TLC59xxx light."
        )
    # The entities of a deleted bus stay in the registry until its lamps are dark.
    if (entry := hass.config_entries.async_get_entry(entity.config_entry_id)) is None:
        raise Refusal(websocket_api.ERR_NOT_FOUND, f"There is no {entity_id}.")
    return entry


class Viewer:
    """Sends a client what has changed, and pauses while the client falls behind."""

    def __init__(
        self,
        connection: websocket_api.ActiveConnection,
        subscription: int,
        request: Request,
        entry: ConfigEntry,
    ) -> None:
        """Start with nothing sent."""
        self.connection = connection
        self._subscription = subscription
        self._request = request
        self._entry = entry
        self._selection: Selection | None = None
        """What the client is shown. None at first, and while it has a problem."""
        self._selected_with: AbstractPermissions | None = None
        """The permissions that the selection was made with. None forces a new one."""
        self._status_outdated = True
        self._last: dict[str, Any] = {}
        self._sent = self._acknowledged = 0

    @property
    def lags(self) -> bool:
        """Tell whether the client must acknowledge before it is sent more."""
        return self._sent - self._acknowledged >= MAX_UNACKNOWLEDGED

    def acknowledge(self, count: int) -> None:
        """Note that the client has handled this many messages."""
        self._acknowledged = max(self._acknowledged, min(count, self._sent))

    def outdate_selection(self) -> None:
        """Have the next update resolve the request again."""
        self._selected_with = None

    def outdate_status(self) -> None:
        """Have the next update read the chips' status again."""
        self._status_outdated = True

    def update(
        self,
        source: Source | None,
        encode: Callable[[OutputRuns], bytes],
    ) -> None:
        """Send one message with all that changed, if anything did."""
        if self.lags:
            return
        event: dict[str, Any] = {}
        # Home Assistant makes a new permissions object at each change, so comparing
        # identities detects a change.
        if self._selected_with is not (permissions := self.connection.user.permissions):
            self._selected_with = permissions
            self._select(event, source, permissions)
        if source and (selection := self._selection):
            if self._status_outdated:
                self._status_outdated = False
                self._add(event, "status", selection.status(source))
            if (frame := encode(selection.runs)) != self._last.get("frame"):
                self._last["frame"] = frame
                event["frame"] = json_fragment(frame)
            if selection.supplies:
                power = [read_power(s, source.bus) for s in selection.supplies]
                self._add(event, "power", power)
        if event:
            self._sent += 1
            if self._sent % ACK_EVERY == 0:
                event["ack"] = {"subscription": self._subscription, "count": self._sent}
            self.connection.send_event(self._subscription, event)

    def _select(
        self,
        event: dict[str, Any],
        source: Source | None,
        permissions: AbstractPermissions,
    ) -> None:
        hass, problem = self.connection.hass, None
        try:
            if find_bus(hass, self._request.entity_id, permissions) is not self._entry:
                problem = websocket_api.ERR_NOT_FOUND
        except Refusal as refusal:
            problem = refusal.code
        if problem or source is None:
            self._selection = None
            self._last = {"problem": self._last.get("problem")}
            self._add(event, "problem", problem or "not_loaded")
            return
        registry = er.async_get(hass)
        selection = select(self._request, source.bus.layout, registry, permissions)
        self._selection, self._status_outdated = selection, True
        if selection.wiring != self._last.get("wiring"):
            # The other messages hold indices into the wiring, so send them all again.
            self._last = {}
            self._add(event, "wiring", selection.wiring)

    def _add(self, event: dict[str, Any], key: str, value: object) -> None:
        if value != self._last.get(key):
            event[key] = self._last[key] = value
