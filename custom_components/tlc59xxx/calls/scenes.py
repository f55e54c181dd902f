"""Makes one action of all of a scene's calls.

Home Assistant does not call a light that already matches the scene. The action gets a
call for such a light too, or the scene's groups and dimmers would change it.
"""

from collections.abc import Mapping, Sequence
from math import isfinite
from typing import Any

from homeassistant.auth.permissions.const import POLICY_CONTROL
from homeassistant.components import scene
from homeassistant.components.homeassistant import scene as built_in_scenes
from homeassistant.components.light import (
    ATTR_BRIGHTNESS,
    ATTR_COLOR_TEMP_KELVIN,
    ATTR_EFFECT,
    ATTR_HS_COLOR,
    ATTR_RGB_COLOR,
    ATTR_RGBW_COLOR,
    ATTR_RGBWW_COLOR,
    ATTR_TRANSITION,
    ATTR_WHITE,
    ATTR_XY_COLOR,
    VALID_TRANSITION,
)

# Import these now. If the first scene had to import them, its calls would come too late
# for its batch.
import homeassistant.components.light.reproduce_state
import homeassistant.components.number.reproduce_state  # noqa: F401
from homeassistant.const import (
    ATTR_ENTITY_ID,
    ATTR_SERVICE,
    ATTR_SERVICE_DATA,
    ATTR_STATE,
    CONF_ENTITIES,
    SERVICE_TURN_ON,
    STATE_OFF,
    STATE_ON,
    STATE_UNAVAILABLE,
    Platform,
)
from homeassistant.core import Context, Event, HomeAssistant, State
from homeassistant.helpers import config_validation as cv, entity_registry as er
from homeassistant.helpers.dispatcher import async_dispatcher_send
from homeassistant.util.signal_type import SignalType

