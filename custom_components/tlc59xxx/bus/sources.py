"""Tells a scene's calls from plain ones, which look alike to an entity."""

from collections import deque
from collections.abc import Mapping
from typing import Any

from homeassistant.const import (
    ATTR_DOMAIN,
    ATTR_ENTITY_ID,
    ATTR_SERVICE_DATA,
    EVENT_CALL_SERVICE,
    Platform,
)
from homeassistant.core import Context, Event, HomeAssistant, callback
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers.dispatcher import async_dispatcher_send
from homeassistant.helpers.singleton import singleton
from homeassistant.util.signal_type import SignalType

from ..const import DOMAIN
from ..lighting.commands import Source

SIGNAL_SCENE: SignalType[()] = SignalType(f"{DOMAIN}_scene")
"""A scene is about to read states."""

_TARGETS = {str(field) for field in cv.ENTITY_SERVICE_FIELDS}


class Sources:
    """Watches the actions that are called, to know how each reached a light."""

    def __init__(self, hass: HomeAssistant) -> None:
        """Start to watch."""
        self._hass = hass
        self._scenes: deque[Context] = deque(maxlen=16)
        self._named_alone: dict[str, Context] = {}
        hass.bus.async_listen(EVENT_CALL_SERVICE, self._note, _is_relevant)

    def take(self, entity_id: str, context: Context) -> Source:
        """Return how a call came to an entity."""
        if self._named_alone.pop(entity_id, None) is not context:
            return Source.MANY_TARGETS
        return Source.SCENE if context in self._scenes else Source.ONE_TARGET

    @callback
    def _note(self, event: Event) -> None:
        if event.data[ATTR_DOMAIN] == Platform.SCENE:
            self._scenes.append(event.context)
            async_dispatcher_send(self._hass, SIGNAL_SCENE)
            return
        data = event.data[ATTR_SERVICE_DATA]
        named = data.get(ATTR_ENTITY_ID)
        if isinstance(named, list) and len(named) == 1:
            (named,) = named
        alone = isinstance(named, str) and len(_TARGETS.intersection(data)) == 1
        if alone and self._hass.states.get(named):
            self._named_alone[named] = event.context


@callback
def _is_relevant(data: Mapping[str, Any]) -> bool:
    return data[ATTR_DOMAIN] in (Platform.LIGHT, Platform.SCENE, DOMAIN)


@singleton(f"{DOMAIN}_sources")
def async_get_sources(hass: HomeAssistant) -> Sources:
    """Return the one watcher that all buses share."""
    return Sources(hass)
