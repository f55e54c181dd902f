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
        states: Mapping[str, tuple[State, str | None]],
        transition: float | None,
    ) -> None:
        """Take each entity's state in the scene, and the scene's own entity id."""
        self.action = PendingAction(context, is_scene=True)
        self._hass, self._states, self._transition = hass, states, transition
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
            wanted, scene_id = self._states[entity_id]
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
        wanted, _ = self._states[shown.entity_id]
        if _matches(wanted, shown):
            return command == self._command(wanted, shown)
        brightness = None
        with suppress(probatio.Invalid):
            brightness = VALID_BRIGHTNESS(wanted.attributes.get(ATTR_BRIGHTNESS))
        if wanted.state == STATE_OFF or brightness == 0:
            return isinstance(command, TurnOff)
        # Either may lack it: a profile adds one, and a lamp that cannot dim gets none.
        return isinstance(command, TurnOn) and (
            None in (brightness, command.brightness) or brightness == command.brightness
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
    states: dict[str, tuple[State, str | None]] = {}
    if service == "create":
        _announce_snapshot(hass, data)
    elif service == "apply":
        applied = built_in_scenes.STATES_SCHEMA(dict(data[CONF_ENTITIES]))
        states = {state.entity_id: (state, None) for state in applied.values()}
    elif service == SERVICE_TURN_ON:
        for scene_id in sorted(targets(hass, event.data)):
            entity = hass.data[scene.DATA_COMPONENT].get_entity(scene_id)
            if isinstance(entity, built_in_scenes.HomeAssistantScene):
                saved = entity.scene_config.states.values()
                states |= {state.entity_id: (state, scene_id) for state in saved}
    return Scene(hass, event.context, states, _transition(data)) if states else None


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
    return all(one.get(name) == two.get(name) for name in COMPARED)


def _transition(data: Mapping[str, Any]) -> float | None:
    if ATTR_TRANSITION not in data:
        return None
    seconds: float = VALID_TRANSITION(data[ATTR_TRANSITION])
    return seconds if isfinite(seconds) else None