from ..const import DOMAIN
from ..lighting.control.commands import Command, TurnOff, TurnOn
from .member_states import color_of, unnamed_members
from .pending import Caller, PendingAction, PendingCall
from .service_data import EventData, targets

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
# The fields of a scene's service call that are not among its states' attributes.
_NO_ATTRIBUTES = (ATTR_ENTITY_ID, ATTR_TRANSITION, ATTR_WHITE)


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
        """Take, by entity id, the wanted state and the scene entity that it is from."""
        self.action = PendingAction(context, is_scene=True)
        self.caller = Caller()
        self._hass, self._states, self._transition = hass, states, transition
        self._scene_ids = scene_ids
        self._uncalled = {
            entity_id: shown
            for entity_id in states
            if (shown := hass.states.get(entity_id))
        }
        """What each entity showed when the scene began, until the scene calls it."""

    def take(self, call: PendingCall, events: Sequence[EventData]) -> bool:
        """Add a call to the scene's action if the scene made it, and tell if it did.

        `events` are the service calls in the scene's context. Their data decides, since
        a profile or another integration may have changed the command.
        """
        entity_id = call.entity_id
        if entity_id not in self._uncalled:
            return False
        event = next((e for e in reversed(events) if _names(e, entity_id)), None)
        if not (event and self._would_send(self._states[entity_id], event)):
            return False
        del self._uncalled[entity_id]
        self.action.calls.append(call)
        return True

    async def async_add_skipped_lights(self) -> None:
        """Add a call for each of our lights that Home Assistant skipped as matching.

        A light may also have got no call for another reason, such as the user's lack of
        rights. Such a light is marked as left out, so that no group changes it.
        """
        registry, user_id = er.async_get(self._hass), self.action.context.user_id
        user = await self._hass.auth.async_get_user(user_id) if user_id else None

        def may_control(entity_id: str | None) -> bool:
            if not (user_id and entity_id):
                return True
            return bool(
                user and user.permissions.check_entity(entity_id, POLICY_CONTROL)
            )

        for entity_id, shown in self._uncalled.items():
            if not (entry := our_light(registry, entity_id)):
                continue
            wanted, scene_id = self._states[entity_id], self._scene_ids.get(entity_id)
            # An off also counts for a light that is unavailable.
            stays_off = wanted.state == STATE_OFF and shown.state != STATE_ON
            is_skipped = stays_off or _matches(wanted, shown)
            if is_skipped and may_control(scene_id) and may_control(entity_id):
                command = self._command(wanted.state, shown.attributes)
                bus = entry.config_entry_id or ""
                call = PendingCall(entry.unique_id, command, bus)
                self.action.calls.append(call)
                # Do not wait for an unavailable light, whose bus may not be loaded.
                if shown.state == wanted.state:
                    self.caller.add(call)
            else:
                self.action.left_out.add(entry.unique_id)
        self._add_unnamed_members(registry)

    def _add_unnamed_members(self, registry: er.EntityRegistry) -> None:
        """Add a call for each member that the scene has only in `member_states`."""
        for group_id, member_id, values in unnamed_members(self._hass, self._states):
            group, member = (our_light(registry, e) for e in (group_id, member_id))
            if not (group and member) or group.unique_id in self.action.left_out:
                continue
            if values[ATTR_STATE] == STATE_UNAVAILABLE:
                self.action.left_out.add(member.unique_id)
            else:
                command = self._command(values[ATTR_STATE], values)
                bus = member.config_entry_id or ""
                # This call needs no caller, since the scene already waits for the
                # group's call, which is in the same frame.
                self.action.calls.append(PendingCall(member.unique_id, command, bus))

    def _would_send(self, wanted: State, event: EventData) -> bool:
        """Tell whether a service call asks for what the scene has for a light."""
        data = event[ATTR_SERVICE_DATA]
        values = wanted.attributes if wanted.state == STATE_ON else {}
        return (
            event[ATTR_SERVICE] == f"turn_{wanted.state}"
            and data.get(ATTR_TRANSITION) == self._transition
            and all(
                data.get(name) == values.get(name)
                for name in (*data, ATTR_BRIGHTNESS, ATTR_EFFECT)
                if name not in _NO_ATTRIBUTES
            )
        )

    def _command(self, state: str, attributes: Mapping[str, Any]) -> Command:
        """Return the command that gives a light a state with these attributes."""
        if state == STATE_OFF:
            return TurnOff(self._transition)
        brightness, effect = map(attributes.get, (ATTR_BRIGHTNESS, ATTR_EFFECT))
        return TurnOn(brightness, color_of(attributes), effect, self._transition)


def read_scene(hass: HomeAssistant, event: Event) -> Scene | None:
    """Return the scene that a service call applies, or None if it applies none.

    If the service call is `scene.create`, make the lights that are in long fades report
    now, so that the snapshot gets their present states.
    """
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
    entries = (our_light(registry, e) for e in cv.entity_ids(entity_ids))
    keys = {entry.unique_id for entry in entries if entry}
    async_dispatcher_send(hass, SIGNAL_SNAPSHOT, keys)


def our_light(registry: er.EntityRegistry, entity_id: str) -> er.RegistryEntry | None:
    """Return an entity's entry in the registry, if it is one of our lights."""
    entry = registry.async_get(entity_id)
    is_ours = entry and (entry.platform, entry.domain) == (DOMAIN, Platform.LIGHT)
    return entry if is_ours else None


def _matches(wanted: State, shown: State) -> bool:
    """Tell whether Home Assistant skips a light, because it is as the scene says."""
    if wanted.state != shown.state or wanted.state not in (STATE_ON, STATE_OFF):
        return False
    one, two = wanted.attributes, shown.attributes
    return all(one.get(name) == two.get(name) for name in COMPARED)


def _names(event: EventData, entity_id: str) -> bool:
    return entity_id in cv.ensure_list(event[ATTR_SERVICE_DATA].get(ATTR_ENTITY_ID))


def _transition(data: Mapping[str, Any]) -> float | None:
    if ATTR_TRANSITION not in data:
        return None
    seconds: float = VALID_TRANSITION(data[ATTR_TRANSITION])
    return seconds if isfinite(seconds) else None
