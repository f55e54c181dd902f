"""Recognises the first part of an action that another integration has split in two.

Adaptive Lighting holds back the lights that it adapts, and first calls the others in
a new context. A master or a group would take that for a call to itself alone. It also
expands an area itself, and so calls masters that the action was never meant for.
"""

from collections import deque
from collections.abc import Mapping
from typing import Any, NamedTuple

from homeassistant.const import (
    ATTR_DOMAIN,
    ATTR_ENTITY_ID,
    ATTR_SERVICE,
    ATTR_SERVICE_DATA,
    SERVICE_TOGGLE,
    SERVICE_TURN_ON,
    Platform,
)
from homeassistant.core import Context, Event, HomeAssistant
from homeassistant.helpers import config_validation as cv, entity_registry as er
from homeassistant.helpers.target import (
    TargetSelection,
    async_extract_referenced_entity_ids,
)

_TARGET_FIELDS = frozenset(map(str, cv.ENTITY_SERVICE_FIELDS))

# The part follows within a few turns of the event loop; this allows for slow ones.
_WITHIN_SECONDS = 1.0


class Split(NamedTuple):
    """The entities of an action that was split."""

    meant: set[str]
    """Those that the whole action reaches by Home Assistant's rules."""
    first: set[str]
    """Those that its first part names."""


class _Action(NamedTuple):
    context: Context
    data: Mapping[str, Any]
    time: float


class Splits:
    """Keeps the last actions that turn lights on, until they reach one of ours."""

    def __init__(self, hass: HomeAssistant) -> None:
        """Start with no action under way."""
        self._hass = hass
        self._under_way: deque[_Action] = deque(maxlen=16)
        self._parts: deque[tuple[_Action, tuple[_Action, ...]]] = deque(maxlen=16)
        """Actions that list their lights, each with those under way before it."""

    def note(self, event: Event, *, one_target: bool) -> None:
        """Take the event of an action that has been called."""
        turns_on = event.data[ATTR_SERVICE] in (SERVICE_TURN_ON, SERVICE_TOGGLE)
        if event.data[ATTR_DOMAIN] != Platform.LIGHT or not turns_on:
            return
        data, now = event.data[ATTR_SERVICE_DATA], self._hass.loop.time()
        action, named = _Action(event.context, data, now), data.get(ATTR_ENTITY_ID)
        if isinstance(named, list) and self._under_way:
            self._parts.append((action, tuple(self._under_way)))
        if not one_target:
            self._under_way.append(action)

    def note_arrival(self, context: Context | None) -> None:
        """Forget the actions of a context, since nothing holds them back."""
        for action in [a for a in self._under_way if a.context is context]:
            self._under_way.remove(action)

    def find(self, entity_id: str, context: Context) -> Split | None:
        """Return the split, if a call to an entity is the first part of one."""
        for part, earlier in self._parts:
            if part.context is context and entity_id in part.data[ATTR_ENTITY_ID]:
                for whole in reversed(earlier):
                    if split := self._split(entity_id, whole, part):
                        return split
        return None

    def _split(self, entity_id: str, whole: _Action, part: _Action) -> Split | None:
        if part.time - whole.time > _WITHIN_SECONDS or whole not in self._under_way:
            return None
        data, part_data = self._validated(whole), self._validated(part)
        if settings(data) != settings(part_data):
            return None
        targets = async_extract_referenced_entity_ids(
            self._hass, TargetSelection(dict(data))
        )
        meant = targets.referenced | targets.indirectly_referenced
        entry = er.async_get(self._hass).async_get(entity_id)
        area = entry and er.async_get_effective_area_id(self._hass, entry)
        if entity_id not in meant and area not in targets.referenced_areas:
            return None
        return Split(meant, set(part_data[ATTR_ENTITY_ID]))

    def _validated(self, action: _Action) -> Mapping[str, Any]:
        """Return an action's data in one spelling: a percentage as a brightness."""
        services = self._hass.services.async_services_for_domain(Platform.LIGHT)
        schema = services[SERVICE_TURN_ON].schema
        return schema(dict(action.data)) if schema else action.data


def only_target(hass: HomeAssistant, data: Mapping[str, Any]) -> str | None:
    """Return the entity that an action names, if it has no other target."""
    named = data.get(ATTR_ENTITY_ID)
    if isinstance(named, list) and len(named) == 1:
        (named,) = named
    if isinstance(named, str) and len(_TARGET_FIELDS.intersection(data)) == 1:
        return named if hass.states.get(named) else None
    return None


def settings(data: Mapping[str, Any]) -> dict[str, Any]:
    """Return an action's data without its targets."""
    return {name: value for name, value in data.items() if name not in _TARGET_FIELDS}
