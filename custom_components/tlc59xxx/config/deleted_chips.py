"""The chips file, which remembers each chip so that a deleted one can return.

Lights, groups and supplies refer to a chip by its key. A chip that returns takes
its old key, and so gets them back.
"""

from dataclasses import dataclass
from typing import Any, override

import probatio

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import CONF_ADDRESS, CONF_MODEL
from homeassistant.core import HomeAssistant
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers.storage import Store

from ..const import CONF_KEY, CONF_POSITION, DOMAIN, LOGGER
from ..driver.models import CHAIN_MODEL, MODELS
from .layout import Layout
from .names import async_given_names
from .parts import chip_title, usable
from .references import references_of, split_reference

type Records = dict[str, dict[str, Any]]
"""Each chip's title and data by its key, with the most recent chips last."""

STORAGE_VERSION = 2

_MODEL = {probatio.Required(CONF_MODEL): probatio.In(MODELS)}
_ON_I2C = {**_MODEL, probatio.Required(CONF_ADDRESS): int}
_IN_CHAIN = {**_MODEL, probatio.Required(CONF_POSITION): int}
_VERSION_1 = probatio.Schema(
    {str: {**_ON_I2C, probatio.Required(CONF_KEY): str}}, extra=probatio.ALLOW_EXTRA
)
_RECORDS = probatio.Schema(
    {
        str: {
            probatio.Required("title"): str,
            probatio.Optional("given_name"): str,
            probatio.Required("data"): probatio.Any(_ON_I2C, _IN_CHAIN),
        }
    },
    extra=probatio.ALLOW_EXTRA,
)


@dataclass(frozen=True, slots=True)
class DeletedChip:
    """A chip as it was when it was deleted."""

    key: str
    title: str
    data: dict[str, Any]
    dismissed: bool
    """The user has said that it is gone for good, so it raises no repair issue."""
    given_name: str | None = None
    """The name that the user gave to its device."""

    @property
    def name(self) -> str:
        """Return what the user calls it."""
        return self.given_name or self.title

    @property
    def address(self) -> int:
        """Return its I²C address, or its position in a chain."""
        return int(self.data.get(CONF_POSITION) or self.data[CONF_ADDRESS])

    @property
    def label(self) -> str:
        """Return its model and address, as in `TLC59116 0x60`."""
        return chip_title(self.data[CONF_MODEL], self.address)

    @property
    def description(self) -> str:
        """Return its label, with the user's name for it in front if it has one."""
        return self.label if self.name == self.label else f"{self.name} ({self.label})"

    @property
    def custom_title(self) -> str | None:
        """Return the title that the user gave its subentry, if any."""
        return None if self.title == self.label else self.title


class _ChipsFile(Store[Records]):
    def __init__(self, hass: HomeAssistant, entry: ConfigEntry) -> None:
        super().__init__(hass, STORAGE_VERSION, f"{DOMAIN}.{entry.entry_id}.chips")

    async def async_read(self) -> Records:
        """Return the records. A damaged file gives none, so the bus still starts."""
        try:
            records: Records = _RECORDS(await self.async_load() or {})
        except HomeAssistantError, KeyError, NotImplementedError, probatio.Invalid:
            LOGGER.warning("Ignoring the unreadable file %s", self.path)
            return {}
        return records

    @override
    async def _async_migrate_func(
        self, old_major_version: int, old_minor_version: int, old_data: Records
    ) -> Records:
        """Read version 1, which held the data of I²C chips by their addresses."""
        if old_major_version != 1:
            raise NotImplementedError
        return {
            data[CONF_KEY]: {
                "title": chip_title(data[CONF_MODEL], data[CONF_ADDRESS]),
                "data": data,
            }
            for data in _VERSION_1(old_data).values()
        }


async def async_record_chips(hass: HomeAssistant, entry: ConfigEntry) -> None:
    """Record the chips that are set up now, and keep the records of deleted ones."""
    file = _ChipsFile(hass, entry)
    before = await file.async_read()
    names = async_given_names(hass, entry.entry_id)
    present: Records = {
        key: {
            "title": chip.name,
            "data": usable(entry.subentries[chip.subentry_id].data),
        }
        for key, chip in Layout(entry).chips.items()
    }
    for key in present.keys() & names.keys():
        present[key]["given_name"] = names[key]
    known = _needed_in_chain(entry) | before
    deleted = {key: record for key, record in known.items() if key not in present}
    if (records := deleted | present) != before:
        await file.async_save(records)


def _needed_in_chain(entry: ConfigEntry) -> Records:
    """Return a default record for each chip of a chain that a subentry refers to.

    Version 1 of the file left out chains. Such a record can be rebuilt, because the key
    of a chain's chip ends in its position.
    """
    records: Records = {}
    for subentry in entry.subentries.values():
        for key, _ in map(split_reference, references_of(subentry)):
            bus, _, position = key.rpartition("_")
            if bus == entry.entry_id:
                records[key] = {
                    "title": chip_title(CHAIN_MODEL, int(position)),
                    "data": {CONF_MODEL: CHAIN_MODEL, CONF_POSITION: int(position)},
                }
    return records


async def async_deleted_chips(
    hass: HomeAssistant, entry: ConfigEntry
) -> dict[str, DeletedChip]:
    """Return a bus's deleted chips by their keys, with the most recent last."""
    records = await _ChipsFile(hass, entry).async_read()
    present = Layout(entry).chips
    return {
        key: DeletedChip(
            key,
            record["title"],
            record["data"],
            "dismissed" in record,
            record.get("given_name"),
        )
        for key, record in records.items()
        if key not in present
    }


async def async_dismiss_chip(hass: HomeAssistant, entry: ConfigEntry, key: str) -> None:
    """Mark a deleted chip as gone for good. It can still be added again."""
    file = _ChipsFile(hass, entry)
    records = await file.async_read()
    await file.async_save(records | {key: records[key] | {"dismissed": True}})


async def async_forget_chips(hass: HomeAssistant, entry: ConfigEntry) -> None:
    """Delete the file."""
    await _ChipsFile(hass, entry).async_remove()
