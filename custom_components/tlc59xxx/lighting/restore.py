"""From what was saved, and what the chips show at the start, to states."""

from collections.abc import Collection, Iterable, Mapping, Set
from math import inf, prod
from typing import NamedTuple

from . import lamp_commands
from .apply import follow_members
from .effects import BLINK_CUSTOM, Effect, Pattern
from .fade import Purpose
from .render import BankPlan, level_of, mix_levels
from .state import LightState, States, effects_on, without_effects
from .wiring import Bank, Frame, Generator, Lamp, PowerOn, Wiring

_STEP = 1 / 256


class SavedLights(NamedTuple):
    """The lights' part of a state file, fitted to the wiring and to this clock."""

    states: States
    """Every light's. Those that were not saved are as if never used."""
    unknown: Set[str]
    """The lamps that were not saved, of which only their outputs can tell."""
    unreadable: Set[str]
    """The lights of which the outputs tell nothing, as when their wiring changed."""
    frames: Mapping[str, Frame]
    time: float
    stopped: bool
    """It was written at a clean stop, so that nothing has moved since."""
    returned: Set[str] = frozenset()
    """The banks that were deleted and have been added again, which is no power loss."""


class Found(NamedTuple):
    """A bank's first answer. One that is asleep or cannot be read has no frame."""

    frame: Frame | None
    powered_up: bool


def restore(
    wiring: Wiring,
    saved: SavedLights,
    states: States,
    found: Mapping[str, Found],
    new: Collection[str],
    now: float,
) -> States:
    """Restore the lights that the `new` banks complete, unless commanded meanwhile."""
    result = dict(states)
    lamps = [
        lamp
        for key, lamp in wiring.lamps.items()
        if any(bank in new for bank in lamp.banks)
        and all(bank in found for bank in lamp.banks)
        and states[key] is saved.states[key]
    ]
    frames = {key: answer.frame for key, answer in found.items() if answer.frame}
    evidence = _Evidence(wiring, saved, result, frames, lamps, now)
    for key in new:
        evidence.read_master(wiring.banks[key])

    levels = {level for lamp in lamps for level in mix_levels(wiring, lamp)}
    masters = (wiring.banks[key].master for key in new)
    levels.update(master.level for master in masters if master and master.level)
    for lamp in lamps:
        if not all(found[bank].powered_up for bank in lamp.banks):
            result[lamp.key] = _resumed(lamp, evidence.read(lamp), evidence.time, now)
        elif saved.returned.isdisjoint(lamp.banks):
            result[lamp.key] = _after_power_loss(lamp, result[lamp.key], saved.time)
    for level in levels:
        state, banks = result[level.key], wiring.banks_of(level.key) & found.keys()
        if all(found[bank].powered_up for bank in banks):
            result[level.key] = _after_power_loss(level, state, saved.time)
        elif banks.issubset(new):
            result[level.key] = _resumed(level, state, evidence.time, now)

    absent = wiring.absent_lamps(found.keys())
    for group in wiring.groups.values():
        if group.members and all(
            lamp in lamps
            and lamp.power_on is not PowerOn.PREVIOUS
            and found[lamp.banks[0]].powered_up
            for lamp in group.members
        ):
            result[group.key] = result[group.key]._replace(effect=None)
        follow_members(group, result, absent, now)
    return result


def _resumed(lamp: Lamp, state: LightState, paused_at: float, now: float) -> LightState:
    """Let a light's fades go on from where they paused."""
    if state.fade and now >= state.fade.ends:
        state = lamp_commands.stop_dimming(state, paused_at)
    color_fade = state.color_fade
    if color_fade:
        pace = color_fade.pace.resumed(paused_at, now)
        color_fade = color_fade._replace(pace=pace) if pace else None
    fade = state.fade and state.fade.resumed(paused_at, now)
    return state._replace(fade=fade, color_fade=color_fade)


