"""From states and calls made together to new states.

Lamps take their own calls first. Each group then serves the members that are left.
"""

from collections.abc import Iterable, Mapping, Sequence, Set
from typing import NamedTuple

from . import commands, lamp_commands
from .commands import (
    Call,
    Command,
    Flash,
    SetLevel,
    Source,
    StartDimming,
    StopDimming,
    StopFade,
    TurnOff,
    TurnOn,
)
from .curve import FULL
from .level_fades import fade_in, fade_out, fade_out_of, fades_for_members, hand_over
from .precedence import Precedence, rank
from .report import Reporter
from .state import LightState, States, effects_on, showing
from .wiring import Group, Lamp, Wiring

type PassedOn = Mapping[tuple[str, TurnOn | TurnOff], TurnOn]
"""By a member and what its group passed on, the command that reached it."""


class Conditions(NamedTuple):
    """What calls depend on, besides the states."""

    wiring: Wiring
    absent: Set[str] = frozenset()
    """Lamps that are out of reach. They take an off and nothing else."""
    disabled: Set[str] = frozenset()
    """Lamps without an entity, which no scene can name."""
    live: bool = False


class Result(NamedTuple):
    """New states, and the last call that reached each light."""

    states: States
    calls: Mapping[str, Call]
    served: Mapping[str, TurnOn | TurnOff]
    """What groups passed on to each of their members."""


def apply(
    conditions: Conditions,
    states: States,
    calls: Sequence[Call],
    now: float,
    passed_on: PassedOn | None = None,
) -> Result:
    """Carry out calls that were made together.

    `passed_on` stems from a trial, so it counts only where a group passes on the same.
    """
    lamps, groups = conditions.wiring.lamps, conditions.wiring.groups
    states, handed = _hand_over_fades(conditions.wiring, states, calls, now)
    change = _Change(conditions, states, calls, now, passed_on or {}, handed.keys())
    for_groups = []
    for call in calls:
        if lamp := lamps.get(call.key):
            change.command_lamp(lamp, change.command_of(call), call)
        else:
            for_groups.append(call)
    change.precedence.direct = dict(change.calls)
    for call in sorted(for_groups, key=lambda call: rank(groups[call.key])):
        change.command_group(groups[call.key], call)
    affected = {key for k in change.calls if k in lamps for key, _ in lamps[k].groups}
    for key in affected | {call.key for call in for_groups}:
        kept = {*conditions.absent, *_missed(groups[key], states)} - change.calls.keys()
        follow_members(groups[key], change.states, kept, now)
    return Result(change.states, handed | change.calls, change.served)


