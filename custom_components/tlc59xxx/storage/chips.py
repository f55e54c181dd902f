"""Records the key and the settings of the chip at each I²C address of a bus.

Lights, groups and supplies refer to a chip by its key. A chip that is added where
one was deleted takes over that key, and with it all that the deleted one had.
"""

from typing import Any

import probatio

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import CONF_ADDRESS
from homeassistant.core import HomeAssistant
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers.storage import Store

from ..bus.layout import usable
from ..const import CONF_KEY, DOMAIN, LOGGER, SUBENTRY_CHIP
from ..driver.addresses import format_address

type Record = dict[str, dict[str, Any]]
"""Each chip's data, with its key, by its address."""

STORAGE_VERSION = 1

_RECORD = probatio.Schema(
    {str: {probatio.Required(CONF_KEY): str}}, extra=probatio.ALLOW_EXTRA
)


async def async_record_chips(hass: HomeAssistant, entry: ConfigEntry) -> None:
    """Add the chips that are set up now to the record."""
    store, present = _store(hass, entry), _present(entry)
    recorded = await _async_load(store)
    if (record := _deleted(recorded, present) | present) != recorded:
        await store.async_save(record)


async def async_former_chip(
    hass: HomeAssistant, entry: ConfigEntry, address: int
) -> dict[str, Any] | None:
    """Return the data of the chip that was last deleted from an address."""
    recorded = await _async_load(_store(hass, entry))
    return _deleted(recorded, _present(entry)).get(format_address(address))


async def async_forget_chips(hass: HomeAssistant, entry: ConfigEntry) -> None:
    """Delete the record."""
    await _store(hass, entry).async_remove()


def _store(hass: HomeAssistant, entry: ConfigEntry) -> Store[Record]:
    return Store(hass, STORAGE_VERSION, f"{DOMAIN}.{entry.entry_id}.chips")


def _present(entry: ConfigEntry) -> Record:
    return {
        format_address(chip.data[CONF_ADDRESS]): {
            CONF_KEY: chip.subentry_id,
            **usable(chip.data),
        }
        for chip in entry.get_subentries_of_type(SUBENTRY_CHIP)
        if CONF_ADDRESS in chip.data
    }


def _deleted(recorded: Record, present: Record) -> Record:
    keys = {chip[CONF_KEY] for chip in present.values()}
    return {a: chip for a, chip in recorded.items() if chip[CONF_KEY] not in keys}


async def _async_load(store: Store[Record]) -> Record:
    """Return the record, or nothing, since a damaged one must not stop a bus."""
    try:
        record: Record = _RECORD(await store.async_load() or {})
    except HomeAssistantError, KeyError, NotImplementedError, probatio.Invalid:
        LOGGER.warning("Ignoring the unreadable file %s", store.path)
        return {}
    return record
