"""Makes one action of a scene, with the lights that Home Assistant skips."""

from collections.abc import Mapping
from contextlib import suppress
from math import isfinite
from typing import Any

import probatio

from homeassistant.auth.permissions.const import POLICY_CONTROL
from homeassistant.components import scene
from homeassistant.components.homeassistant import scene as built_in_scenes
from homeassistant.components.light import (
    ATTR_BRIGHTNESS,
    ATTR_COLOR_MODE,
    ATTR_COLOR_TEMP_KELVIN,
    ATTR_EFFECT,
    ATTR_HS_COLOR,
    ATTR_RGB_COLOR,
    ATTR_RGBW_COLOR,
    ATTR_RGBWW_COLOR,
    ATTR_TRANSITION,
    ATTR_XY_COLOR,
    VALID_BRIGHTNESS,
    VALID_TRANSITION,
)

# Loaded now, or the calls of the first scene would miss its batch.
import homeassistant.components.light.reproduce_state
import homeassistant.components.number.reproduce_state  # noqa: F401
from homeassistant.const import (
    ATTR_SERVICE,
    ATTR_SERVICE_DATA,
    CONF_ENTITIES,
    SERVICE_TURN_ON,
    STATE_OFF,
    STATE_ON,
    Platform,
)
from homeassistant.core import Context, Event, HomeAssistant, State
from homeassistant.helpers import config_validation as cv, entity_registry as er
from homeassistant.helpers.dispatcher import async_dispatcher_send
from homeassistant.util.signal_type import SignalType

from ..const import DOMAIN
from ..lighting.actions import Call
from ..lighting.color import Color, Space
from ..lighting.commands import Command, SetLevel, TurnOff, TurnOn
from ..lighting.curve import FULL
from .action_data import targets
from .pending import PendingAction, PendingCall

SIGNAL_SNAPSHOT: SignalType[set[str]] = SignalType(f"{DOMAIN}_snapshot")
"""The states of the lights with these keys are about to be saved in a scene."""

COMPARED = (
    ATTR_BRIGHTNESS,
    ATTR_EFFECT,
    ATTR_COLOR_TEMP_KELVIN,
    ATTR_HS_COLOR,
    ATTR_RGB_COLOR,
    ATTR_RGBW_COLOR,
    ATTR_RGBWW_COLOR,
    ATTR_XY_COLOR,
)
"""The attributes by which Home Assistant finds that a light matches a scene."""


class Scene:
    """A scene that is being applied."""

    def __init__(
        self,
        hass: HomeAssistant,
        context: Context,
        states: Mapping[str, State],
        scene_ids: Mapping[str, str],
        transition: float | None,
    ) -> None:
        """Take, by entity, its state in the scene and any scene entity that has it."""
        self.action = PendingAction(context, is_scene=True)
        self._hass, self._states, self._transition = hass, states, transition
        self._scene_ids = scene_ids
        self._uncalled = {
            entity_id: shown
            for entity_id in states
            if (shown := hass.states.get(entity_id))
        }
        """What each entity showed when the scene began, until the scene calls it."""

    def take(self, request: PendingCall) -> bool:
        """Take a call in the scene's context, unless it differs from the scene."""
        if not isinstance(command := request.call.command, SetLevel):
            shown = self._uncalled.get(request.entity_id)
            if not (shown and self._would_send(shown, command)):
                return False
            del self._uncalled[request.entity_id]
        self.action.requests.append(request)
        return True

    async def async_add_skipped_lights(self) -> None:
        """Add a call for each light of ours that got none, or else leave it alone."""
        registry, user_id = er.async_get(self._hass), self.action.context.user_id
        user = await self._hass.auth.async_get_user(user_id) if user_id else None

        def may_control(entity_id: str | None) -> bool:
            if not (user_id and entity_id):
                return True
            return bool(
                user and user.permissions.check_entity(entity_id, POLICY_CONTROL)
            )

        for entity_id, shown in self._uncalled.items():
            if not (entry := _our_light(registry, entity_id)):
                continue
            wanted, scene_id = self._states[entity_id], self._scene_ids.get(entity_id)
            # An off also counts for a light that is unavailable.
            is_known = wanted.state == STATE_OFF or _matches(wanted, shown)
            if is_known and may_control(scene_id) and may_control(entity_id):
                call = Call(entry.unique_id, self._command(wanted, shown))
                self.action.requests.append(
                    PendingCall(call, entry.config_entry_id or "")
                )
            else:
                self.action.left_out.add(entry.unique_id)

    def _would_send(self, shown: State, command: Command) -> bool:
        wanted = self._states[shown.entity_id]
        if _matches(wanted, shown):
            return command == self._command(wanted, shown)
        brightness = _brightness(wanted)
        if wanted.state == STATE_OFF or brightness == 0:
            return isinstance(command, TurnOff)
        # Either may lack it: a profile adds one, and a lamp that cannot dim gets none.
        return isinstance(command, TurnOn) and (
            brightness == command.brightness or None in (brightness, command.brightness)
        )

    def _command(self, wanted: State, shown: State) -> Command:
        """Return the command for a light that is to be off, or to stay as it was."""
        if wanted.state == STATE_OFF:
            return TurnOff(self._transition)
        attributes, color = shown.attributes, None
        if (mode := attributes.get(ATTR_COLOR_MODE, "")) == Space.KELVIN:
            color = Color(Space.KELVIN, (attributes[ATTR_COLOR_TEMP_KELVIN],))
        elif mode in Space:
            color = Color(Space(mode), tuple(attributes[f"{mode}_color"]))
        brightness, effect = map(attributes.get, (ATTR_BRIGHTNESS, ATTR_EFFECT))
        return TurnOn(brightness, color, effect, self._transition)


