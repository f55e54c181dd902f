"""The names that a user gave to devices, which only the device registry holds."""

from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import device_registry as dr

from ..const import DOMAIN


@callback
def async_given_names(hass: HomeAssistant, entry_id: str) -> dict[str, str]:
    """Return the names that the user gave to a bus's devices, by their keys."""
    return {
        key: device.name_by_user
        for device in dr.async_entries_for_config_entry(dr.async_get(hass), entry_id)
        for domain, key in device.identifiers
        if domain == DOMAIN and device.name_by_user
    }
