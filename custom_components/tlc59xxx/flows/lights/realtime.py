"""The fields with which a group takes frames from the network."""

from collections.abc import Mapping
from ipaddress import ip_address
from typing import Any

from homeassistant.helpers import selector

from ...config.parts import GroupLayout
from ...const import (
    CONF_REALTIME,
    CONF_REALTIME_CURVE,
    CONF_REALTIME_LAYOUT,
    CONF_REALTIME_PORT,
    CONF_REALTIME_SENDER,
    CONF_REALTIME_START,
    CONF_REALTIME_TIMEOUT,
    CONF_REALTIME_UNIVERSE,
    REALTIME_DEFAULTS,
    RealtimeCurve,
    RealtimeLayout,
    RealtimeProtocol,
)
from ...realtime.sacn import SLOTS_PER_UNIVERSE
from ...realtime.settings import RealtimeSettings
from ..toolkit.errors import FormError
from ..toolkit.form import Fields, number, translated_choice, without_new_defaults

REALTIME_FIELDS: Fields = {
    CONF_REALTIME: translated_choice(CONF_REALTIME, map(str, RealtimeProtocol)),
    CONF_REALTIME_SENDER: selector.TextSelector(),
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
}
_WHOLE_NUMBERS = (CONF_REALTIME_PORT, CONF_REALTIME_UNIVERSE, CONF_REALTIME_START)


def check_realtime(
    values: Mapping[str, Any], stored: Mapping[str, Any]
) -> dict[str, Any]:
    """Return the realtime settings to store."""
    data = {key: values[key] for key in REALTIME_FIELDS if key in values}
    data |= {key: int(data[key]) for key in _WHOLE_NUMBERS if key in data}
    if sender := data.pop(CONF_REALTIME_SENDER, "").strip():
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


def describe_realtime(group: GroupLayout | None) -> str:
    """Return what to enter in the sender for a group as it is saved."""
    settings = RealtimeSettings.read(group) if group else None
    return settings.summary if settings else "–"


def _read_sender(typed: str) -> str:
    """Return the usual spelling of one host's IP address."""
    try:
        address = ip_address(typed)
    except ValueError as error:
        raise FormError("sender_invalid", CONF_REALTIME_SENDER, typed) from error
    if address.is_multicast or address.is_unspecified:
        raise FormError("sender_invalid", CONF_REALTIME_SENDER, typed)
    return str(address)
