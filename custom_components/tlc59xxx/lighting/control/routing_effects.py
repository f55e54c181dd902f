"""Decides which effects of groups and of their members an action starts and ends."""

from ..effects.running import EFFECT_OFF
from ..wiring import Group
from .actions import Call
from .commands import Command, StopEffect, TurnOn
from .plan import Planner, Route, merged


def start_group_effect(planner: Planner, group: Group, command: Command) -> None:
    """Give a group the effect that its turn_on names.

    In a scene, a turn_on that names no effect ends the group's effect.
    """
    if isinstance(command, TurnOn) and planner.present(group.members):
        if planner.action.is_scene and command.effect is None:
            command = command._replace(effect=EFFECT_OFF)
        planner.plan.effects[group.key] = command


def end_member_effects(planner: Planner, group: Group, call: Call) -> None:
    """End the effects of a dimmer's members, for a scene or an `effect: off`."""
    if not isinstance(command := call.command, TurnOn):
        return
    if planner.action.is_scene or command.effect == EFFECT_OFF:
        still, routes = TurnOn(effect=EFFECT_OFF), planner.plan.lamps
        for lamp in group.members:
            if old := routes.get(lamp):
                routes[lamp] = old._replace(command=merged(still, old.command))
            elif planner.states[lamp.key].on:
                routes[lamp] = Route(still, call)
            elif planner.states[lamp.key].alert:
                planner.plan.last.insert(0, (lamp, Call(lamp.key, StopEffect())))


def end_group_effects(planner: Planner) -> None:
    """End the group effects that would hide a member's new colour or `effect: off`."""
    effects = planner.plan.effects
    running = {key for key in planner.wiring.groups if planner.states[key].effect}
    running -= {key for key, command in effects.items() if command.effect}
    for lamp, (command, call, _) in planner.plan.lamps.items() if running else ():
        if not isinstance(command, TurnOn):
            continue
        names_effect = isinstance(call.command, TurnOn) and call.command.effect
        keys = running.intersection(key for key, _ in lamp.groups)
        if planner.action.is_scene or command.effect == EFFECT_OFF:
            effects |= dict.fromkeys(keys, TurnOn(effect=EFFECT_OFF))
            running -= keys
        elif command.color and lamp.palette.has_hues and not names_effect:
            effects |= dict.fromkeys(keys, TurnOn(color=command.color))
    for lamp, call in planner.plan.last:
        if isinstance(call.command, StopEffect) and planner.states[lamp.key].on:
            keys = running.intersection(key for key, _ in lamp.groups)
            effects |= dict.fromkeys(keys, TurnOn(effect=EFFECT_OFF))
