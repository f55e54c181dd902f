"""Tells a scene's calls from plain ones, which look alike to an entity."""

from collections import deque
from collections.abc import Iterable, Mapping
from typing import Any

from homeassistant.components.light import (
    ATTR_BRIGHTNESS_STEP,
    ATTR_BRIGHTNESS_STEP_PCT,
    ATTR_EFFECT,
)
from homeassistant.const import (
    ATTR_DOMAIN,
    ATTR_SERVICE_DATA,
    EVENT_CALL_SERVICE,
    Platform,
)
from homeassistant.core import Context, Event, HomeAssistant, callback
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.dispatcher import async_dispatcher_send
from homeassistant.helpers.singleton import singleton
from homeassistant.util.signal_type import SignalType

from ..const import DOMAIN
from ..lighting.commands import Call, Source
from ..lighting.curve import FULL
from ..lighting.wiring import Wiring
from .scenes import Scene
from .splits import Split, Splits, only_target, settings

SIGNAL_SCENE: SignalType[Scene] = SignalType(f"{DOMAIN}_scene")
"""A scene is about to read states."""


class Sources:
    """Watches the actions that are called, to know how each reached a light."""

    def __init__(self, hass: HomeAssistant) -> None:
        """Start to watch."""
        self.splits = Splits(hass)
        self._hass = hass
        self._scenes: deque[Scene] = deque(maxlen=16)
        self._steps: deque[Event] = deque(maxlen=16)
        """The actions that step the brightness and are the last of their context."""
        self._named_alone: dict[str, Event] = {}
        hass.bus.async_listen(EVENT_CALL_SERVICE, self._note, _is_relevant)

    def with_source(
        self, call: Call, entity_id: str, together: Iterable[Call], wiring: Wiring
    ) -> Call:
        """Return a call to a group, with how it came there."""
        event = self._named_alone.pop(entity_id, None)
        if split := self.splits.find(entity_id, call.context):
            left_out = self._left_out(call.key, entity_id, split, wiring)
            return call._replace(source=Source.MANY_TARGETS, left_out=left_out)
        if event is None or event.context is not call.context:
            return call._replace(source=Source.MANY_TARGETS)
        for scene in reversed(self._scenes):
            if scene.has_called(call.key, event):
                return scene.with_source(call, wiring)
        members = {lamp.key for lamp in wiring.lamps_of(call.key)}
        called = [c.key for c in together if c.context is call.context]
        if self._were_told_the_same(members.intersection(called), event):
            return call._replace(source=Source.MANY_TARGETS)
        return call

    def step_of(self, context: Context | None) -> int:
        """Return the step of brightness that a context has last asked for, or 0."""
        for event in self._steps:
            if event.context is context:
                data = event.data[ATTR_SERVICE_DATA]
                percent = float(data.get(ATTR_BRIGHTNESS_STEP_PCT, 0))
                step = float(data.get(ATTR_BRIGHTNESS_STEP, percent * FULL / 100))
                return round(min(FULL, max(-FULL, step)))
        return 0

    def _left_out(
        self, key: str, entity_id: str, split: Split, wiring: Wiring
    ) -> frozenset[str]:
        """Return the lamps that a group must not serve in an action's first part."""
        keys = [key]
        if entity_id in split.meant:
            entries = map(er.async_get(self._hass).async_get, split.meant - split.first)
            keys = [e.unique_id for e in entries if e and e.domain == Platform.LIGHT]
        ours = [key for key in keys if key in wiring.lamps or key in wiring.groups]
        return frozenset(lamp.key for key in ours for lamp in wiring.lamps_of(key))

    def _were_told_the_same(self, keys: set[str], event: Event) -> bool:
        """Tell whether lamps got a group's action too, as from a voice assistant.

        The commands do not show that, once another integration has rewritten them.
        """
        asked = settings(event.data[ATTR_SERVICE_DATA])
        if not keys or ATTR_EFFECT in asked:
            return False
        registry = er.async_get(self._hass)
        for key in keys:
            entity_id = registry.async_get_entity_id(Platform.LIGHT, DOMAIN, key)
            other = self._named_alone.get(entity_id or "")
            if other is None or other.context is not event.context:
                return False
            if settings(other.data[ATTR_SERVICE_DATA]) != asked:
                return False
        return True

    @callback
    def _note(self, event: Event) -> None:
        if event.data[ATTR_DOMAIN] == Platform.SCENE:
            if (scene := Scene(self._hass, event)).on:
                async_dispatcher_send(self._hass, SIGNAL_SCENE, scene)
                if scene.applies:
                    self._scenes.append(scene)
            return
        data = event.data[ATTR_SERVICE_DATA]
        for earlier in [e for e in self._steps if e.context is event.context]:
            self._steps.remove(earlier)
        if ATTR_BRIGHTNESS_STEP in data or ATTR_BRIGHTNESS_STEP_PCT in data:
            self._steps.append(event)
        entity_id = only_target(self._hass, data)
        self.splits.note(event, one_target=bool(entity_id))
        if entity_id:
            self._named_alone[entity_id] = event
            for scene in self._scenes:
                if scene.context is event.context:
                    scene.note(event)


@callback
def _is_relevant(data: Mapping[str, Any]) -> bool:
    return data[ATTR_DOMAIN] in (Platform.LIGHT, Platform.SCENE, DOMAIN)


@singleton(f"{DOMAIN}_sources")
def async_get_sources(hass: HomeAssistant) -> Sources:
    """Return the one watcher that all buses share."""
    return Sources(hass)
