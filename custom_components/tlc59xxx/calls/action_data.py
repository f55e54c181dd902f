"""Finds what a caller asked for, which Home Assistant does not tell an entity.

An entity gets its own version of the data: a step has become a brightness, a profile
has added its defaults, and another integration may have rewritten it.
"""

from collections.abc import Iterable, Mapping
from typing import Any

from homeassistant.components.light import (
    ATTR_BRIGHTNESS_STEP,
    ATTR_BRIGHTNESS_STEP_PCT,
    VALID_BRIGHTNESS_STEP,
    VALID_BRIGHTNESS_STEP_PCT,
)
from homeassistant.const import ATTR_ENTITY_ID, ENTITY_MATCH_ALL
from homeassistant.core import HomeAssistant
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers.target import (
    SelectedEntities,
    TargetSelection,
    async_extract_referenced_entity_ids,
)

from ..lighting.actions import BrightnessStep
from .pending import PendingAction

type ActionData = Mapping[str, Any]
"""The data of one of Home Assistant's actions, with its targets."""

_TARGET_FIELDS = frozenset(map(str, cv.ENTITY_SERVICE_FIELDS))


def attach_data(
    hass: HomeAssistant, action: PendingAction, heard: Iterable[ActionData]
) -> None:
    """Give each call the data of the last of its context's actions that targets it."""
    by_entity: dict[str, ActionData] = {}
    for data in heard:
        if data.get(ATTR_ENTITY_ID) == ENTITY_MATCH_ALL:
            entity_ids = {request.entity_id for request in action.requests}
        else:
            selected = targets(hass, data)
            entity_ids = selected.referenced | selected.indirectly_referenced
        settings = {k: value for k, value in data.items() if k not in _TARGET_FIELDS}
        by_entity |= dict.fromkeys(entity_ids, settings)
    for request in action.requests:
        if (asked := by_entity.get(request.entity_id)) is not None:
            request.call = request.call._replace(data=asked, step=_step(asked))


def targets(hass: HomeAssistant, data: ActionData) -> SelectedEntities:
    """Return what an action targets, by Home Assistant's rules."""
    return async_extract_referenced_entity_ids(hass, TargetSelection(dict(data)))


def _step(data: ActionData) -> BrightnessStep | None:
    if ATTR_BRIGHTNESS_STEP in data:
        return BrightnessStep(VALID_BRIGHTNESS_STEP(data[ATTR_BRIGHTNESS_STEP]))
    if ATTR_BRIGHTNESS_STEP_PCT in data:
        percent = VALID_BRIGHTNESS_STEP_PCT(data[ATTR_BRIGHTNESS_STEP_PCT])
        return BrightnessStep(percent, in_percent=True)
    return None
