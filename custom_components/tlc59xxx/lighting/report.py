"""Works out from the states what each light's entity shows."""

from collections import Counter
from collections.abc import Mapping, Set
from math import inf
from statistics import fmean
from typing import NamedTuple

from .color import Color
from .effects.running import EFFECT_OFF
from .fade import Fade
from .level_fades import stop_level_fade
from .state import LightState, States
from .wiring import Group, Lamp, Wiring

_DUSK_INTERVAL = 300.0
"""Seconds between the reports of a lamp whose levels fade to dark."""


class LongFade(NamedTuple):
    """Where a long fade is going, and when it gets there."""

    target_brightness: int
    ends: float


class MemberReport(NamedTuple):
    """The state of one member of a plain group, which a scene needs to restore it."""

    key: str
    available: bool
    on: bool = False
    brightness: int | None = None
    color: Color | None = None
    effect: str = EFFECT_OFF


class Report(NamedTuple):
    """A light's state as its entity shows it."""

    available: bool
    on: bool
    brightness: int | None
    color: Color | None
    effect: str
    long_fade: LongFade | None = None
    expires: float = inf
    """When the report goes out of date with no command, as when a long fade ends.

    It is `inf` if only a command changes the report.
    """
    members: tuple[MemberReport, ...] = ()
    """For a plain group, what each member reports. Empty while all are alike."""


class StateView(NamedTuple):
    """Works out what each light reports, from one set of states."""

    wiring: Wiring
    states: States
    absent: Set[str]
    live: bool
    """The option for live states: a long fade reports what shows, not its target."""

    def report(self, key: str, now: float) -> Report:
        """Return the report of a lamp or a group."""
        if lamp := self.wiring.lamps.get(key):
            return self._lamp(lamp, now)
        group = self.wiring.groups[key]
        present = [lamp for lamp in group.members if lamp.key not in self.absent]
        if group.dimmer:
            return self._dimmer(group.dimmer, present, now)
        return self._group(group, present, now)

    def _lamp(self, lamp: Lamp, now: float) -> Report:
        state, optics = self.states[lamp.key], lamp.optics
        available = lamp.key not in self.absent
        on, brightness, color = state.on, state.brightness, state.color
        effect = state.effect.name if state.effect else EFFECT_OFF
        shown = brightness if optics.dims or color else None
        if state.level_line and (fade := state.fade_at(now)):
            report = Report(available, on, shown, color, effect)
            return self._in_level_fade(report, state, fade, now)
        if not (state.fade or state.color_fade) or not (ends := _ends(state, now)):
            return Report(available, on, shown, color, effect)

        long_fade = LongFade(brightness if on else 0, max(ends))
        if self.live and (fade := state.fade_at(now)) and fade.long:
            if not on:
                on, color = True, state.color_at(optics, now)
            if optics.dims:
                shown = max(1, round(fade.brightness(now)))
        if (
            self.live
            and (color_fade := state.color_fade_at(now))
            and color_fade.pace.long
        ):
            color = state.color_at(optics, now)
        return Report(available, on, shown, color, effect, long_fade, min(ends))

    def _in_level_fade(
        self, target: Report, state: LightState, fade: Fade, now: float
    ) -> Report:
        """Return the report of a lamp that is in a fade of levels.

        `target` is the report for the end of the fade, and is used as in any other
        fade. The exception is a fade to dark: the lamp is on until the end, but has no
        target brightness. So it reports what is showing, every few minutes, even
        without live states.
        """
        assert fade.levels
        ends_dark, report = fade.levels.ends_dark, target
        if fade.long:
            long_fade = LongFade(0 if ends_dark else state.brightness, fade.ends)
            expires = min(fade.ends, now + _DUSK_INTERVAL if ends_dark else inf)
            report = report._replace(long_fade=long_fade, expires=expires)
        if ends_dark or (self.live and fade.long):
            shown = stop_level_fade(state, now)
            if shown.on:
                return report._replace(brightness=shown.brightness, color=shown.color)
        return report

    def _dimmer(self, dimmer: Lamp, members: list[Lamp], now: float) -> Report:
        """Report a dimmer, which has its own brightness and is on while a member is."""
        own = self._lamp(dimmer, now)
        states = [self.states[lamp.key] for lamp in members]
        on, long_fade, expires = any(s.on for s in states), None, own.expires
        if on and own.long_fade and (fade := self.states[dimmer.key].fade):
            long_fade = LongFade(round(fade.target), fade.ends)
        if ends := _switched_at(states, on, now):
            target = self.states[dimmer.key].brightness if on else 0
            long_fade = long_fade or LongFade(target, ends)
            on, expires = on or self.live, min(expires, ends)
        return own._replace(
            available=bool(members), on=on, long_fade=long_fade, expires=expires
        )

    def _group(self, group: Group, members: list[Lamp], now: float) -> Report:
        """Report the members' mean brightness and their most common colour."""
        reports = [self._lamp(lamp, now) for lamp in members]
        # Only lit members count, since a scene could not bring back the brightness or
        # the colour of a member that is off.
        lit = [report for report in reports if report.on]
        colors = Counter(report.color for report in lit if report.color)
        long_fade = None
        if ends := [report.long_fade.ends for report in reports if report.long_fade]:
            states = (self.states[lamp.key] for lamp in members)
            target = mean_brightness([state.brightness for state in states if state.on])
            long_fade = LongFade(target or 0, max(ends))
        effect = self.states[group.key].effect
        # A member that is on while it fades to dark reports what is showing. Its
        # report, and so the group's, expires before the fade ends.
        early = [r.expires for r in reports if r.on and _fades_to_dark(r)]
        return Report(
            bool(members),
            bool(lit),
            mean_brightness([report.brightness for report in lit if report.brightness]),
            colors.most_common(1)[0][0] if colors else group.palette.white,
            effect.name if effect else EFFECT_OFF,
            long_fade,
            min(early or [max(ends, default=inf)]),
            _members(group, dict(zip(members, reports, strict=True)))
            if lit and (len(lit) < len(reports) or _differ(lit))
            else (),
        )


