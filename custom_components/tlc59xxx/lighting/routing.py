"""Decides which command of an action reaches which lamp.

The calls to plain groups come first, from the largest to the smallest, then each
lamp's own, then those to dimmers. Alerts and stops come last.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from statistics import fmean
from typing import NamedTuple

from . import commands
from .actions import Action, BrightnessStep, Call, Conditions, turns_off
from .bar import bar_steps
from .commands import (
    Bar,
    Command,
    SetLevel,
    SetSpeed,
    StartAlert,
    StartDimming,
    StopDimming,
    StopEffect,
    StopFade,
    TurnOff,
    TurnOn,
)
from .curve import FULL
from .effects import EFFECT_OFF
from .lamp_commands import dims_up
from .level_fades import (
    DimmerCommand,
    FadeIn,
    FadeOut,
    fade_out_of,
    fades_for_members,
    missed_members,
)
from .report import Reporter
from .state import States
from .wiring import Group, Lamp

_LAST = (StartAlert, StopEffect, StopDimming, StopFade)


class Route(NamedTuple):
    """The one command that a lamp gets, and the last call that went into it."""

    command: Command
    call: Call
    delay: float | None = None
    """Set for a step of a sequence or a bar."""


@dataclass(slots=True)
class Plan:
    """The commands that an action comes to, in the order in which they are applied."""

    speeds: dict[str, float] = field(default_factory=dict)
    """By light, the new speed of its effects."""
    lamps: dict[Lamp, Route] = field(default_factory=dict)
    dimmers: list[tuple[Group, DimmerCommand]] = field(default_factory=list)
    effects: dict[str, TurnOn] = field(default_factory=dict)
    """By group, the command that starts or ends its effect."""
    directions: dict[str, bool] = field(default_factory=dict)
    """By group, whether a held button brightens it."""
    last: list[tuple[Lamp, Call]] = field(default_factory=list)
    """The alerts and stops, for lamps and for dimmers."""
    served: dict[Lamp, Route] = field(default_factory=dict)
    """The lamps that a group switches or sets, and that have no call of their own."""


def route(conditions: Conditions, states: States, action: Action, now: float) -> Plan:
    """Return the commands that an action comes to."""
    return _Router(conditions, states, action, now).plan()


def merged(first: Command, second: Command) -> Command:
    """Return the second command, with what only the first turn_on names filled in."""
    if isinstance(first, TurnOn) and isinstance(second, TurnOn):
        pairs = zip(first, second, strict=True)
        return TurnOn._make(old if new is None else new for old, new in pairs)
    return second


def _is_same(call: Call, other: Call) -> bool:
    """Tell whether two calls ask for the same, by their data or by their commands."""
    if call.data is not None and call.data == other.data:
        return True
    return type(call.command) is type(other.command) and call.command == other.command


class _Router:
    """Works out the plan of one action."""

    def __init__(
        self, conditions: Conditions, states: States, action: Action, now: float
    ) -> None:
        self._conditions, self._wiring = conditions, conditions.wiring
        self._states, self._action, self._now = states, action, now
        self._plan = Plan()
        self._calls: dict[str, Call] = {}
        """One call for each light, without the alerts and stops."""

    def plan(self) -> Plan:
        plan, lamps = self._plan, self._wiring.lamps
        self._merge_calls()
        to_groups = [call for key, call in self._calls.items() if key not in lamps]
        to_members, to_dimmers = self._find_dimmers(to_groups)
        self._route_groups(to_members)
        for key, call in self._calls.items():
            if lamp := lamps.get(key):
                self._add(lamp, Route(call.command, call))
                plan.served.pop(lamp, None)
        for call in to_dimmers:
            self._route_dimmer(self._wiring.groups[call.key], call)
        self._finish_lamps()
        for call in to_groups:
            self._finish_group(self._wiring.groups[call.key], call)
        self._end_group_effects()
        return plan

    def _merge_calls(self) -> None:
        """Make one call of those to each light, and set alerts and stops aside."""
        calls, levels = self._calls, []
        for call in self._action.calls:
            if isinstance(command := call.command, _LAST):
                self._plan.last += [(lamp, call) for lamp in self._reached_last(call)]
            elif isinstance(command, SetSpeed):
                if self._present(self._wiring.lamps_of(call.key)):
                    self._plan.speeds[call.key] = command.speed
            elif isinstance(command, SetLevel):
                levels.append((self._wiring.groups[call.key], command.brightness))
            else:
                if call.step:
                    command = self._stepped(call.key, command, call.step)
                if earlier := calls.get(call.key):
                    command = merged(earlier.command, command)
                same = command is call.command
                calls[call.key] = call if same else call._replace(command=command)
        for group, brightness in levels:
            own = calls[group.key].command if group.key in calls else None
            sets_level = isinstance(own, TurnOn) and own.brightness
            if self._present(group.members) and not sets_level:
                self._plan.dimmers.append((group, TurnOn(brightness)))

    def _reached_last(self, call: Call) -> Iterator[Lamp]:
        """Yield the lamps and dimmers that an alert or a stop reaches."""
        groups, left_out = self._wiring.groups, self._action.left_out
        lamps = self._present(self._wiring.lamps_of(call.key))
        yield from (lamp for lamp in lamps if lamp.key not in left_out)
        if not lamps or isinstance(call.command, StartAlert | StopEffect):
            return
        if (group := groups.get(call.key)) and group.dimmer:
            yield group.dimmer
        if isinstance(call.command, StopFade) and not lamps[0].optics.dims:
            # Lamps that cannot dim fade through their master, and so all together.
            for master in (groups[key] for key, _ in lamps[0].groups):
                if master.is_master and master.dimmer:
                    yield master.dimmer
                    if fade_out_of(self._states[master.key], self._now):
                        yield from master.members

    def _find_dimmers(
        self, calls: list[Call]
    ) -> tuple[list[tuple[Call, list[Lamp]]], list[Call]]:
        """Sort the calls to groups into those that set members, and those for levels.

        No lamp is dimmed twice by the same request: a dimmer that shares a lamp with
        such a call keeps its level, and sets its other members as a plain group does.
        """
        wiring = self._wiring

        def precedence(call: Call) -> tuple[bool, int]:
            group = wiring.groups[call.key]
            return group.is_master, -len(group.members)

        dimming = sorted(filter(self._can_set_level, calls), key=precedence)
        others = [call for call in self._calls.values() if call not in dimming]
        to_members = [
            (call, list(wiring.lamps_of(call.key))) for call in calls if call in others
        ]
        to_dimmers: list[Call] = []
        for call in dimming:
            members = wiring.lamps_of(call.key)
            under_level = self._asked_the_same(call, to_dimmers)
            asked = under_level | self._asked_the_same(call, others)
            if asked.isdisjoint(members):
                to_dimmers.append(call)
                if turns_off(call.command):  # its level was stepped down to nothing
                    to_members.append((call._replace(step=None), list(members)))
            else:
                others.append(call)
                to_members.append((call, [m for m in members if m not in under_level]))
        return to_members, to_dimmers

    def _can_set_level(self, call: Call) -> bool:
        group, command = self._wiring.groups[call.key], call.command
        if not group.dimmer or self._is_off(call) or isinstance(command, Bar):
            return False
        return not (group.is_master and isinstance(command, commands.Sequence))

    def _is_off(self, call: Call) -> bool:
        """Tell whether a call turns a group off. A dimmer may pass its step on."""
        is_step = call.step and self._wiring.groups[call.key].dimmer
        return turns_off(call.command) and not is_step

    def _asked_the_same(self, call: Call, others: Iterable[Call]) -> set[Lamp]:
        """Return the lamps of the calls that ask the same. A scene's never do."""
        if self._action.is_scene:
            return set()
        alike = (other for other in others if _is_same(call, other))
        return {lamp for other in alike for lamp in self._wiring.lamps_of(other.key)}

    def _route_groups(self, calls: list[tuple[Call, list[Lamp]]]) -> None:
        """Pass calls on to members. Only a group inside another overrules its off."""
        groups, turned_off = self._wiring.groups, list[set[Lamp]]()

        def precedence(pair: tuple[Call, list[Lamp]]) -> tuple[bool, int]:
            return not self._is_off(pair[0]), -len(groups[pair[0].key].members)

        for call, lamps in sorted(calls, key=precedence):
            group = groups[call.key]
            members, spared = set(group.members), set[Lamp]()
            if self._is_off(call):
                turned_off.append(members)
            else:
                spared = self._disabled_to_spare(group)
                spared.update(*(off for off in turned_off if not members <= off))
            self._serve(group, call, set(lamps) - spared)

    def _disabled_to_spare(self, group: Group) -> set[Lamp]:
        """Return the disabled members, if a scene has its own states for all others."""
        keys = {lamp.key for lamp in group.members} - self._conditions.disabled
        own = [self._calls[key].command for key in keys & self._calls.keys()]
        all_named = not keys - self._calls.keys() - self._action.left_out
        if self._action.is_scene and all_named and not all(map(turns_off, own)):
            return {lamp for lamp in group.members if lamp.key not in keys}
        return set()

    def _serve(self, group: Group, call: Call, lamps: set[Lamp]) -> None:
        """Give some of a group's members its command."""
        command, count = call.command, len(group.members)
        if isinstance(command, Bar):
            steps = bar_steps(command, group, self._states, self._now)
            for lamp, (step, delay) in zip(group.members, steps, strict=True):
                if lamp in lamps:
                    self._add(lamp, Route(step, call, delay))
            return
        if isinstance(command, StartDimming):
            command = command._replace(up=self._direction(group, command))
            if lit := self._lit(group):
                lamps = lamps.intersection(lit)
        elif isinstance(command, TurnOn):
            # A group runs its effect itself, but its `off` ends the members' too.
            ends = EFFECT_OFF if command.effect == EFFECT_OFF else None
            command = TurnOn(
                command.brightness, command.color, ends, command.transition
            )
        for place, lamp in enumerate(group.members):
            if lamp not in lamps:
                continue
            if isinstance(command, commands.Sequence):
                delay = command.order.steps_before(place, count) * command.step_delay
                self._add(lamp, Route(command.step, call, delay))
                continue
            own: Command = command
            if call.step and group.dimmer:  # its level is no member's brightness
                own = self._stepped(lamp.key, command, call.step)
            self._plan.served[lamp] = self._add(lamp, Route(own, call))

    def _add(self, lamp: Lamp, new: Route) -> Route:
        if old := self._plan.lamps.get(lamp):
            new = new._replace(command=merged(old.command, new.command))
        self._plan.lamps[lamp] = new
        return new

    def _route_dimmer(self, group: Group, call: Call) -> None:
        """Set a dimmer's level, and turn members on if none would be."""
        if not self._present(group.members):
            return
        match call.command:
            case TurnOn() as command:
                self._set_level(group, command)
                seconds = command.transition
                origin = self._fade_in_origin(group) if seconds else None
                self._bring_back(group, call, seconds if origin is None else 0)
                if seconds and origin is not None and self._will_be_on(group):
                    self._plan.dimmers.append((group, FadeIn(origin, seconds)))
                self._still_members(group, call, command)
            case commands.Sequence(TurnOn() as step) as sequence:
                self._set_level(group, step)
                sequence = sequence._replace(step=step._replace(brightness=None))
                lamps = set(group.members) - self._plan.lamps.keys()
                self._serve(group, call._replace(command=sequence), lamps)
            case StartDimming() as command:
                up = self._direction(group, command)
                if up and not self._will_be_on(group):
                    if not self._lit(group):
                        self._set_level(group, TurnOn(1, transition=0))
                    self._bring_back(group, call, 0)
                if self._will_be_on(group):
                    self._plan.dimmers.append((group, command._replace(up=up)))

    def _set_level(self, group: Group, command: TurnOn) -> None:
        assert group.dimmer
        level = TurnOn(command.brightness, transition=command.transition)
        if level.brightness and not self._scene_leaves(group.dimmer, level):
            self._plan.dimmers.append((group, level))

    def _fade_in_origin(self, group: Group) -> float | None:
        """Return the level from which a dimmer fades in, or None if its members do."""
        state, present = self._states[group.key], self._present(group.members)
        if not fades_for_members(group) or any(self._states[m.key].on for m in present):
            return None
        if not group.is_master and self._will_be_on(group):
            return None
        if not self._lit(group):
            return 0
        return state.brightness_at(self._now) if state.fade else None

    def _bring_back(self, group: Group, call: Call, transition: float | None) -> None:
        """Turn on the members that were on last, or else all, unless some are on."""
        free = [m for m in self._present(group.members) if m not in self._plan.lamps]
        if not self._will_be_on(group):
            last_on = self._states[group.key].last_on
            lamps = [lamp for lamp in free if lamp.key in last_on] or free
        else:
            missed = (
                () if self._action.is_scene else missed_members(group, self._states)
            )
            lamps = [lamp for lamp in free if lamp.key in missed]
        for lamp in lamps:
            new = Route(TurnOn(transition=transition), call)
            self._plan.served[lamp] = self._add(lamp, new)

    def _still_members(self, group: Group, call: Call, command: TurnOn) -> None:
        """End the effects of a dimmer's members, for a scene or an `effect: off`."""
        if self._action.is_scene or command.effect == EFFECT_OFF:
            still, routes = TurnOn(effect=EFFECT_OFF), self._plan.lamps
            for lamp in group.members:
                if old := routes.get(lamp):
                    routes[lamp] = old._replace(command=merged(still, old.command))
                elif self._states[lamp.key].on:
                    routes[lamp] = Route(still, call)
                elif self._states[lamp.key].alert:
                    self._plan.last.insert(0, (lamp, Call(lamp.key, StopEffect())))

    def _finish_lamps(self) -> None:
        """Fit each lamp's command to its absence, to a scene, and to a rewrite."""
        plan, action, routes = self._plan, self._action, {}
        for lamp, (command, call, delay) in plan.lamps.items():
            is_absent = lamp.key in self._conditions.absent
            if lamp.key in action.left_out or (is_absent and not turns_off(command)):
                continue
            if is_absent:
                routes[lamp] = Route(TurnOff(0), call)
                continue
            final = command
            if self._scene_leaves(lamp, command):
                plan.served.pop(lamp, None)
                if not isinstance(command, TurnOn):
                    continue
                final = command._replace(brightness=None, color=None)
            elif served := plan.served.get(lamp):
                final = merged(
                    command, action.rewritten.get((lamp.key, served.command), command)
                )
            if action.is_scene and isinstance(final, TurnOn) and final.effect is None:
                final = final._replace(effect=EFFECT_OFF)
            routes[lamp] = Route(final, call, delay)
        plan.lamps = routes
        plan.served = {lamp: r for lamp, r in plan.served.items() if lamp in routes}

    def _scene_leaves(self, lamp: Lamp, command: Command) -> bool:
        """Tell whether a lamp is at a scene's state, or reports it in a long fade."""
        state, now = self._states[lamp.key], self._now
        if not self._action.is_scene or state.on != isinstance(command, TurnOn):
            return False
        if isinstance(command, TurnOn):
            color = command.color and lamp.palette.fit(command.color)
            if command.brightness not in (None, state.brightness):
                return False
            if color not in (None, state.color):
                return False
        color_fade = state.color_fade_at(now)
        if fades := [
            f for f in (state.fade_at(now), color_fade and color_fade.pace) if f
        ]:
            return not self._conditions.live and all(fade.long for fade in fades)
        return state.on

    def _finish_group(self, group: Group, call: Call) -> None:
        """Add a group's own effect, and a dimmer's way of going off."""
        plan, command = self._plan, call.command
        if isinstance(command, TurnOn) and self._present(group.members):
            if self._action.is_scene and command.effect is None:
                command = command._replace(effect=EFFECT_OFF)
            plan.effects[group.key] = command
        elif isinstance(command, TurnOff) and group.dimmer:
            routes = [plan.lamps.get(lamp) for lamp in self._lit(group)]
            if self._will_be_on(group) or not all(routes):
                return
            # A mix fades as a whole only if no other call fades one of its members.
            own = (route and route.call.key == group.key for route in routes)
            alone = group.is_master or all(own)
            if command.transition and routes and alone and fades_for_members(group):
                plan.dimmers.append((group, FadeOut(command.transition)))
            else:
                plan.dimmers.append((group, command))

    def _end_group_effects(self) -> None:
        """End the effects that would hide a lamp's new colour or its `effect: off`."""
        effects = self._plan.effects
        running = {key for key in self._wiring.groups if self._states[key].effect}
        running -= {key for key, command in effects.items() if command.effect}
        for lamp, (command, call, _) in self._plan.lamps.items() if running else ():
            if not isinstance(command, TurnOn):
                continue
            names_effect = isinstance(call.command, TurnOn) and call.command.effect
            keys = running.intersection(key for key, _ in lamp.groups)
            if self._action.is_scene or command.effect == EFFECT_OFF:
                effects |= dict.fromkeys(keys, TurnOn(effect=EFFECT_OFF))
                running -= keys
            elif command.color and lamp.palette.has_hues and not names_effect:
                effects |= dict.fromkeys(keys, TurnOn(color=command.color))
        for lamp, call in self._plan.last:
            if isinstance(call.command, StopEffect) and self._states[lamp.key].on:
                keys = running.intersection(key for key, _ in lamp.groups)
                effects |= dict.fromkeys(keys, TurnOn(effect=EFFECT_OFF))

    def _stepped(self, key: str, command: Command, step: BrightnessStep) -> Command:
        """Return a command that takes a step from what a light reports now."""
        if not isinstance(command, TurnOn | TurnOff):
            return command
        wiring, absent, _, live = self._conditions
        report = Reporter(wiring, self._states, absent, live).report(key, self._now)
        brightness = step.taken_from((report.brightness or FULL) if report.on else 0)
        if not brightness:
            return TurnOff(command.transition)
        return merged(command, TurnOn(brightness, transition=command.transition))

    def _direction(self, group: Group, command: StartDimming) -> bool:
        """Choose the way in which a held button moves a group, and note it."""
        lit = self._lit(group)
        dimmed = [group.dimmer] if group.dimmer and lit else lit
        values = [self._states[lamp.key].brightness_at(self._now) for lamp in dimmed]
        up = dims_up(
            command.up, fmean(values or [0]), self._states[group.key].dimmed_up
        )
        self._plan.directions[group.key] = up
        return up

    def _present(self, lamps: Iterable[Lamp]) -> list[Lamp]:
        return [lamp for lamp in lamps if lamp.key not in self._conditions.absent]

    def _lit(self, group: Group) -> list[Lamp]:
        """Return the members that were on, or still fading out, before the action."""
        states = [(m, self._states[m.key]) for m in self._present(group.members)]
        return [m for m, state in states if state.on or state.brightness_at(self._now)]

    def _will_be_on(self, group: Group) -> bool:
        """Tell whether a member is on after the commands that are planned so far."""

        def is_on(lamp: Lamp) -> bool:
            planned = self._plan.lamps.get(lamp)
            if planned and isinstance(planned.command, TurnOn | TurnOff):
                return isinstance(planned.command, TurnOn)
            return self._states[lamp.key].on

        return any(map(is_on, self._present(group.members)))
