"""Finds what a caller asked for, which Home Assistant does not tell an entity.

An entity gets its own version of the data: a brightness step has become a brightness, a
profile has added its defaults, and another integration may have rewritten it.
"""

from collections.abc import Iterable, Mapping
from typing import Any

from homeassistant.components.light import (
    ATTR_BRIGHTNESS_STEP,
    ATTR_BRIGHTNESS_STEP_PCT,
    VALID_BRIGHTNESS_STEP,
    VALID_BRIGHTNESS_STEP_PCT,
)
from homeassistant.const import (
    ATTR_DOMAIN,
    ATTR_ENTITY_ID,
    ATTR_SERVICE,
    ATTR_SERVICE_DATA,
    ENTITY_MATCH_ALL,
    SERVICE_TURN_ON,
)
from homeassistant.core import HomeAssistant
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers.target import (
    TargetSelection,
    async_extract_referenced_entity_ids,
)

from ..lighting.control.actions import BrightnessStep
from .pending import PendingAction

type EventData = Mapping[str, Any]
"""The data of the event that Home Assistant fires for a service call."""

_TARGET_FIELDS = frozenset(map(str, cv.ENTITY_SERVICE_FIELDS))


def attach_data(
    hass: HomeAssistant, action: PendingAction, events: Iterable[EventData]
) -> None:
    """Give each call the data of the last service call that targets it."""
    asked: dict[str, tuple[dict[str, Any], BrightnessStep | None]] = {}
    for event in events:
        data = event[ATTR_SERVICE_DATA]
        settings = {k: value for k, value in data.items() if k not in _TARGET_FIELDS}
        step = _step(data) if event[ATTR_SERVICE] == SERVICE_TURN_ON else None
        asked |= dict.fromkeys(targets(hass, event), (settings, step))
    for call in action.calls:
        if found := asked.get(call.entity_id):
            call.data, call.step = found


def targets(hass: HomeAssistant, event: EventData) -> set[str]:
    """Return the entities that a service call targets, by Home Assistant's rules."""
    data = event[ATTR_SERVICE_DATA]
    named = cv.comp_entity_ids(data.get(ATTR_ENTITY_ID, []))
    if named == ENTITY_MATCH_ALL:
        return set(hass.states.async_entity_ids(event[ATTR_DOMAIN]))
    selection = TargetSelection({**data, ATTR_ENTITY_ID: named})
    selected = async_extract_referenced_entity_ids(hass, selection)
    return selected.referenced | selected.indirectly_referenced


def _step(data: Mapping[str, Any]) -> BrightnessStep | None:
    if ATTR_BRIGHTNESS_STEP in data:
        return BrightnessStep(VALID_BRIGHTNESS_STEP(data[ATTR_BRIGHTNESS_STEP]))
    if ATTR_BRIGHTNESS_STEP_PCT in data:
        percent = VALID_BRIGHTNESS_STEP_PCT(data[ATTR_BRIGHTNESS_STEP_PCT])
        return BrightnessStep(percent, in_percent=True)
    return None
