"""Lets buses know of each other's blinks, so that those begun together keep step."""

from homeassistant.core import CALLBACK_TYPE, HomeAssistant, callback
from homeassistant.helpers.dispatcher import (
    async_dispatcher_connect,
    async_dispatcher_send,
)
from homeassistant.util.signal_type import SignalType

from ..const import DOMAIN
from .lights import Lights

_SIGNAL: SignalType[str, set[float]] = SignalType(f"{DOMAIN}_blinks")


@callback
def async_share_blinks(hass: HomeAssistant, bus: str, lights: Lights) -> CALLBACK_TYPE:
    """Tell when this bus's blinks began, and pass on when the others' did."""
    starts: dict[str, set[float]] = {bus: set()}

    @callback
    def tell() -> None:
        effects = [state.effect for state in lights.states.values() if state.effect]
        if (own := {e.since for e in effects if e.pattern}) != starts[bus]:
            async_dispatcher_send(hass, _SIGNAL, bus, own)

    @callback
    def hear(sender: str, theirs: set[float]) -> None:
        starts[sender] = theirs
        if sender != bus:
            others = [times for key, times in starts.items() if key != bus]
            lights.async_set_other_blinks(frozenset().union(*others))

    lights.async_add_listener(tell)
    return async_dispatcher_connect(hass, _SIGNAL, hear)