def _differ(lit: list[Report]) -> bool:
    """Tell whether lit lamps differ in brightness, colour or effect.

    A lamp that has no brightness or no colour is left out of that comparison.
    """
    aspects = zip(*[(r.brightness, r.color, r.effect) for r in lit], strict=True)
    return any(len(set(values) - {None}) > 1 for values in aspects)


def _members(group: Group, reports: Mapping[Lamp, Report]) -> tuple[MemberReport, ...]:
    """Return each member's state. A member that is not in `reports` is absent."""
    return tuple(
        MemberReport(
            lamp.key, True, True, report.brightness, report.color, report.effect
        )
        if (report := reports.get(lamp)) and report.on
        else MemberReport(lamp.key, available=report is not None)
        for lamp in group.members
    )


def _fades_to_dark(report: Report) -> bool:
    return bool(report.long_fade and not report.long_fade.target_brightness)


def _ends(state: LightState, now: float) -> list[float]:
    """Return when each of the long fades that are under way ends."""
    return [fade.ends for fade in state.fades_at(now) if fade.long]


def _switched_at(states: list[LightState], on: bool, now: float) -> float | None:
    """Return when a dimmer's members will have faded in (`on`) or faded out.

    Only long fades count. Return None if there is none, or if a member is on without
    such a fade.
    """
    ends = []
    for state in states:
        fade = state.fade_at(now)
        if fade and fade.long and not (on and fade.origin):
            ends.append(fade.ends)
        elif state.on:
            return None
    return max(ends, default=None)


def mean_brightness(values: list[int]) -> int | None:
    """Return the brightness that a plain group reports for these lit members."""
    return round(fmean(values)) if values else None
