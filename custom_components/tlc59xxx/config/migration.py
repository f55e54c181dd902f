"""Brings the config entries of earlier releases up to date."""

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant, callback

from ..const import (
    CONF_REALTIME,
    CONF_REALTIME_LAYOUT,
    SUBENTRY_GROUP,
    RealtimeLayout,
    RealtimeProtocol,
)

MINOR_VERSION = 2


@callback
def async_migrate(hass: HomeAssistant, entry: ConfigEntry) -> None:
    """Set the layout of DDP groups to pixels, which is how they have behaved.

    Entries before minor version 2 may hold the layout `slots`, which DDP ignored then.
    """
    if entry.minor_version >= MINOR_VERSION:
        return
    ignored = {
        CONF_REALTIME: RealtimeProtocol.DDP,
        CONF_REALTIME_LAYOUT: RealtimeLayout.SLOTS,
    }
    for group in entry.get_subentries_of_type(SUBENTRY_GROUP):
        if all(group.data.get(key) == value for key, value in ignored.items()):
            data = {**group.data, CONF_REALTIME_LAYOUT: RealtimeLayout.PIXELS.value}
            hass.config_entries.async_update_subentry(entry, group, data=data)
    hass.config_entries.async_update_entry(entry, minor_version=MINOR_VERSION)
