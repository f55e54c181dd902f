"""Routes the commands of dimmers, which are masters and `keep_mix` groups."""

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

    Return the first kind, each with the members that it sets, and then the second kind.

    One action must not dim a lamp twice, as when an area holds both a dimmer and its
    members. So if a member gets the same command through another call, its dimmer keeps
    its own level, and sets its members as a plain group does.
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
            # If a brightness step takes the dimmer to 0, its members go off.
            if turns_off(call.command):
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
            switch = switch._replace(brightness=None)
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
    """Plan the dimmer's own command when a turn_off leaves all of its members off.

    That is a `FadeOut` if the dimmer does the fading for its members.
    """
    if not (isinstance(command, TurnOff) and group.dimmer):
        return
    plan = planner.plan
    routes = [plan.lamps.get(lamp) for lamp in planner.lit(group)]
    if planner.will_be_on(group) or not all(routes):
        return
    # A `keep_mix` group fades out as a whole only if all of its lit members got their
    # off from this group, and none from another call.
    own = (route and route.call.key == group.key for route in routes)
    alone = group.is_master or all(own)
    if command.transition and routes and alone and fades_for_members(group):
        plan.dimmers.append((group, FadeOut(command.transition)))
    else:
        plan.dimmers.append((group, command))


def _can_set_level(planner: Planner, call: Call) -> bool:
    """Tell whether a call to a group is one that may set the level of its dimmer."""
    group, command = planner.wiring.groups[call.key], call.command
    if not group.dimmer or is_off(planner, call) or isinstance(command, Bar):
        return False
    return not (group.is_master and isinstance(command, StartSequence))


def _asked_the_same(planner: Planner, call: Call, others: Iterable[Call]) -> set[Lamp]:
    """Return the lamps reached by other calls that ask for the same as this call.

    In a scene, the set is empty, since a scene gives each light a state of its own.
    """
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
    """Return the brightness from which a dimmer fades in.

    Return None if the dimmer does not fade in, because its members fade by themselves
    or are on already.
    """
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
    """Turn a dimmer's members on, each at its last brightness and colour.

    If no member would be on, turn on the members that were on last, or else all of
    them. Otherwise turn on only the members that were absent when the dimmer came on.
    """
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