def _after_power_loss(lamp: Lamp, state: LightState, saved_at: float) -> LightState:
    """Follow a lamp's power-on option. A fade-out is over, whatever the clock says."""
    state = lamp_commands.stop_dimming(state, saved_at)
    if lamp.power_on is not PowerOn.PREVIOUS:
        on = lamp.power_on is PowerOn.ON
        return state._replace(on=on, effect=None, fade=None, color_fade=None, mix=None)
    if state.fade and (state.fade.purpose is Purpose.HELD or not state.on):
        return state._replace(fade=None, color_fade=None)
    return state


class _Evidence:
    """Compares saved states with the frames that running chips hold."""

    def __init__(
        self,
        wiring: Wiring,
        saved: SavedLights,
        states: dict[str, LightState],
        frames: Mapping[str, Frame],
        lamps: Iterable[Lamp],
        now: float,
    ) -> None:
        self._wiring, self._saved, self._states = wiring, saved, states
        self._frames, self._now = frames, now
        self._readable = [
            lamp
            for lamp in lamps
            if lamp.key not in saved.unreadable and frames.keys() & lamp.banks
        ]
        self._differing = [
            lamp
            for lamp in self._readable
            if lamp.key in saved.unknown or self._distance(lamp, saved.frames)
        ]
        self.time = saved.time if saved.stopped or self._readable else now
        """When the outputs stopped moving."""
        steady = [lamp for lamp in self._readable if not effects_on(lamp, states)]
        if self._differing:
            self.time = self._find_time(steady)
        self._expected = self._render(self.time)
        self._is_stale = any(
            lamp in self._differing and not self._is_explained(lamp) for lamp in steady
        )

    def read_master(self, bank: Bank) -> None:
        """Take a master's level from its chip, if that contradicts the saved one."""
        master, frame = bank.master, self._frames.get(bank.key)
        if (
            not (master and master.level and frame)
            or master.key in self._saved.unreadable
        ):
            return
        saved = self._saved.frames.get(bank.key)
        # On a chip that was saved, a lamp that was not has just been wired.
        new = self._saved.unknown if saved else ()
        members = [
            m for m in master.members if m in self._readable and m.key not in new
        ]
        if saved and saved.dim == frame.dim and not set(members) & {*self._differing}:
            return
        state = self._states[master.key]
        level = level_of(master.level, state, self.time)
        lit = [
            output.number
            for lamp in members
            for output in lamp.outputs
            if frame.levels[output.number]
            and not (lamp.inverted or lamp.optics.curve.lowest)
        ]
        if bank.generator is not Generator.DIM_OR_BLINK:
            ceiling = max(bank.grids[n].at_least(level) for n in lit) if lit else 1
            actual = 1.0 if any(frame.levels[n] > ceiling for n in lit) else level
        elif state.fade and frame.dim == self._expected[bank.key].dim:
            actual = level
        else:  # other software may use the generator for some outputs only
            actual = frame.dim if frame.shared >= set(lit) else 1.0
        if actual != level:
            self._states[master.key] = _lit_at(master.level, state, (actual,))
            self._expected = self._render(self.time)
            self._differing = [*{*self._differing, *members}]

    def read(self, lamp: Lamp) -> LightState:
        """Return a lamp's saved state, unless its outputs show another."""
        state = self._states[lamp.key]
        if lamp not in self._differing:
            return state
        levels = self._own_levels(lamp)
        if effects := effects_on(lamp, self._states):
            can_be_dark = any(effect.goes_dark for effect in effects)
            if any(levels) or (can_be_dark and not self._is_stale):
                return state
        elif self._is_explained(lamp) or self._is_own(lamp, levels):
            return self._with_blink(lamp, state)
        if any(levels):
            return self._with_blink(lamp, _lit_at(lamp, state, levels))
        return state._replace(on=False, effect=None, fade=None, color_fade=None)

    def _with_blink(self, lamp: Lamp, state: LightState) -> LightState:
        """Take over a blink that the chip is running on a lamp."""
        for bank, number, _ in lamp.outputs:
            frame = self._frames.get(bank)
            if state.on and frame and frame.blink and number in frame.shared:
                pattern = Pattern(*frame.blink)
                effect = Effect.begin(BLINK_CUSTOM, self._now, pattern)
                return state._replace(effect=effect, pattern=pattern)
        return state

    def _own_levels(self, lamp: Lamp) -> tuple[float, ...]:
        """Return what a lamp's LEDs show, with its master and groups taken out."""
        dimmers = mix_levels(self._wiring, lamp)
        if (master := self._wiring.banks[lamp.banks[0]].master) and master.level:
            dimmers += [master.level] * (len(lamp.banks) == 1)
        factor = prod(level_of(d, self._states[d.key], self.time) for d in dimmers)
        levels = [0.0] * len(lamp.optics.grids)
        for bank, number, led in lamp.outputs:
            if frame := self._frames.get(bank):
                levels[led] = max(levels[led], _level(frame, number))
        curve = lamp.optics.curve
        if max(levels) <= curve.lowest and max(levels) > curve.lowest * factor:
            factor = 1  # it is held at its lowest level
        return tuple(min(level / (factor or 1), curve.highest) for level in levels)

    def _is_own(self, lamp: Lamp, levels: tuple[float, ...]) -> bool:
        state, optics = self._states[lamp.key], lamp.optics
        own = optics.levels(
            state.brightness_at(self.time), state.mix_at(optics, self.time)
        )
        return all(abs(a - b) < 1e-9 for a, b in zip(own, levels, strict=True))

    def _is_explained(self, lamp: Lamp) -> bool:
        """Tell whether a lamp's state gave what was found, when the outputs stopped."""
        keys = (lamp.key, *(key for key, _ in lamp.groups))
        fades = any(self._states[key].rests_at > self.time for key in keys)
        return self._distance(lamp, self._expected) <= fades * _STEP * len(lamp.outputs)

    def _distance(self, lamp: Lamp, frames: Mapping[str, Frame]) -> float:
        """Return by how much a lamp's outputs differ from what they are in `frames`."""
        return sum(
            abs(_level(found, number) - _level(frames[bank], number))
            if bank in frames
            else inf
            for bank, number, _ in lamp.outputs
            if (found := self._frames.get(bank))
        )

    def _render(
        self, time: float, banks: Iterable[str] | None = None
    ) -> dict[str, Frame]:
        wiring, states = self._wiring, without_effects(self._states)
        return {
            key: BankPlan(wiring, wiring.banks[key], states, time).frame(time)
            for key in (self._frames if banks is None else banks)
        }

    def _find_time(self, lamps: list[Lamp]) -> float:
        """Return how far the saved fades had come, from the levels that they left."""
        states = self._states
        keys = {lamp: (lamp.key, *(key for key, _ in lamp.groups)) for lamp in lamps}
        ends = {lamp: max(states[key].rests_at for key in keys[lamp]) for lamp in lamps}
        fading = [lamp for lamp in lamps if ends[lamp] > self._saved.time]
        if not fading:
            return self._saved.time if self._saved.stopped else self._now
        banks = {bank for lamp in fading for bank in lamp.banks}

        def distance(time: float) -> float:
            frames = self._render(time, banks)
            return sum(self._distance(lamp, frames) for lamp in fading)

        best = first = self._saved.time
        last = max(ends.values())
        for _ in range(8):
            step = (last - first) / 6
            best = min((first + step * index for index in range(7)), key=distance)
            first, last = max(first, best - step), min(last, best + step)
        return best


def _level(frame: Frame, number: int) -> float:
    """Return an output's light. Under the generator, the top step stands for full."""
    if number in frame.shared and frame.levels[number] >= 1 - _STEP:
        return frame.dim
    return frame.level(number)


def _lit_at(lamp: Lamp, state: LightState, levels: tuple[float, ...]) -> LightState:
    """Return the state that gives exactly these levels."""
    brightness, color, mix = lamp.optics.recognise(levels)
    return state._replace(
        on=True, brightness=brightness, color=color, mix=mix, fade=None, color_fade=None
    )
