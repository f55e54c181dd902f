"""Finds the schedule behind a switch, and what a user may do with it."""

from homeassistant.auth.permissions import AbstractPermissions
from homeassistant.auth.permissions.const import POLICY_CONTROL
from homeassistant.components import websocket_api
from homeassistant.config_entries import ConfigEntryState
from homeassistant.const import Platform
from homeassistant.core import HomeAssistant
from homeassistant.helpers import entity_registry as er

from ..const import DOMAIN
from ..schedule.schedule import Schedule
from .viewer import Refusal

NOT_LOADED = "not_loaded"

# The platform of each of a schedule's controls, by its translation key.
_CONTROLS = {
    "schedule": Platform.SWITCH,
    "program": Platform.SELECT,
    "intensity": Platform.NUMBER,
    "resume": Platform.BUTTON,
}


def find_schedule(
    hass: HomeAssistant, entity_id: str, permissions: AbstractPermissions, policy: str
) -> Schedule:
    """Return a switch's schedule, if the user has this right. Else raise Refusal."""
    if not permissions.check_entity(entity_id, policy):
        raise Refusal(
            websocket_api.ERR_UNAUTHORIZED, f"You may not {policy} {entity_id}."
        )
    entity = er.async_get(hass).entities.get(entity_id)
    if entity is None and hass.states.get(entity_id) is None:
        raise Refusal(websocket_api.ERR_NOT_FOUND, f"There is no {entity_id}.")
    if not entity or (entity.platform, entity.translation_key) != (DOMAIN, "schedule"):
        raise Refusal(
            websocket_api.ERR_NOT_SUPPORTED,
            f"{entity_id} is not the switch of a TLC59xxx schedule.",
        )
    entry = hass.config_entries.async_get_entry(entity.config_entry_id or "")
    schedule: Schedule | None = None
    if entry and entry.state is ConfigEntryState.LOADED:
        schedule = entry.runtime_data.bus.schedules.get(entity.config_subentry_id)
    if schedule is None:
        raise Refusal(NOT_LOADED, f"The bus of {entity_id} is not loaded.")
    return schedule


def allowed_controls(
    hass: HomeAssistant, schedule: Schedule, permissions: AbstractPermissions
) -> dict[str, str]:
    """Return the ids of the schedule's entities that a user may control."""
    registry = er.async_get(hass)
    controls = {}
    for key, platform in _CONTROLS.items():
        unique_id = f"{schedule.key}_{key}"
        entity_id = registry.async_get_entity_id(platform, DOMAIN, unique_id)
        if (
            entity_id
            and not registry.entities[entity_id].disabled
            and permissions.check_entity(entity_id, POLICY_CONTROL)
        ):
            controls[key] = entity_id
    return controls
