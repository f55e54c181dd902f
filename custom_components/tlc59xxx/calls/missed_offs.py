"""Keeps an off for lights that are unavailable, which Home Assistant passes over.

A relay may disturb the wire in the very automation that turns the lights off. Without
this, the off would be dropped with no error, and the lamps would come back on.
"""

from homeassistant.auth.permissions.const import POLICY_CONTROL
from homeassistant.const import STATE_UNAVAILABLE
from homeassistant.core import Context, HomeAssistant, callback
from homeassistant.helpers import entity_registry as er

from ..lighting.control.commands import TurnOff
from .pending import PendingAction, PendingCall
from .scenes import our_light
from .service_data import EventData, targets


@callback
def missed_offs(
    hass: HomeAssistant, event: EventData, context: Context
) -> PendingAction:
    """Return an off for each unavailable light of ours that a service call targets."""
    registry, action = er.async_get(hass), PendingAction(context)
    for entity_id in sorted(targets(hass, event)):
        entry = our_light(registry, entity_id)
        if entry and hass.states.is_state(entity_id, STATE_UNAVAILABLE):
            bus = entry.config_entry_id or ""
            action.calls.append(
                PendingCall(entry.unique_id, TurnOff(0), bus, entity_id)
            )
    return action


async def async_drop_forbidden(hass: HomeAssistant, action: PendingAction) -> None:
    """Drop the calls to lights that the action's user may not control.

    Home Assistant announces a service call before it checks the user's rights.
    """
    if user_id := action.context.user_id:
        user = await hass.auth.async_get_user(user_id)
        action.calls = [
            call
            for call in action.calls
            if user and user.permissions.check_entity(call.entity_id, POLICY_CONTROL)
        ]
