"""The stored references from other subentries to chips and outputs."""

from collections.abc import Collection
from typing import Any

from homeassistant.config_entries import ConfigEntry, ConfigSubentry
from homeassistant.const import CONF_LIGHTS, CONF_TYPE

from ..const import (
    CONF_CHIPS,
    CONF_MEMBERS,
    SUBENTRY_GROUP,
    SUBENTRY_LIGHT,
    SUBENTRY_SCHEDULE,
    SUBENTRY_SUPPLY,
)
from ..lighting.color import LAMP_TYPES


def split_reference(reference: str) -> tuple[str, str]:
    """Split an output's key into the chip's key and the output's number.

    The key of a chip or a named light is returned whole, with an empty number.
    """
    key, _, number = reference.partition("_out")
    return key, number


def references_of(subentry: ConfigSubentry) -> list[str]:
    """Return the keys of the outputs, lamps or chips that a subentry refers to."""
    return [key for field in _fields(subentry) for key in subentry.data[field]]


def users_of(entry: ConfigEntry, chips: Collection[str]) -> list[ConfigSubentry]:
    """Return the subentries that need one of these chips."""
    users: list[ConfigSubentry] = []
    for kind in (SUBENTRY_LIGHT, SUBENTRY_GROUP, SUBENTRY_SUPPLY, SUBENTRY_SCHEDULE):
        # A group also needs a chip through the named lights among its members.
        needed = {*chips, *(user.subentry_id for user in users)}
        users += [
            subentry
            for subentry in entry.get_subentries_of_type(kind)
            if any(split_reference(r)[0] in needed for r in references_of(subentry))
        ]
    return users


def with_chip_replaced(subentry: ConfigSubentry, old: str, new: str) -> dict[str, Any]:
    """Return a subentry's data, with its references to one chip moved to another."""

    def moved(reference: str) -> str:
        is_old = split_reference(reference)[0] == old
        return new + reference.removeprefix(old) if is_old else reference

    return subentry.data | {
        field: list(dict.fromkeys(map(moved, subentry.data[field])))
        for field in _fields(subentry)
    }


def _fields(subentry: ConfigSubentry) -> Collection[str]:
    if subentry.subentry_type == SUBENTRY_LIGHT:
        return LAMP_TYPES[subentry.data[CONF_TYPE]].leds
    fields = CONF_MEMBERS, CONF_CHIPS, CONF_LIGHTS
    return [field for field in fields if field in subentry.data]
