"""Works out the states that an action leaves."""

from collections.abc import Set
from typing import NamedTuple

from ..level_fades import stop_level_fade
from ..report import StateView
from ..state import LightState, States
from ..wiring import Group, Lamp, Wiring
from . import lamp_commands, level_commands
from .actions import Action, Call, Conditions
from .bar import take_part
from .commands import (
    Bar,
    FadeLevels,
    StartAlert,
    StartDimming,
    StopDimming,
    StopEffect,
    StopFade,
    TurnOff,
    TurnOn,
)
from .dimmers import command_dimmer, fade_out_of, missed_members, move_fade_to_members
from .plan import Plan, Route
from .routing import route


class Outcome(NamedTuple):
    """The states after an action, and the commands that led to them."""

    states: States
    plan: Plan


def apply(
    conditions: Conditions, states: States, action: Action, now: float
) -> Outcome:
    """Return the states that an action leaves. The given states are not changed."""
    if stops := _stops_before_dimming(conditions, states, action, now):
        states = apply(conditions, states, Action(stops), now).states
    plan = route(conditions, states, action, now)
    if interrupted := _interrupted_fade_outs(conditions.wiring, states, plan, now):
        states = dict(states)
        for group in interrupted:
            move_fade_to_members(group, states, now)
        plan = route(conditions, states, action, now)
    return Outcome(_carry_out(conditions, states, plan, now), plan)


def follow_members(
    group: Group, states: dict[str, LightState], kept: Set[str], now: float
) -> None:
    """Update a group's entry in `states`, after its members have changed.

    With no member on, the group's effect ends, and so does a held button's dimming.
    Otherwise a dimmer notes in `last_on` which members are on, to bring them back
    later. Members in `kept` stay in `last_on` even though they are off.
    """
    state = states[group.key]
    lit = frozenset([lamp.key for lamp in group.members if states[lamp.key].on])
    if not lit:
        if group.dimmer:
            state = lamp_commands.stop_dimming(state, now)
        fading = (states[lamp.key].fade_at(now) for lamp in group.members)
        if fade_out_of(state, now) and not any(fading):
            state = state._replace(fade=None)
        states[group.key] = state._replace(effect=None) if state.effect else state
        return
    if group.dimmer and (last_on := lit | (state.last_on & kept)) != state.last_on:
        states[group.key] = state._replace(last_on=last_on)
    move_fade_to_members(group, states, now)


def _stops_before_dimming(
    conditions: Conditions, states: States, action: Action, now: float
) -> list[Call]:
    """Return a `StopFade` for each dimmer that the action catches in a fade-out.

    This concerns only a brightness step or a held button, which must start from where
    the fade-out stands. A brightness step needs the stop if the dimmer still reports
    on, and a held button needs it if a member is still lit.
    """
    wiring, absent, _, live = conditions

    def needs_stop(call: Call, group: Group) -> bool:
        members = [states[lamp.key] for lamp in group.members]
        if not group.dimmer or any(state.on for state in members):
            return False
        if isinstance(call.command, StartDimming):
            return any(state.brightness_at(now) for state in members)
        view = StateView(wiring, states, absent, live)
        return bool(call.step) and view.report(group.key, now).on

    return [
        Call(call.key, StopFade())
        for call in action.calls
        if (group := wiring.groups.get(call.key)) and needs_stop(call, group)
    ]


def _interrupted_fade_outs(
    wiring: Wiring, states: States, plan: Plan, now: float
) -> list[Group]:
    """Return the `keep_mix` groups whose fade-out a call to a member interrupts."""

    def interrupts(call: Call, group: Group) -> bool:
        if isinstance(command := call.command, TurnOn | TurnOff):
            return call.key != group.key or not command.transition
        return not isinstance(command, StopDimming | StopEffect)

    def calls_to_members(group: Group) -> list[Call]:
        routes = filter(None, map(plan.lamps.get, group.members))
        last = [call for lamp, call in plan.last if lamp in group.members]
        return [route.call for route in routes] + last

    stopped = {
        lamp.key for lamp, call in plan.last if isinstance(call.command, StopFade)
    }
    return [
        group
        for key, group in wiring.groups.items()
        if not (group.is_master or key in stopped)
        and fade_out_of(states[key], now)
        and any(interrupts(call, group) for call in calls_to_members(group))
    ]


