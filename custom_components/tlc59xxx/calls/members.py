"""Passes a group's call on to its members as Home Assistant's own groups do.

Other integrations, Adaptive Lighting among them, expect an action that names each
member, and some rewrite it. What then reaches the members is not carried out, but
kept for the group's frame.
"""

import asyncio
from collections import defaultdict
from contextlib import suppress
from contextvars import ContextVar
from typing import Any, NamedTuple

from homeassistant.components.light import (
    ATTR_BRIGHTNESS,
    ATTR_COLOR_TEMP_KELVIN,
    ATTR_TRANSITION,
    DOMAIN as LIGHT_DOMAIN,
)
from homeassistant.const import ATTR_ENTITY_ID, SERVICE_TURN_OFF, SERVICE_TURN_ON
from homeassistant.core import Context, HomeAssistant
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers import entity_registry as er

from ..const import DOMAIN
from ..lighting.apply import Conditions, PassedOn, Result
from ..lighting.color import Space
from ..lighting.commands import Command, TurnOff, TurnOn
from ..lighting.state import States

_TIMEOUT = 2.0


class _Passing(NamedTuple):
    expected: dict[str, type[Command]]
    arrived: dict[str, TurnOn]


# Tasks inherit it, so a rewritten action has it too, and no other caller's does.
_PASSING: ContextVar[_Passing | None] = ContextVar(f"{DOMAIN}_passing", default=None)


def collect(key: str, command: Command) -> bool:
    """Keep a command that a group has passed on; tell whether it was one."""
    passing = _PASSING.get()
    if passing is None or passing.expected.get(key) is not type(command):
        return False
    del passing.expected[key]
    if isinstance(command, TurnOn):
        passing.arrived[key] = command
    return True


async def async_pass_on(
    hass: HomeAssistant, conditions: Conditions, states: States, trial: Result
) -> PassedOn:
    """Call the members that a trial served; return the turn_on that each got."""
    registry, passing = er.async_get(hass), _Passing({}, {})
    actions: dict[tuple[Any, TurnOn | TurnOff], list[str]] = defaultdict(list)
    for key, command in trial.served.items():
        call = trial.calls.get(key)
        entity_id = registry.async_get_entity_id(LIGHT_DOMAIN, DOMAIN, key)
        out_of_reach = key in conditions.absent or key in conditions.disabled
        if not call or not entity_id or out_of_reach:
            continue
        if _is_passed_on(call.command, states[key].on):
            actions[id(call), command].append(entity_id)
            passing.expected[key] = type(command)
    contexts = {id(call): call.context for call in trial.calls.values()}
    token = _PASSING.set(passing)
    try:
        for (call_id, command), entity_ids in actions.items():
            await _async_call(hass, command, entity_ids, contexts[call_id])
    finally:
        passing.expected.clear()
        _PASSING.reset(token)
    return {(key, trial.served[key]): got for key, got in passing.arrived.items()}


async def _async_call(
    hass: HomeAssistant,
    command: TurnOn | TurnOff,
    entity_ids: list[str],
    context: Context,
) -> None:
    data: dict[str, Any] = {ATTR_TRANSITION: command.transition}
    if isinstance(command, TurnOn):
        data[ATTR_BRIGHTNESS] = command.brightness
        if (color := command.color) and color.space is Space.KELVIN:
            data[ATTR_COLOR_TEMP_KELVIN] = color.values[0]
        elif color:
            data[f"{color.space}_color"] = color.values
    data = {name: value for name, value in data.items() if value is not None}
    # Whatever goes wrong here, the members still get the group's own command.
    with suppress(HomeAssistantError, TimeoutError):
        async with asyncio.timeout(_TIMEOUT):
            await hass.services.async_call(
                LIGHT_DOMAIN,
                SERVICE_TURN_ON if isinstance(command, TurnOn) else SERVICE_TURN_OFF,
                {ATTR_ENTITY_ID: entity_ids, **data},
                blocking=True,
                context=context,
            )


def _is_passed_on(command: Command, member_is_on: bool) -> bool:
    """Tell whether a group's command is worth passing on, and means the same there."""
    if isinstance(command, TurnOn):
        if command.color and command.color.is_black:
            return False
        # A snapshot names an effect. Adaptive Lighting leaves it alone in a member
        # that comes on unasked, and in a lit one only if it sees the call.
        sets_lit_member = member_is_on and bool(command.brightness or command.color)
        return command.effect is None or sets_lit_member
    # Only in a long fade-out can a member still say on.
    return isinstance(command, TurnOff) and bool(command.transition)
