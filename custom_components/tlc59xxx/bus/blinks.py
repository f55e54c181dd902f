"""Lets buses know of each other's blinks, so that those of one period keep step."""

from homeassistant.core import CALLBACK_TYPE, HomeAssistant, callback
from homeassistant.helpers.dispatcher import (
    async_dispatcher_connect,
    async_dispatcher_send,
)
from homeassistant.util.hass_dict import HassKey
from homeassistant.util.signal_type import SignalType

from ..const import DOMAIN
from ..lighting.blinker import period_of
from .lights import Lights

_PERIODS: HassKey[dict[Lights, set[float]]] = HassKey(f"{DOMAIN}_blinks")
_SIGNAL: SignalType[()] = SignalType(f"{DOMAIN}_blinks")


@callback
def async_share_blinks(hass: HomeAssistant, lights: Lights) -> CALLBACK_TYPE:
    """Tell of this bus's blinks, and pass on the periods of the others'."""
    periods = hass.data.setdefault(_PERIODS, {})

    @callback
    def tell() -> None:
        patterns = (s.effect.pattern for s in lights.states.values() if s.effect)
        if (own := {period_of(p) for p in patterns if p}) != periods.get(lights):
            periods[lights] = own
            async_dispatcher_send(hass, _SIGNAL)

    @callback
    def hear() -> None:
        others = [own for bus, own in periods.items() if bus is not lights]
        lights.async_set_other_blinks({period for own in others for period in own})

    @callback
    def stop() -> None:
        disconnect()
        del periods[lights]

    disconnect = async_dispatcher_connect(hass, _SIGNAL, hear)
    lights.async_add_listener(tell)
    tell()
    return stop