def follow_members(
    group: Group, states: dict[str, LightState], kept: Set[str], now: float
) -> None:
    """Note which members are on. Once none is, end any effect and held button.

    Those that are `kept` stay among the last that were on, even while they are off.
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
    hand_over(group, states, now)


def _missed(group: Group, states: States) -> Set[str]:
    """Return the members that were absent when their group came on."""
    lit = {lamp.key for lamp in group.members if states[lamp.key].on}
    return states[group.key].last_on - lit if lit else lit


def _hand_over_fades(
    wiring: Wiring, states: States, calls: Sequence[Call], now: float
) -> tuple[States, dict[str, Call]]:
    """Before a call meets members under a level that fades out, give them the fade."""
    handed: dict[str, Call] = {}
    for group in wiring.groups.values():
        if group.is_master or not fade_out_of(states[group.key], now):
            continue
        members = set(group.members)
        own = [call.command for call in calls if call.key == group.key]
        reaching = [c for c in calls if members.intersection(wiring.lamps_of(c.key))]
        goes_on = len(reaching) == len(own) and all(
            isinstance(command, TurnOn | TurnOff) and command.transition
            for command in own
        )
        if not (goes_on or any(isinstance(command, StopFade) for command in own)):
            states = dict(states)
            handed |= dict.fromkeys(
                [group.key, *hand_over(group, states, now)], reaching[0]
            )
    return states, handed


class _Change:
    """The new states, while `apply` works them out."""

    def __init__(
        self,
        conditions: Conditions,
        states: States,
        calls: Sequence[Call],
        now: float,
        passed_on: PassedOn,
        handed: Set[str],
    ) -> None:
        self.states = dict(states)
        self.calls: dict[str, Call] = {}
        self.precedence = Precedence(conditions.wiring, calls, self.calls)
        self.served: dict[str, TurnOn | TurnOff] = {}
        self._conditions = conditions
        self._before = states
        self._now = now
        self._passed_on = passed_on
        self._handed = handed
        """The groups that have just handed a fade-out over, and its lamps."""
        self._under_level: set[Lamp] = set()
        """The lamps over which a call has set a level."""

    def command_of(self, call: Call) -> Command:
        """Return a call's command. Core cannot step from a level's fade-out."""
        command, wiring = call.command, self._conditions.wiring
        if call.step and isinstance(command, TurnOn):
            group, lamps = wiring.groups.get(call.key), wiring.lamps_of(call.key)
            handed = any(lamp.key in self._handed for lamp in lamps)
            if handed and not (group and group.dimmer):
                return self._stepped(call.key, command, call.step)
        return command

    def command_lamp(
        self, lamp: Lamp, command: Command, call: Call, delay: float | None = None
    ) -> None:
        """Give a lamp a command, or with a delay a step of a sequence."""
        states, now = self.states, self._now
        state = states[lamp.key]
        if lamp.key in self._conditions.absent:
            if not isinstance(command, TurnOff):
                self.precedence.to_absent[lamp.key] = call
                return
            command, delay = TurnOff(0), None
        match command:
            case TurnOn() | TurnOff() if delay is not None:
                state = lamp_commands.sequence_step(lamp, states, command, now, delay)
            case TurnOn():
                state = lamp_commands.turn_on(lamp, states, command, now)
            case TurnOff():
                state = lamp_commands.turn_off(lamp, states, command, now)
            case Flash():
                state = lamp_commands.flash(lamp, state, command, now)
            case StartDimming(wish, duration):
                up = lamp_commands.dims_up(
                    wish, state.brightness_at(now), state.dimmed_up
                )
                state = lamp_commands.start_dimming(lamp, states, up, duration, now)
                state = state._replace(dimmed_up=up)
            case StopDimming():
                state = lamp_commands.stop_dimming(state, now)
            case StopFade():
                state = lamp_commands.stop_fade(lamp, state, now)
                self._stop_chain(lamp, call)
        states[lamp.key] = state
        self.calls[lamp.key] = call
        if isinstance(command, TurnOn) and command.color and command.effect is None:
            self._end_color_effects(lamp, command, call)

    def command_group(self, group: Group, call: Call) -> None:
        """Give a group or a master a command."""
        command, level = self.command_of(call), group.dimmer
        free = [lamp for lamp in group.members if self.precedence.is_free(lamp, call)]
        step = command.step if isinstance(command, commands.Sequence) else command
        if not (self._present(group.members) or isinstance(step, TurnOff)):
            self.precedence.to_absent |= {lamp.key: call for lamp in free}
            return
        self.calls[group.key] = call
        match command:
            case TurnOn():
                self._turn_on(group, command, call, free)
            case TurnOff():
                self._turn_off(group, command, call, free)
            case commands.Sequence():
                self._run_sequence(group, command, call, free)
            case StartDimming():
                self._start_dimming(group, command, call, free)
            case SetLevel(brightness) if level:
                self._set_level(group, level, brightness, None)
            case _:
                if level and not isinstance(command, Flash):
                    self.command_lamp(level, command, call)
                for lamp in free:
                    self.command_lamp(lamp, command, call)

    def _turn_on(
        self, group: Group, command: TurnOn, call: Call, free: list[Lamp]
    ) -> None:
        in_scene = self.precedence.is_scene(group, command, call)
        if in_scene or command.effect is not None:
            report = self._reporter().report(group.key, self._now)
            asked = (True, command.brightness, command.color)
            if call.source is not Source.MANY_TARGETS and asked == report[1:4]:
                free = []  # a snapshot of what the members show already
            elif in_scene:
                free = [lamp for lamp in free if lamp.key in self._conditions.disabled]

        passed = command._replace(effect=None)
        if not (level := group.dimmer):
            for lamp in free:
                self._serve(lamp, passed, call)
        elif in_scene or not self.precedence.shares_call(group, call):
            scene = in_scene or call.source is Source.SCENE
            if self._any_on(group, self.states if scene else self._before):
                missed = () if scene else _missed(group, self._before)
                free = [lamp for lamp in free if lamp.key in missed]
            self._turn_level_on(group, level, command, call, free)
        else:
            for lamp in (lamp for lamp in free if lamp not in self._under_level):
                # The level, from which core has stepped, is no member's brightness.
                own = call.step and self._stepped(lamp.key, passed, call.step)
                self._serve(lamp, own or passed, call)
        self.states[group.key] = lamp_commands.with_effect(
            self.states[group.key], command, self._now
        )

    def _turn_level_on(
        self, group: Group, level: Lamp, command: TurnOn, call: Call, off: list[Lamp]
    ) -> None:
        """Set a group's level, and bring members back from those that are off."""
        self._under_level.update(group.members)
        seconds, now = command.transition, self._now
        if command.brightness:
            self._set_level(group, level, command.brightness, seconds)
        state = self.states[group.key]
        if call.step and not (group.key in self._handed or fade_out_of(state, now)):
            # Members that fade out by themselves are stepped from where they are.
            report = self._reporter().report
            if fading := [lamp for lamp in off if report(lamp.key, now).on]:
                for lamp in fading:
                    self.command_lamp(lamp, StopFade(), call)
                return
        origin = self._level_fades_in_from(group) if seconds else None
        self._bring_back(group, seconds if origin is None else 0, call, off)
        if seconds and origin is not None and self._any_on(group, self.states):
            fade_in(group, self.states, origin, now, seconds)

    def _turn_off(
        self, group: Group, command: TurnOff, call: Call, free: list[Lamp]
    ) -> None:
        for lamp in free:
            self._serve(lamp, command, call)
        states, now = self.states, self._now
        if not group.dimmer or self._any_on(group, states):
            return
        lit = [lamp for lamp in group.members if self._was_lit(lamp)]
        if command.transition and lit and fades_for_members(group):
            if group.is_master or set(free).issuperset(lit):
                shining = filter(self._shone, lit)
                fade_out(group, shining, states, now, command.transition)
        elif not any(states[lamp.key].fade for lamp in lit):
            state = lamp_commands.stop_dimming(states[group.key], now)
            states[group.key] = state._replace(fade=None)

    def _run_sequence(
        self, group: Group, command: commands.Sequence, call: Call, free: list[Lamp]
    ) -> None:
        step, level = command.step, group.dimmer
        keeps_level = group.is_master or self.precedence.shares_call(group, call)
        if level and not keeps_level and isinstance(step, TurnOn):
            if step.brightness:
                self._set_level(group, level, step.brightness, step.transition)
            step = step._replace(brightness=None)
        chosen = set(free)
        for place, lamp in enumerate(group.members):
            if lamp in chosen:
                steps = command.order.steps_before(place, len(group.members))
                self.command_lamp(lamp, step, call, steps * command.step_delay)

    def _start_dimming(
        self, group: Group, command: StartDimming, call: Call, free: list[Lamp]
    ) -> None:
        states, now, level = self.states, self._now, group.dimmer
        lit = [lamp for lamp in group.members if self._was_lit(lamp)]
        dimmed = [level] if level and lit else lit
        total = sum(self._before[lamp.key].brightness_at(now) for lamp in dimmed)
        up = lamp_commands.dims_up(
            command.up, total / (len(dimmed) or 1), states[group.key].dimmed_up
        )
        command = command._replace(up=up)
        if level and not self.precedence.shares_call(group, call):
            if up and not self._any_on(group, states):
                if not lit:
                    self._set_level(group, level, 1, 0)
                self._bring_back(group, 0, call, free)
            if self._any_on(group, states):
                self.command_lamp(level, command, call)
                self.calls |= dict.fromkeys((lamp.key for lamp in free), call)
        else:
            for lamp in free:
                if not lit or self._was_lit(lamp):
                    self.command_lamp(lamp, command, call)
        states[group.key] = states[group.key]._replace(dimmed_up=up)

    def _stop_chain(self, lamp: Lamp, call: Call) -> None:
        """Stop the master of a lamp that cannot fade, since it fades for the lamp."""
        for key, _ in lamp.groups:
            group = self._conditions.wiring.groups[key]
            if group.is_master and group.dimmer and fades_for_members(group):
                self.command_lamp(group.dimmer, StopFade(), call)

    def _stepped(self, key: str, command: TurnOn, step: int) -> TurnOn | TurnOff:
        """Return a command that takes a step from what a light reports."""
        report = self._reporter().report(key, self._now)
        brightness = ((report.brightness or FULL) if report.on else 0) + step
        if brightness <= 0:
            return TurnOff(command.transition)
        return command._replace(brightness=min(brightness, FULL))

    def _set_level(
        self, group: Group, level: Lamp, brightness: int, transition: float | None
    ) -> None:
        state = self.states[group.key]
        if fade_out_of(state, self._now):
            self.states[group.key] = state._replace(brightness=brightness)
            return
        if not any(map(self._was_lit, group.members)):
            transition = 0  # there is nothing to fade from
        self.states[group.key] = lamp_commands.turn_on(
            level, self.states, TurnOn(brightness, transition=transition), self._now
        )

    def _level_fades_in_from(self, group: Group) -> float | None:
        """Return the level that a group comes on from, unless its members fade in."""
        before = self._before[group.key]
        if not fades_for_members(group) or self._any_on(group, self._before):
            return None
        if not group.is_master and self._any_on(group, self.states):
            return None
        if not any(map(self._was_lit, group.members)):
            return 0
        return before.brightness_at(self._now) if before.fade else None

    def _bring_back(
        self, group: Group, transition: float | None, call: Call, free: list[Lamp]
    ) -> None:
        """Turn on the members that were on last, or else all."""
        present, last_on = self._present(free), self.states[group.key].last_on
        for lamp in [lamp for lamp in present if lamp.key in last_on] or present:
            self._serve(lamp, TurnOn(transition=transition), call)

    def _serve(self, lamp: Lamp, command: TurnOn | TurnOff, call: Call) -> None:
        """Pass a group's command on to a member."""
        self.served[lamp.key] = command
        self.command_lamp(lamp, self._passed_on.get((lamp.key, command), command), call)

    def _end_color_effects(self, lamp: Lamp, command: TurnOn, call: Call) -> None:
        """End the effects of a lamp's groups that would hide its new colour."""
        named = isinstance(call.command, TurnOn) and call.command.effect is not None
        if lamp.palette.has_hues and not named:
            for key, _ in lamp.groups:
                self.states[key] = lamp_commands.with_effect(
                    self.states[key], command, self._now
                )

    def _present(self, lamps: Iterable[Lamp]) -> list[Lamp]:
        return [lamp for lamp in lamps if lamp.key not in self._conditions.absent]

    def _any_on(self, group: Group, states: States) -> bool:
        return any(states[lamp.key].on for lamp in self._present(group.members))

    def _was_lit(self, lamp: Lamp) -> bool:
        state = self._before[lamp.key]
        present = lamp.key not in self._conditions.absent
        return present and bool(state.on or state.brightness_at(self._now))

    def _shone(self, lamp: Lamp) -> bool:
        """Tell whether a lamp gave light, which it does not in a blink's dark phase."""
        state, effects = self._before[lamp.key], effects_on(lamp, self._before)
        return bool(showing(lamp, state, effects, self._now)[0])

    def _reporter(self) -> Reporter:
        wiring, absent, _, live = self._conditions
        return Reporter(wiring, self.states, absent, live)
