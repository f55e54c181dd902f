"""The fields with which a group takes frames from the network."""

from collections.abc import Mapping
from typing import Any

from homeassistant.core import HomeAssistant
from homeassistant.helpers import selector

from ...config.parts import GroupLayout
from ...const import (
    CONF_REALTIME,
    CONF_REALTIME_CURVE,
    CONF_REALTIME_IDLE,
    CONF_REALTIME_LAYOUT,
    CONF_REALTIME_PORT,
    CONF_REALTIME_SENDER,
    CONF_REALTIME_START,
    CONF_REALTIME_TIMEOUT,
    CONF_REALTIME_UNIVERSE,
    REALTIME_DEFAULTS,
    RealtimeCurve,
    RealtimeIdle,
    RealtimeLayout,
    RealtimeProtocol,
)
from ...realtime.addresses import ADD_ONS, network_of
from ...realtime.sacn import SLOTS_PER_UNIVERSE
from ...realtime.settings import RealtimeSettings
from ...realtime.summary import summarize
from ...translated import text
from ..toolkit.errors import FormError
from ..toolkit.form import (
    Fields,
    choice,
    number,
    translated_choice,
    without_new_defaults,
)

REALTIME_FIELDS: Fields = {
    CONF_REALTIME: translated_choice(CONF_REALTIME, map(str, RealtimeProtocol)),
    CONF_REALTIME_SENDER: selector.TextSelector(),  # `realtime_fields` adds its list
    CONF_REALTIME_PORT: number(1, 65535, whole=True),
    CONF_REALTIME_UNIVERSE: number(1, 63999, whole=True),
    CONF_REALTIME_START: number(1, 1_000_000, whole=True),
    CONF_REALTIME_LAYOUT: translated_choice(
        CONF_REALTIME_LAYOUT, map(str, RealtimeLayout)
    ),
    CONF_REALTIME_CURVE: translated_choice(
        CONF_REALTIME_CURVE, map(str, RealtimeCurve)
    ),
    CONF_REALTIME_TIMEOUT: number(0, 3600, "s"),
    CONF_REALTIME_IDLE: translated_choice(CONF_REALTIME_IDLE, map(str, RealtimeIdle)),
}
_WHOLE_NUMBERS = (CONF_REALTIME_PORT, CONF_REALTIME_UNIVERSE, CONF_REALTIME_START)


def realtime_fields(hass: HomeAssistant) -> Fields:
    """Return the fields, with the list of senders in the home's language."""
    senders = choice({name: name for name in _named_senders(hass)}, typed=True)
    return {**REALTIME_FIELDS, CONF_REALTIME_SENDER: senders}


def check_realtime(
    hass: HomeAssistant, values: Mapping[str, Any], stored: Mapping[str, Any]
) -> dict[str, Any]:
    """Return the realtime settings to store."""
    data = {key: values[key] for key in REALTIME_FIELDS if key in values}
    data |= {key: int(data[key]) for key in _WHOLE_NUMBERS if key in data}
    typed = data.pop(CONF_REALTIME_SENDER, "").strip()
    if sender := _named_senders(hass).get(typed, typed):
        data[CONF_REALTIME_SENDER] = _read_sender(sender)
    is_sacn = data.get(CONF_REALTIME) == RealtimeProtocol.SACN
    if is_sacn and (start := data.get(CONF_REALTIME_START, 1)) > SLOTS_PER_UNIVERSE:
        raise FormError(
            "slot_too_high",
            CONF_REALTIME_START,
            str(start),
            other_field=CONF_REALTIME_UNIVERSE,
        )
    return without_new_defaults(data, stored, REALTIME_DEFAULTS)


def shown_sender(hass: HomeAssistant, stored: Mapping[str, Any]) -> str:
    """Return a group's sender as its field shows it."""
    sender: str | None = stored.get(CONF_REALTIME_SENDER)
    names = (name for name, value in _named_senders(hass).items() if value == sender)
    return next(names, sender or "")


def describe_realtime(hass: HomeAssistant, group: GroupLayout | None) -> dict[str, str]:
    """Return what to enter in the sender, as placeholders for a form."""
    if not (group and (settings := RealtimeSettings.read(group))):
        return {"address": "–", "sender": "–"}
    return {"address": settings.address_to_enter, "sender": summarize(hass, settings)}


def _named_senders(hass: HomeAssistant) -> dict[str, str | None]:
    """Return the senders that have a name, and what is stored. None means loopback.

    The names are the options' values, because a list that also takes typed text shows
    a chosen option's value in place of its label.
    """
    return {text(hass, "sender_this_host"): None, text(hass, "sender_add_ons"): ADD_ONS}


def _read_sender(typed: str) -> str:
    """Return the usual spelling of an IP address or a network."""
    try:
        network = network_of(typed)
    except ValueError as error:
        raise FormError("sender_invalid", CONF_REALTIME_SENDER, typed) from error
    if network.is_multicast or network.network_address.is_unspecified:
        raise FormError("sender_invalid", CONF_REALTIME_SENDER, typed)
    return str(network if network.num_addresses > 1 else network.network_address)
