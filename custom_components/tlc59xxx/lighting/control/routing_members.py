"""Routes the commands of plain groups to their members."""

from typing import Literal

from ..effects.running import EFFECT_OFF
from ..wiring import Group, Lamp
from .actions import Call, turns_off
from .bar import bar_parts
from .commands import Bar, Command, StartDimming, StartSequence, TurnOn
from .plan import Planner, Route


def route_groups(planner: Planner, calls: list[tuple[Call, list[Lamp]]]) -> None:
    """Give each group's command to its members: offs first, and large groups first.

    One group's off wins over another group's command, unless that other group lies
    wholly inside the first.
    """
    groups, turned_off = planner.wiring.groups, list[set[Lamp]]()

    def precedence(pair: tuple[Call, list[Lamp]]) -> tuple[bool, int]:
        return not is_off(planner, pair[0]), -len(groups[pair[0].key].members)

    for call, lamps in sorted(calls, key=precedence):
        group = groups[call.key]
        members, spared = set(group.members), set[Lamp]()
        if is_off(planner, call):
            turned_off.append(members)
        else:
            spared = _disabled_to_spare(planner, group)
            spared.update(*(off for off in turned_off if not members <= off))
        serve(planner, group, call, set(lamps) - spared)


def serve(planner: Planner, group: Group, call: Call, lamps: set[Lamp]) -> None:
    """Give a group's command to those of its members that are in `lamps`."""
    command, count = call.command, len(group.members)
    if isinstance(command, Bar):
        parts = bar_parts(command, group, planner.states, planner.now)
        for lamp, (switch, delay) in zip(group.members, parts, strict=True):
            if lamp in lamps:
                planner.add(lamp, Route(switch, call, delay))
        return
    as_it_was: Literal[True] | None = True if group.dimmer else None
    if isinstance(command, StartSequence) and isinstance(command.switch, TurnOn):
        command = command._replace(switch=command.switch._replace(as_it_was=as_it_was))
    elif isinstance(command, StartDimming):
        command = command._replace(up=planner.direction(group, command))
        if lit := planner.lit(group):
            lamps = lamps.intersection(lit)
    elif isinstance(command, TurnOn):
        # A group runs its effect itself, so the members do not get the effect. They do
        # get `effect: off`, which ends their own effects too.
        ends = EFFECT_OFF if command.effect == EFFECT_OFF else None
        command = TurnOn(
            command.brightness,
            command.color,
            ends,
            command.transition,
            as_it_was=as_it_was,
        )
    for place, lamp in enumerate(group.members):
        if lamp not in lamps:
            continue
        if isinstance(command, StartSequence):
            delay = command.order.turns_before(place, count) * command.step_delay
            planner.add(lamp, Route(command.switch, call, delay))
            continue
        own: Command = command
        # On a dimmer, the command's brightness was worked out from the dimmer's level.
        # Apply the brightness step to each member's own instead.
        if call.step and group.dimmer:
            own = planner.stepped(lamp.key, command, call.step)
        planner.plan.served[lamp] = planner.add(lamp, Route(own, call))


def is_off(planner: Planner, call: Call) -> bool:
    """Tell whether a call turns a group off.

    A brightness step on a dimmer never counts here. `find_dimmers` deals with one that
    reaches 0.
    """
    is_step = call.step and planner.wiring.groups[call.key].dimmer
    return turns_off(call.command) and not is_step


def _disabled_to_spare(planner: Planner, group: Group) -> set[Lamp]:
    """Return the disabled members that a scene's call to this group leaves alone.

    A scene cannot name a lamp that has no entity. If it names all other members, and
    does not turn them all off, then the group's state is only their mean. That must not
    be forced on the disabled ones.
    """
    keys = {lamp.key for lamp in group.members} - planner.conditions.disabled
    own = [planner.calls[key].command for key in keys & planner.calls.keys()]
    all_named = not keys - planner.calls.keys() - planner.action.left_out
    if planner.action.is_scene and all_named and not all(map(turns_off, own)):
        return {lamp for lamp in group.members if lamp.key not in keys}
    return set()
