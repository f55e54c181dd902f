"""Tells whether two entries would be on the same bus."""

from collections.abc import Mapping
from typing import Any

from homeassistant.core import HomeAssistant

from ...const import CONF_BUS, CONF_IDENTITY, DOMAIN


def bus_unique_id(bus: Mapping[str, Any]) -> str:
    """Return the unique id of the entry with this data."""
    return str(bus.get(CONF_IDENTITY) or bus[CONF_BUS])


def is_taken(hass: HomeAssistant, bus: Mapping[str, Any], own_id: str | None) -> bool:
    """Tell whether another entry has this bus. Without identities, compare paths."""
    for entry in hass.config_entries.async_entries(DOMAIN, include_ignore=False):
        by_path = not (bus.get(CONF_IDENTITY) and entry.data.get(CONF_IDENTITY))
        same = entry.unique_id == bus_unique_id(bus) or (
            by_path and entry.data.get(CONF_BUS) == bus[CONF_BUS]
        )
        if same and entry.entry_id != own_id:
            return True
    return False