def read_scene(hass: HomeAssistant, event: Event) -> Scene | None:
    """Return the scene that an event applies, if any. Announce a snapshot."""
    service, data = event.data[ATTR_SERVICE], event.data[ATTR_SERVICE_DATA]
    states: dict[str, State] = {}
    scene_ids: dict[str, str] = {}
    if service == "create":
        _announce_snapshot(hass, data)
    elif service == "apply":
        states = built_in_scenes.STATES_SCHEMA(dict(data[CONF_ENTITIES]))
    elif service == SERVICE_TURN_ON:
        for scene_id in sorted(targets(hass, event.data)):
            entity = hass.data[scene.DATA_COMPONENT].get_entity(scene_id)
            if isinstance(entity, built_in_scenes.HomeAssistantScene):
                states |= entity.scene_config.states
                scene_ids |= dict.fromkeys(entity.scene_config.states, scene_id)
    if not states:
        return None
    return Scene(hass, event.context, states, scene_ids, _transition(data))


def _announce_snapshot(hass: HomeAssistant, data: Mapping[str, Any]) -> None:
    entity_ids, registry = data.get("snapshot_entities") or [], er.async_get(hass)
    entries = (_our_light(registry, e) for e in cv.entity_ids(entity_ids))
    keys = {entry.unique_id for entry in entries if entry}
    async_dispatcher_send(hass, SIGNAL_SNAPSHOT, keys)


def _our_light(registry: er.EntityRegistry, entity_id: str) -> er.RegistryEntry | None:
    entry = registry.async_get(entity_id)
    is_ours = entry and (entry.platform, entry.domain) == (DOMAIN, Platform.LIGHT)
    return entry if is_ours else None


def _matches(wanted: State, shown: State) -> bool:
    """Tell whether Home Assistant skips a light, because it is as the scene says."""
    if wanted.state != shown.state or wanted.state not in (STATE_ON, STATE_OFF):
        return False
    one, two = wanted.attributes, shown.attributes
    if one.get(ATTR_BRIGHTNESS) != two.get(ATTR_BRIGHTNESS):
        return False  # the common case, and a scene may have hundreds of lights
    return all(one.get(name) == two.get(name) for name in COMPARED)


def _brightness(state: State) -> int | None:
    """Return a scene's brightness as a light gets it. A template may give text."""
    brightness: int | None = state.attributes.get(ATTR_BRIGHTNESS)
    if brightness is None or (isinstance(brightness, int) and 0 <= brightness <= FULL):
        return brightness
    with suppress(probatio.Invalid):
        return int(VALID_BRIGHTNESS(brightness))
    return None


def _transition(data: Mapping[str, Any]) -> float | None:
    if ATTR_TRANSITION not in data:
        return None
    seconds: float = VALID_TRANSITION(data[ATTR_TRANSITION])
    return seconds if isfinite(seconds) else None
