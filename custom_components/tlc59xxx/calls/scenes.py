"""Which lights a scene names, since it calls only those that do not match already."""

from collections.abc import Iterable, Iterator, Mapping
from math import isfinite
from typing import Any

from homeassistant.components.light import ATTR_TRANSITION, VALID_TRANSITION
from homeassistant.const import (
    ATTR_ENTITY_ID,
    ATTR_SERVICE,
    ATTR_SERVICE_DATA,
    CONF_ENTITIES,
    SERVICE_TURN_ON,
    STATE_ON,
    Platform,
)
from homeassistant.core import Event, HomeAssistant
from homeassistant.helpers import config_validation as cv, entity_registry as er
from homeassistant.helpers.target import (
    TargetSelection,
    async_extract_referenced_entity_ids,
)

from ..const import DOMAIN
from ..lighting.commands import Call, Source, StopFade, TurnOn
from ..lighting.report import Report
from ..lighting.wiring import Wiring

SCENE_SECONDS = 1.0
"""A scene calls within a few turns of the event loop; this allows for slow ones."""


class Scene:
    """An action that applies a scene or takes a snapshot."""

    def __init__(self, hass: HomeAssistant, event: Event) -> None:
        """Look up the lights of ours that it names."""
        service, data = event.data[ATTR_SERVICE], event.data[ATTR_SERVICE_DATA]
        self.context = event.context
        self.applies = service in (SERVICE_TURN_ON, "apply")
        self.on: dict[str, bool] = {}
        """By key, whether each light is on in the scene."""
        self._hass, self._data = hass, data
        self._ends = hass.loop.time() + SCENE_SECONDS
        self._calls: dict[str, Event] = {}
        self._keys: dict[str, str] = {}
        for entry in map(er.async_get(hass).async_get, _named(hass, service, data)):
            if entry and entry.platform == DOMAIN and entry.domain == Platform.LIGHT:
                self._keys[entry.entity_id] = entry.unique_id
                if not entry.disabled:
                    is_on = hass.states.is_state(entry.entity_id, STATE_ON)
                    self.on[entry.unique_id] = is_on

    def note(self, event: Event) -> None:
        """Take a light's action in the scene's context, which may be its own."""
        if self._hass.loop.time() > self._ends:
            return
        # The next step of a script has the same context, but lists its targets.
        named = event.data[ATTR_SERVICE_DATA].get(ATTR_ENTITY_ID)
        key = self._keys.get(named) if isinstance(named, str) else None
        if key in self.on and key not in self._calls:
            self._calls[key] = event
            self.on[key] = event.data[ATTR_SERVICE] == SERVICE_TURN_ON

    def has_called(self, key: str, event: Event) -> bool:
        """Tell whether an event is the scene's call to a light."""
        return self._calls.get(key) is event

    def with_source(self, call: Call, wiring: Wiring) -> Call:
        """Return the scene's call to a group, less the lamps that it sets otherwise.

        Lamps and smaller groups come first, and what is off is not turned on.
        """
        members, on = set(wiring.lamps_of(call.key)), isinstance(call.command, TurnOn)
        named = {lamp for lamp in members if lamp.key in self.on}
        lit = {lamp for lamp in named if self.on[lamp.key]}
        # An off still has to reach the members that are unavailable.
        left_out = set(named if on else lit)
        for other in (group for key, group in wiring.groups.items() if key in self.on):
            lamps = set(other.members)
            if not self.on[other.key]:
                comes_first = on and not members <= lamps
            else:
                comes_first = lamps < members and not (on and other.dimmer)
            if comes_first:
                left_out |= lamps
        return call._replace(
            source=Source.SCENE_WITH_MEMBERS if lit else Source.SCENE,
            left_out=frozenset(lamp.key for lamp in left_out),
        )

    def skipped(self, fading: Mapping[str, Report], wiring: Wiring) -> Iterator[Call]:
        """Yield the calls that keep fading lights where the scene found them right."""
        for key, report in fading.items():
            if key in self._calls or not self.on[key]:
                continue
            command = TurnOn(report.brightness, report.color, None, self._seconds())
            if (group := wiring.groups.get(key)) is None:
                yield Call(key, command, self.context)
            else:
                # A plain group's brightness is only the mean of its members'.
                call = Call(key, command if group.dimmer else StopFade(), self.context)
                yield self.with_source(call, wiring)

    def _seconds(self) -> float | None:
        if ATTR_TRANSITION not in self._data:
            return None
        seconds: float = VALID_TRANSITION(self._data[ATTR_TRANSITION])
        return seconds if isfinite(seconds) else None


def _named(hass: HomeAssistant, service: str, data: Mapping[str, Any]) -> Iterable[str]:
    if service == "apply":
        return map(cv.entity_id, data[CONF_ENTITIES])
    if service == "create":
        return cv.entity_ids(data.get("snapshot_entities") or [])
    if service != SERVICE_TURN_ON:
        return ()
    targets = async_extract_referenced_entity_ids(hass, TargetSelection(dict(data)))
    scenes = map(hass.states.get, targets.referenced | targets.indirectly_referenced)
    return [
        entity_id
        for scene in scenes
        if scene and scene.domain == Platform.SCENE
        for entity_id in scene.attributes.get(ATTR_ENTITY_ID, ())
    ]
