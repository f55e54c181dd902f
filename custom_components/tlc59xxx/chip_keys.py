"""Records the key of the chip at each I²C address of a bus.

Lights, groups and supplies refer to a chip by its key. A chip that is added where
one was deleted takes over that key, and with it all that the deleted one had.
"""

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import CONF_ADDRESS
from homeassistant.core import HomeAssistant
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers.storage import Store

from .const import CONF_KEY, DOMAIN, LOGGER, SUBENTRY_CHIP
from .driver.addresses import format_address

STORAGE_VERSION = 1


async def async_record_chips(hass: HomeAssistant, entry: ConfigEntry) -> None:
    """Add the chips that are set up now to the record."""
    store, present = _store(hass, entry), _present(entry)
    recorded = await _async_load(store)
    deleted = {a: key for a, key in recorded.items() if key not in present.values()}
    if deleted | present != recorded:
        await store.async_save(deleted | present)


async def async_former_key(
    hass: HomeAssistant, entry: ConfigEntry, address: int
) -> str | None:
    """Return the key of the chip that was last deleted from an address."""
    key = (await _async_load(_store(hass, entry))).get(format_address(address))
    return None if key in _present(entry).values() else key


async def async_forget_chips(hass: HomeAssistant, entry: ConfigEntry) -> None:
    """Delete the record."""
    await _store(hass, entry).async_remove()


def _store(hass: HomeAssistant, entry: ConfigEntry) -> Store[dict[str, str]]:
    return Store(hass, STORAGE_VERSION, f"{DOMAIN}.{entry.entry_id}.chips")


def _present(entry: ConfigEntry) -> dict[str, str]:
    return {
        format_address(chip.data[CONF_ADDRESS]): chip.data.get(
            CONF_KEY, chip.subentry_id
        )
        for chip in entry.get_subentries_of_type(SUBENTRY_CHIP)
        if CONF_ADDRESS in chip.data
    }


async def _async_load(store: Store[dict[str, str]]) -> dict[str, str]:
    """Return what can be read, since a damaged record must not stop a bus."""
    try:
        recorded = dict(await store.async_load() or {})
    except HomeAssistantError, KeyError, NotImplementedError, TypeError, ValueError:
        LOGGER.warning("Ignoring the unreadable file %s", store.path)
        return {}
    return {address: key for address, key in recorded.items() if isinstance(key, str)}
