"""Routes the commands of dimmers: masters, and groups that keep their mix."""

from collections.abc import Iterable
from dataclasses import replace

from ..wiring import Group, Lamp
from .actions import Call, turns_off
from .commands import Bar, Command, StartDimming, StartSequence, TurnOff, TurnOn
from .dimmers import FadeIn, FadeOut, fades_for_members, missed_members
from .plan import Planner, Route
from .routing_members import is_off, serve


def find_dimmers(
    planner: Planner, calls: list[Call]
) -> tuple[list[tuple[Call, list[Lamp]]], list[Call]]:
    """Sort the calls to groups into those that set members and those that dim.

    One request never dims a lamp twice. So if a member gets the same command in
    another way, its dimmer keeps its level and sets members as a plain group does.
    """
    wiring = planner.wiring

    def precedence(call: Call) -> tuple[bool, int]:
        group = wiring.groups[call.key]
        return group.is_master, -len(group.members)

    dimming = sorted(
        [call for call in calls if _can_set_level(planner, call)], key=precedence
    )
    others = [call for call in planner.calls.values() if call not in dimming]
    to_members = [
        (call, list(wiring.lamps_of(call.key))) for call in calls if call in others
    ]
    to_dimmers: list[Call] = []
    for call in dimming:
        members = wiring.lamps_of(call.key)
        under_level = _asked_the_same(planner, call, to_dimmers)
        asked = under_level | _asked_the_same(planner, call, others)
        if asked.isdisjoint(members):
            to_dimmers.append(call)
            if turns_off(call.command):  # its level was stepped down to nothing
                to_members.append((replace(call, step=None), list(members)))
        else:
            others.append(call)
            to_members.append((call, [m for m in members if m not in under_level]))
    return to_members, to_dimmers


def route_dimmer(planner: Planner, group: Group, call: Call) -> None:
    """Set a dimmer's level, and turn members on if none would be."""
    if not planner.present(group.members):
        return
    match call.command:
        case TurnOn() as command:
            _set_level(planner, group, command)
            seconds = command.transition
            origin = _fade_in_origin(planner, group) if seconds else None
            _bring_back(planner, group, call, seconds if origin is None else 0)
            if seconds and origin is not None and planner.will_be_on(group):
                planner.plan.dimmers.append((group, FadeIn(origin, seconds)))
        case StartSequence(TurnOn() as switch) as sequence:
            _set_level(planner, group, switch)
            switch = switch._replace(brightness=None, as_it_was=True)
            sequence = sequence._replace(switch=switch)
            lamps = set(group.members) - planner.plan.lamps.keys()
            serve(planner, group, replace(call, command=sequence), lamps)
        case StartDimming() as command:
            up = planner.direction(group, command)
            if up and not planner.will_be_on(group):
                if not planner.lit(group):
                    _set_level(planner, group, TurnOn(1, transition=0))
                _bring_back(planner, group, call, 0)
            if planner.will_be_on(group):
                planner.plan.dimmers.append((group, command._replace(up=up)))


def route_dimmer_off(planner: Planner, group: Group, command: Command) -> None:
    """Plan a dimmer's own part in an off, which may be to fade its members out."""
    if not (isinstance(command, TurnOff) and group.dimmer):
        return
    plan = planner.plan
    routes = [plan.lamps.get(lamp) for lamp in planner.lit(group)]
    if planner.will_be_on(group) or not all(routes):
        return
    # A mix fades as a whole only if no other call fades one of its members.
    own = (route and route.call.key == group.key for route in routes)
    alone = group.is_master or all(own)
    if command.transition and routes and alone and fades_for_members(group):
        plan.dimmers.append((group, FadeOut(command.transition)))
    else:
        plan.dimmers.append((group, command))


def _can_set_level(planner: Planner, call: Call) -> bool:
    group, command = planner.wiring.groups[call.key], call.command
    if not group.dimmer or is_off(planner, call) or isinstance(command, Bar):
        return False
    return not (group.is_master and isinstance(command, StartSequence))


def _asked_the_same(planner: Planner, call: Call, others: Iterable[Call]) -> set[Lamp]:
    """Return the lamps of the other calls that ask the same. In a scene, none."""
    if planner.action.is_scene:
        return set()
    alike = (other for other in others if _is_same(call, other))
    return {lamp for other in alike for lamp in planner.wiring.lamps_of(other.key)}


def _set_level(planner: Planner, group: Group, command: TurnOn) -> None:
    assert group.dimmer
    command = TurnOn(command.brightness, transition=command.transition)
    if command.brightness and not planner.scene_leaves(group.dimmer, command):
        planner.plan.dimmers.append((group, command))


def _fade_in_origin(planner: Planner, group: Group) -> float | None:
    """Return the level from which a dimmer fades in, or None if its members do."""
    state, present = planner.states[group.key], planner.present(group.members)
    if not fades_for_members(group) or any(planner.states[m.key].on for m in present):
        return None
    if not group.is_master and planner.will_be_on(group):
        return None
    if not planner.lit(group):
        return 0
    return state.brightness_at(planner.now) if state.fade else None


def _bring_back(
    planner: Planner, group: Group, call: Call, transition: float | None
) -> None:
    """Turn on the members that were on last, or else all, unless some are on."""
    free = [m for m in planner.present(group.members) if m not in planner.plan.lamps]
    if not planner.will_be_on(group):
        last_on = planner.states[group.key].last_on
        lamps = [lamp for lamp in free if lamp.key in last_on] or free
    else:
        missed = (
            () if planner.action.is_scene else missed_members(group, planner.states)
        )
        lamps = [lamp for lamp in free if lamp.key in missed]
    for lamp in lamps:
        new = Route(TurnOn(transition=transition, as_it_was=True), call)
        planner.plan.served[lamp] = planner.add(lamp, new)


def _is_same(call: Call, other: Call) -> bool:
    """Tell whether two calls ask for the same, by their data or by their commands."""
    if call.data is not None and call.data == other.data:
        return True
    return type(call.command) is type(other.command) and call.command == other.command
