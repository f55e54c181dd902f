"""Passes a group's call on to its members, as Home Assistant's own groups do.

Other integrations, Adaptive Lighting among them, expect a service call that names each
member, and some rewrite it. The command that then reaches a member is not queued as a
call of its own. `collect` keeps it, and it goes into the group's action.
"""

import asyncio
from collections import defaultdict
from contextvars import ContextVar
from typing import Any, NamedTuple

from homeassistant.components.light import (
    ATTR_BRIGHTNESS,
    ATTR_COLOR_TEMP_KELVIN,
    ATTR_TRANSITION,
    DATA_PROFILES,
    DOMAIN as LIGHT_DOMAIN,
)
from homeassistant.const import ATTR_ENTITY_ID, SERVICE_TURN_OFF, SERVICE_TURN_ON
from homeassistant.core import Context, HomeAssistant
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers import entity_registry as er

from ..const import DOMAIN, LOGGER
from ..lighting.color import Space
from ..lighting.control.actions import Conditions
from ..lighting.control.commands import Command, TurnOff, TurnOn
from ..lighting.control.plan import Plan
from ..lighting.state import States

_TIMEOUT = 2.0


class _Passing(NamedTuple):
    """By member, the kind of command that is on its way, and the turn_on that came."""

    expected: dict[str, type[Command]]
    arrived: dict[str, TurnOn]


# Set while a group passes its call on. Only that task and the tasks that it starts see
# the value, so nobody else's call is taken for the group's.
_PASSING: ContextVar[_Passing | None] = ContextVar(f"{DOMAIN}_passing", default=None)


def collect(key: str, command: Command) -> bool:
    """Tell whether a command is one that a group passed on, and if so keep it.

    The caller must then not queue the command.
    """
    passing = _PASSING.get()
    if passing is None or passing.expected.get(key) is not type(command):
        return False
    del passing.expected[key]
    if isinstance(command, TurnOn):
        passing.arrived[key] = command
    return True


async def async_pass_on(
    hass: HomeAssistant,
    conditions: Conditions,
    states: States,
    plan: Plan,
    context: Context,
) -> dict[tuple[str, Command], TurnOn]:
    """Make service calls to the members that get their commands from a group.

    Return the turn_on that reached each member, in the form of `Action.rewritten`.
    """
    registry, passing = er.async_get(hass), _Passing({}, {})
    members: dict[Command, list[str]] = defaultdict(list)
    sent: dict[str, tuple[str, Command]] = {}
    for lamp, (command, call, _) in plan.served.items():
        key = lamp.key
        if key in conditions.absent or key in conditions.disabled:
            continue
        entity_id = registry.async_get_entity_id(LIGHT_DOMAIN, DOMAIN, key)
        if entity_id and _is_passed_on(call.command, states[key].on):
            members[command].append(entity_id)
            passing.expected[key] = type(command)
            sent[key] = entity_id, command
    token = _PASSING.set(passing)
    try:
        for command, entity_ids in members.items():
            await _async_call(hass, command, entity_ids, context)
    finally:
        passing.expected.clear()
        _PASSING.reset(token)
    return {
        (key, command): arrived
        for key, (entity_id, command) in sent.items()
        if (arrived := passing.arrived.get(key))
        and isinstance(command, TurnOn)
        # A dimmer brings its members back as they were, whatever their profiles say.
        and not (command.as_it_was and _is_default_profile(hass, entity_id, arrived))
    }


async def _async_call(
    hass: HomeAssistant, command: Command, entity_ids: list[str], context: Context
) -> None:
    assert isinstance(command, TurnOn | TurnOff)
    data: dict[str, Any] = {ATTR_TRANSITION: command.transition}
    if isinstance(command, TurnOn):
        data[ATTR_BRIGHTNESS] = command.brightness
        if (color := command.color) and color.space is Space.KELVIN:
            data[ATTR_COLOR_TEMP_KELVIN] = color.values[0]
        elif color:
            data[f"{color.space}_color"] = color.values
    data = {name: value for name, value in data.items() if value is not None}
    LOGGER.debug("[%s] Passing on to %s: %s", context.id, ", ".join(entity_ids), data)
    # Whatever goes wrong here, the members still get the group's own command.
    try:
        async with asyncio.timeout(_TIMEOUT):
            await hass.services.async_call(
                LIGHT_DOMAIN,
                SERVICE_TURN_ON if isinstance(command, TurnOn) else SERVICE_TURN_OFF,
                {ATTR_ENTITY_ID: entity_ids, **data},
                blocking=True,
                context=context,
            )
    except HomeAssistantError, TimeoutError:
        pass
    except Exception:  # noqa: BLE001 - another integration may raise anything
        LOGGER.exception("Passing a group's call on to %s failed", entity_ids)


def _is_passed_on(command: Command, member_is_on: bool) -> bool:
    """Tell whether another integration has to see a group's command on a member."""
    if isinstance(command, TurnOn):
        # A scene's snapshot always names an effect, and Adaptive Lighting must not
        # adapt a snapshot. That integration adapts a dark member that gets a call, and
        # a lit member that gets none. So if an effect is named, call only the lit
        # members whose brightness or colour is set.
        sets_lit_member = member_is_on and bool(command.brightness or command.color)
        return command.effect is None or sets_lit_member
    # After an off, a member can still report on only in a long fade-out. So an off
    # without a transition does not have to be passed on.
    return isinstance(command, TurnOff) and bool(command.transition)


def _is_default_profile(hass: HomeAssistant, entity_id: str, arrived: TurnOn) -> bool:
    """Tell whether a turn_on has the light's default from `light_profiles.csv`."""
    default: dict[str, Any] = {}
    hass.data[DATA_PROFILES].apply_default(entity_id, False, default)
    return bool(default) and arrived.brightness in (None, default.get(ATTR_BRIGHTNESS))
