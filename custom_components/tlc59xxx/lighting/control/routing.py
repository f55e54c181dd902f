"""Decides which command of an action reaches which lamp.

The calls to plain groups are routed first, from the largest group to the smallest. Then
come the calls to single lamps, and then the calls to dimmers. A later command for a
lamp overrides an earlier one. Alerts and stop commands are applied after all others.
"""

from collections.abc import Iterator
from dataclasses import replace

from ..effects.running import EFFECT_OFF
from ..state import States
from ..wiring import Lamp
from .actions import Action, Call, Conditions, turns_off
from .commands import (
    SetLevel,
    SetSpeed,
    StartAlert,
    StopDimming,
    StopEffect,
    StopFade,
    TurnOff,
    TurnOn,
)
from .dimmers import fade_out_of
from .plan import Plan, Planner, Route, merged
from .routing_dimmers import find_dimmers, route_dimmer, route_dimmer_off
from .routing_effects import end_group_effects, end_member_effects, start_group_effect
from .routing_members import route_groups

_LAST = (StartAlert, StopEffect, StopDimming, StopFade)
_NOT_MERGED = frozenset({*_LAST, SetLevel, SetSpeed})


def route(conditions: Conditions, states: States, action: Action, now: float) -> Plan:
    """Return the plan of an action: the command for each lamp, dimmer and group."""
    planner = Planner(conditions, states, action, now)
    lamps, groups = conditions.wiring.lamps, conditions.wiring.groups
    _merge_calls(planner)
    to_groups = [call for key, call in planner.calls.items() if key in groups]
    to_members, to_dimmers = find_dimmers(planner, to_groups)
    route_groups(planner, to_members)
    for key, call in planner.calls.items():
        if key in lamps:
            planner.add(lamps[key], Route(call.command, call))
            planner.plan.served.pop(lamps[key], None)
    for call in to_dimmers:
        route_dimmer(planner, groups[call.key], call)
        end_member_effects(planner, groups[call.key], call)
    _finish_lamps(planner)
    for call in to_groups:
        route_dimmer_off(planner, groups[call.key], call.command)
        start_group_effect(planner, groups[call.key], call.command)
    end_group_effects(planner)
    return planner.plan


def _merge_calls(planner: Planner) -> None:
    """Merge the calls to each light into one, in `planner.calls`.

    Alerts, stop commands, speeds and masters' levels are not merged. They go straight
    into the plan.
    """
    calls, others = planner.calls, []
    for call in planner.action.calls:
        if type(command := call.command) in _NOT_MERGED:
            others.append(call)
            continue
        if call.step:
            command = planner.stepped(call.key, command, call.step)
        if call.key in calls:
            command = merged(calls[call.key].command, command)
        same = command is call.command
        calls[call.key] = call if same else replace(call, command=command)
    for call in others:
        _route_unmerged(planner, call)


def _route_unmerged(planner: Planner, call: Call) -> None:
    """Plan an alert, a stop, a new speed or a master's level."""
    plan, key, command = planner.plan, call.key, call.command
    if isinstance(command, _LAST):
        plan.last += [(lamp, call) for lamp in _reached_last(planner, call)]
    if not planner.present(planner.wiring.lamps_of(key)):
        return
    if isinstance(command, SetSpeed | StopEffect) and command.speed:
        plan.speeds[key] = command.speed
    elif isinstance(command, SetLevel):
        own = planner.calls[key].command if key in planner.calls else None
        if not (isinstance(own, TurnOn) and own.brightness):
            master = planner.wiring.groups[key]
            plan.dimmers.append((master, TurnOn(command.brightness)))


def _reached_last(planner: Planner, call: Call) -> Iterator[Lamp]:
    """Yield the lamps and dimmers that an alert or a stop reaches."""
    groups, left_out = planner.wiring.groups, planner.action.left_out
    lamps = planner.present(planner.wiring.lamps_of(call.key))
    if isinstance(call.command, StopEffect):
        # An absent lamp must not come back with an alert that was ended.
        others = (m for m in planner.wiring.lamps_of(call.key) if m not in lamps)
        lamps = [*lamps, *(m for m in others if planner.states[m.key].alert)]
    elif isinstance(call.command, StopFade) and planner.states[call.key].level_line:
        # Nor must one come back in a fade of levels that its caller has let go of.
        lamps = [*planner.wiring.lamps_of(call.key)]
    yield from (lamp for lamp in lamps if lamp.key not in left_out)
    if not lamps or isinstance(call.command, StartAlert | StopEffect):
        return
    if (group := groups.get(call.key)) and group.dimmer:
        yield group.dimmer
    if isinstance(call.command, StopFade) and not lamps[0].optics.dims:
        # Lamps that cannot dim fade only through their master. Stopping the fade of one
        # therefore stops it for all of the master's members.
        for master in (groups[key] for key, _ in lamps[0].groups):
            if master.is_master and master.dimmer:
                yield master.dimmer
                if fade_out_of(planner.states[master.key], planner.now):
                    yield from master.members


def _finish_lamps(planner: Planner) -> None:
    """Drop the commands of absent and left-out lamps, and adjust the others.

    An absent lamp keeps only an off. A scene ends a lamp's effect, but does not cut
    short a long fade to the scene's state. If another integration has rewritten the
    command that a group passed on, the rewritten fields are merged in.
    """
    plan, action, routes = planner.plan, planner.action, {}
    for lamp, planned in plan.lamps.items():
        (command, call, delay), state = planned, planner.states[lamp.key]
        if lamp.key in action.left_out:
            continue
        if lamp.key in planner.conditions.absent:
            if turns_off(command):
                routes[lamp] = Route(TurnOff(0), call)
            continue
        final = command
        if planner.scene_leaves(lamp, command):
            plan.served.pop(lamp, None)
            if not isinstance(command, TurnOn):
                # The lamp's long fade-out goes on, and only its alert ends.
                plan.last.append((lamp, replace(call, command=StopEffect())))
                continue
            final = command._replace(brightness=None, color=None)
        elif lamp in plan.served:
            passed_on = lamp.key, plan.served[lamp].command
            final = merged(command, action.rewritten.get(passed_on, command))
        ends_effect = action.is_scene and (state.effect or state.alert)
        if ends_effect and isinstance(final, TurnOn) and final.effect is None:
            final = final._replace(effect=EFFECT_OFF)
        if action.is_scene and isinstance(final, TurnOn) and not final.brightness:
            final = final._replace(as_it_was=True)
        routes[lamp] = planned if final is command else Route(final, call, delay)
    plan.lamps = routes
    plan.served = {lamp: r for lamp, r in plan.served.items() if lamp in routes}
