"""Brings a deleted chip back, with its key, its name and its settings."""

from collections.abc import Mapping
from typing import Any

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import CONF_MODEL
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import device_registry as dr

from ...config.deleted_chips import DeletedChip, async_deleted_chips
from ...config.parts import ChipLayout
from ...config.references import references_of, users_of, with_chip_replaced
from ...const import (
    CONF_CHIPS,
    CONF_CONNECTED_OUTPUTS,
    CONF_KEY,
    CONF_POSITION,
    SUBENTRY_LIGHT,
    SUBENTRY_SUPPLY,
)
from ...devices import device_key
from ...driver.models import MODELS
from .chip_form import default_settings, unserved_fields


async def async_deleted_at(
    hass: HomeAssistant, entry: ConfigEntry, address: int
) -> DeletedChip | None:
    """Return the chip that was last deleted from an address, or None.

    A chip that a subentry still refers to goes before one that nothing uses.
    """
    deleted = (await async_deleted_chips(hass, entry)).values()
    there = [chip for chip in deleted if chip.address == address]
    needed = [chip for chip in there if users_of(entry, [chip.key])]
    return next(reversed(needed or there), None)


def returning_data(deleted: DeletedChip, data: Mapping[str, Any]) -> dict[str, Any]:
    """Return a new chip's data, with a deleted chip's key and settings.

    A field that the user left at its default takes the deleted chip's value. That
    chip's lamps come back, and must not lose their maximum current or their inversion.
    """
    # In a chain, the key follows from the position.
    key = {} if CONF_POSITION in data else {CONF_KEY: deleted.key}
    model = data[CONF_MODEL]
    if MODELS[deleted.data[CONF_MODEL]].family != MODELS[model].family:
        return {**data, **key}
    defaults, unserved = default_settings(model), unserved_fields(model)
    kept = {name: value for name, value in deleted.data.items() if name not in unserved}
    given = {name: value for name, value in data.items() if value != defaults.get(name)}
    return kept | given | key


def merged_data(
    entry: ConfigEntry, chip: ChipLayout, deleted: DeletedChip, data: Mapping[str, Any]
) -> dict[str, Any]:
    """Return the data of an existing chip that takes over a deleted chip's key.

    An output stays connected if a light or a group uses it on either of the two chips.
    """
    merged = returning_data(deleted, data)
    if CONF_CONNECTED_OUTPUTS in merged:
        outputs = range(MODELS[data[CONF_MODEL]].outputs)
        used = {key for s in entry.subentries.values() for key in references_of(s)}
        needed = {
            number
            for key, settings in ((chip.key, data), (deleted.key, deleted.data))
            for number in settings.get(CONF_CONNECTED_OUTPUTS, outputs)
            if f"{key}_out{number}" in used and number in outputs
        }
        merged[CONF_CONNECTED_OUTPUTS] = sorted(
            needed.union(merged[CONF_CONNECTED_OUTPUTS])
        )
    return merged


def is_correction(entry: ConfigEntry, chip: ChipLayout, deleted: DeletedChip) -> bool:
    """Tell whether a chip that moves to a deleted one's address is surely that one.

    It is if both are of one family, and subentries refer only to the deleted chip.
    """
    return (
        chip.model.family == MODELS[deleted.data[CONF_MODEL]].family
        and bool(users_of(entry, [deleted.key]))
        and not users_of(entry, [chip.key])
    )


def can_merge(entry: ConfigEntry, chip: ChipLayout, deleted: DeletedChip) -> bool:
    """Tell whether two chips can become one without two lamps sharing an output."""
    outputs = [
        key
        for lamp in entry.get_subentries_of_type(SUBENTRY_LIGHT)
        for key in references_of(lamp)
    ]
    return not any(
        key.startswith(chip.key) and deleted.key + key.removeprefix(chip.key) in outputs
        for key in outputs
    )


@callback
def async_merge(
    hass: HomeAssistant, entry: ConfigEntry, chip: ChipLayout, deleted: DeletedChip
) -> None:
    """Point all references to a chip at the deleted chip whose key it takes over."""
    has_supply = any(
        user.subentry_type == SUBENTRY_SUPPLY for user in users_of(entry, [deleted.key])
    )
    for user in users_of(entry, [chip.key]):
        data = with_chip_replaced(user, chip.key, deleted.key)
        if has_supply and user.subentry_type == SUBENTRY_SUPPLY:
            # The deleted chip already has a supply, so take the chip off this one. If
            # it was the only chip, its old key stays, because an empty list would mean
            # all chips.
            before = user.data[CONF_CHIPS]
            others = [key for key in before if key != chip.key]
            data[CONF_CHIPS] = others or before
        hass.config_entries.async_update_subentry(entry, user, data=data)
    devices = dr.async_get(hass)
    for device in dr.async_entries_for_config_entry(devices, entry.entry_id):
        if device_key(device) == chip.key:
            devices.async_remove_device(device.id)
