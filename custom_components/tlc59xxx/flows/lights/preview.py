"""Lights the outputs that are chosen in an open form, to show which wire is which."""

from collections.abc import Callable, Mapping
from datetime import datetime
from typing import Any, NamedTuple

import probatio

from homeassistant.components import websocket_api
from homeassistant.config_entries import ConfigEntry, ConfigEntryState
from homeassistant.const import ATTR_FRIENDLY_NAME, ATTR_ICON
from homeassistant.core import CALLBACK_TYPE, HomeAssistant, callback
from homeassistant.helpers.event import async_call_later
from homeassistant.util.hass_dict import HassKey

from ...config.layout import Layout
from ...config.names import async_given_names
from ...const import DOMAIN
from .outputs import output_label


class OutputLevel(NamedTuple):
    """The light that an output is to give, if it is wired as the form says."""

    light: float
    is_reversed: bool
    """Whether the form and the running bus disagree on the output's inversion."""

    @property
    def on_bus(self) -> float:
        """Return the level to ask of the running bus, to get that much light."""
        return 1 - self.light if self.is_reversed else self.light


type OutputLevels = Mapping[str, OutputLevel]
"""The level of each output in a preview, by the output's key."""

_PREVIEWS: HassKey[dict[str, Preview]] = HassKey(f"{DOMAIN}_previews")
_SECONDS_UNWATCHED = 30


class Preview:
    """Lights the outputs that are chosen in one flow's form.

    Newer frontends subscribe to the preview at each change of the form. With older
    ones, submitting the form lights the outputs, and submitting it again saves.
    """

    def __init__(
        self,
        hass: HomeAssistant,
        entry: ConfigEntry,
        flow_id: str,
        levels_for: Callable[[dict[str, Any]], OutputLevels],
    ) -> None:
        """Take the function that tells what a form's input asks to light."""
        self._hass, self._entry, self._flow_id = hass, entry, flow_id
        self._levels_for = levels_for
        self._undo: list[CALLBACK_TYPE] = []
        self._subscription: object = None
        """A token for the newest subscription. None if there has been none.

        An older subscription may end after a newer one has begun. Its token is then no
        longer this object, so it leaves the outputs lit.
        """
        self._submitted: OutputLevels = {}
        hass.data.setdefault(_PREVIEWS, {})[flow_id] = self

    @callback
    def async_subscribe(
        self, user_input: dict[str, Any]
    ) -> tuple[list[str], CALLBACK_TYPE]:
        """Light what the input asks for. Return the lit labels and `unsubscribe`."""
        subscription = self._subscription = object()

        @callback
        def async_unsubscribe() -> None:
            if self._subscription is subscription:
                self._async_darken()

        lit = self._async_light(self._levels_for(user_input))
        names = async_given_names(self._hass, self._entry.entry_id)
        layout = Layout(self._entry, names)
        return [output_label(self._hass, layout, key) for key in lit], async_unsubscribe

    @callback
    def async_submit(self, user_input: dict[str, Any]) -> bool:
        """Light a submitted form's outputs; tell whether they were newly lit.

        Nothing is lit if the frontend shows previews by itself, or if the same outputs
        were submitted before.
        """
        if self._subscription:
            return False
        levels, before = self._levels_for(user_input), self._submitted
        self._submitted = levels
        if levels == before or not self._async_light(levels):
            return False
        # With no subscription, nothing tells us that the browser has gone. So the
        # outputs go dark after a while.
        self._undo.append(
            async_call_later(self._hass, _SECONDS_UNWATCHED, self._async_darken)
        )
        return True

    @callback
    def async_close(self) -> None:
        """End the preview, and take no more subscriptions."""
        self._async_darken()
        del self._hass.data[_PREVIEWS][self._flow_id]

    @callback
    def _async_light(self, levels: OutputLevels) -> list[str]:
        """Replace what is lit, and return the keys of the outputs that are lit now."""
        self._async_darken()
        if not levels or self._entry.state is not ConfigEntryState.LOADED:
            return []
        on_bus = {key: level.on_bus for key, level in levels.items()}
        self._undo.append(self._entry.runtime_data.async_preview(on_bus))
        return [key for key, level in levels.items() if level.light]

    @callback
    def _async_darken(self, _: datetime | None = None) -> None:
        while self._undo:
            self._undo.pop()()


@websocket_api.require_admin
@websocket_api.websocket_command(
    {
        probatio.Required("type"): f"{DOMAIN}/start_preview",
        probatio.Required("flow_id"): str,
        probatio.Required("flow_type"): str,
        probatio.Required("user_input"): dict,
    }
)
@callback
def ws_start_preview(
    hass: HomeAssistant, connection: websocket_api.ActiveConnection, msg: dict[str, Any]
) -> None:
    """Light a form's outputs for as long as the subscription lasts."""
    if (preview := hass.data[_PREVIEWS].get(msg["flow_id"])) is None:
        connection.send_error(msg["id"], websocket_api.ERR_NOT_FOUND, "Unknown flow")
        return
    lit, connection.subscriptions[msg["id"]] = preview.async_subscribe(
        msg["user_input"]
    )
    connection.send_result(msg["id"])
    attributes = {
        ATTR_FRIENDLY_NAME: ", ".join(lit) or "–",
        ATTR_ICON: "mdi:led-on" if lit else "mdi:led-off",
    }
    connection.send_event(
        msg["id"], {"state": "on" if lit else "off", "attributes": attributes}
    )