def _carry_out(
    conditions: Conditions, before: States, plan: Plan, now: float
) -> States:
    """Return the states after all commands of a plan, and update the groups."""
    if plan.speeds:
        before = {**before} | {
            key: lamp_commands.with_speed(before[key], speed, now)
            for key, speed in plan.speeds.items()
        }
    states, groups = dict(before), conditions.wiring.groups
    for lamp, routed in plan.lamps.items():
        states[lamp.key] = _command_lamp(lamp, before, routed, now)
    for group, dimmer_command in plan.dimmers:
        present = [m for m in group.members if m.key not in conditions.absent]
        command_dimmer(group, present, dimmer_command, before, states, now)
    for key, command in plan.effects.items():
        states[key] = lamp_commands.with_effect(states[key], command, now)
    for key, up in plan.directions.items():
        states[key] = states[key]._replace(dimmed_up=up)
    for lamp, call in plan.last:
        states[lamp.key] = _command_lamp(lamp, states, Route(call.command, call), now)

    reached = [*plan.lamps, *(lamp for lamp, _ in plan.last)]
    affected = {key for lamp in reached for key, _ in lamp.groups}
    affected.update(plan.effects, (group.key for group, _ in plan.dimmers))
    commanded = {lamp.key for lamp in plan.lamps}
    for key, group in groups.items():
        if key in affected:
            kept = {*conditions.absent, *missed_members(group, before)} - commanded
            follow_members(group, states, kept, now)
    return states


def _command_lamp(lamp: Lamp, states: States, routed: Route, now: float) -> LightState:
    """Return a lamp's state after the command that has reached it."""
    state, (command, _, delay) = states[lamp.key], routed
    match command:
        case FadeLevels():
            return level_commands.fade_levels(lamp, state, command, now)
        case StartAlert() if command.fades:
            return level_commands.show_levels(lamp, state, command.fades, now)
        case TurnOn(None, None) if state.level_line and delay is None:
            return lamp_commands.with_effect(state, command, now)
        case TurnOn() | TurnOff() | StartDimming() | StopFade() if state.level_line:
            # These commands work on brightness and colour, so first stop the fade of
            # levels where it stands.
            states = {**states, lamp.key: stop_level_fade(state, now)}
    return _command_by_brightness(lamp, states, routed, now)


def _command_by_brightness(
    lamp: Lamp, states: States, routed: Route, now: float
) -> LightState:
    """Return a lamp's state after a command that works on brightness and colour."""
    state, (command, call, delay) = states[lamp.key], routed
    match command:
        case TurnOn() if delay is None:
            return lamp_commands.turn_on(lamp, states, command, now)
        case TurnOn() | TurnOff() if isinstance(bar := call.command, Bar):
            return take_part(bar, lamp, states, (command, delay or 0.0), now)
        case TurnOn() | TurnOff() if delay is not None:
            return lamp_commands.switch_in_turn(lamp, states, command, now, delay)
        case TurnOff():
            return lamp_commands.turn_off(lamp, states, command, now)
        case StartAlert():
            return lamp_commands.start_alert(lamp, states, command, call.key, now)
        case StopEffect():
            return lamp_commands.without_effect(state)
        case StartDimming(wish, duration):
            up = lamp_commands.dims_up(wish, state.brightness_at(now), state.dimmed_up)
            state = lamp_commands.start_dimming(lamp, states, up, duration, now)
            return state._replace(dimmed_up=up)
        case StopDimming():
            return lamp_commands.stop_dimming(state, now)
        case StopFade():
            return lamp_commands.stop_fade(lamp, state, now)
    raise ValueError(f"{command} is for groups")
