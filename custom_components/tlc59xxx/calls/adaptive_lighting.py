"""Completes a service call that Adaptive Lighting has split in two.

Adaptive Lighting holds back the lights that it adapts. It first calls the other lights,
in a context that it marks, and that call is named a *half* here. A dimmer in a half
would not see that its members were called too, and would change its own level.

Adaptive Lighting also expands an area by itself, and so calls masters that the service
call was never meant for.
"""

from collections import deque
from dataclasses import replace

from homeassistant.const import (
    ATTR_AREA_ID,
    ATTR_SERVICE,
    ATTR_SERVICE_DATA,
    SERVICE_TURN_OFF,
    Platform,
)
from homeassistant.core import Context, Event, HomeAssistant
from homeassistant.helpers import config_validation as cv, entity_registry as er

from ..const import DOMAIN
from .pending import PendingAction
from .service_data import EventData, targets


class AdaptiveLighting:
    """Finds the service call that a half was split from, among the last few."""

    def __init__(self, hass: HomeAssistant) -> None:
        """Start with no service calls known."""
        self._hass = hass
        self._recent: deque[EventData] = deque(maxlen=16)

    def hear(self, event: Event) -> None:
        """Remember a service call that may turn lights on, unless it is a half."""
        if event.data[ATTR_SERVICE] != SERVICE_TURN_OFF and not _is_half(event.context):
            self._recent.appendleft(event.data)

    def complete(self, action: PendingAction) -> None:
        """Add the lights that were held back to an action that is a half.

        They are added as left out, so that routing sees them but does not change them.
        The call to a master that only Adaptive Lighting has added is dropped.
        """
        if not (_is_half(action.context) and (meant := self._find_whole(action))):
            return
        called = {call.entity_id: call for call in action.calls}
        first = action.calls[0]
        registry = er.async_get(self._hass)
        for entry in filter(None, map(registry.async_get, meant ^ called.keys())):
            if entry.entity_id in called:
                if entry.entity_category:
                    action.finish([called[entry.entity_id]])
            elif (entry.platform, entry.domain) == (DOMAIN, Platform.LIGHT):
                # A dimmer keeps its level if the action also calls a member.
                key, bus = entry.unique_id, entry.config_entry_id or ""
                action.calls.append(replace(first, key=key, entry_id=bus, caller=None))
                action.left_out.add(key)

    def _find_whole(self, half: PendingAction) -> set[str] | None:
        """Return the targets of the last service call that covers a half's lights."""
        hass = self._hass
        entries = (er.async_get(hass).async_get(c.entity_id) for c in half.calls)
        areas = {
            entry.entity_id: er.async_get_effective_area_id(hass, entry)
            for entry in filter(None, entries)
        }
        for event in self._recent:
            meant = targets(hass, event)
            named = cv.ensure_list(event[ATTR_SERVICE_DATA].get(ATTR_AREA_ID))
            if all(areas[entity_id] in named for entity_id in areas.keys() - meant):
                return meant
        return None


def _is_half(context: Context) -> bool:
    return ":al:" in context.id and ":skpp:" in context.id
