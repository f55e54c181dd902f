"""What the frames that running chips hold say about the saved states."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from itertools import pairwise
from math import inf, prod

from .effects import BLINK_CUSTOM, Effect, Pattern
from .limit import Supply
from .render import BankPlan, level_of, mix_dimmers
from .restore_limited import limit_factors
from .saved import SavedLights
from .state import LightState, effects_on, without_effects
from .wiring import Bank, Frame, Generator, Group, Lamp, Wiring

_STEP = 1 / 256
_FIRST_TRIES = 7
_TIME_RESOLUTION = 0.005


class Evidence:
    """Compares saved states with the frames that running chips hold."""

    def __init__(
        self,
        wiring: Wiring,
        supplies: Sequence[Supply],
        saved: SavedLights,
        states: dict[str, LightState],
        answers: Mapping[str, Frame | None],
        lamps: Iterable[Lamp],
        now: float,
    ) -> None:
        """Take the lamps to restore, and the states, in which it corrects levels."""
        self._wiring, self._supplies, self._saved = wiring, supplies, saved
        frames = {key: frame for key, frame in answers.items() if frame}
        self._states, self._frames, self._now = states, frames, now
        self._answered = answers.keys()
        readable = [
            lamp
            for lamp in lamps
            if lamp.key not in saved.unreadable and frames.keys() & lamp.banks
        ]
        self._readable = set(readable)
        self._differing = {
            lamp
            for lamp in readable
            if lamp.key in saved.unknown or self._distance(lamp, saved.frames)
        }
        self._steady = [lamp for lamp in readable if not effects_on(lamp, states)]
        self._blinking = [lamp for lamp in readable if self._goes_dark(lamp)]
        self.paused_at = self._find_pause()
        """When the outputs stopped moving, if anything tells."""
        self._time = now if self.paused_at is None else self.paused_at
        self._expected, self._limited = self._render(self._time)
        self._is_stale = any(
            lamp in self._differing and not self._is_explained(lamp)
            for lamp in self._steady
            if lamp.key not in saved.unknown
        )

    def read_levels(self, banks: Collection[str]) -> None:
        """Correct the levels of the masters and groups that lie on these banks."""
        for key in banks:
            self._read_master(self._wiring.banks[key])
        for key, group in self._wiring.groups.items():
            if not group.is_master and self._wiring.banks_of(key).issubset(banks):
                self._read_mix(group)

    def read(self, lamp: Lamp) -> LightState:
        """Return a lamp's saved state, unless its outputs show another."""
        state = self._states[lamp.key]
        if lamp not in self._readable:
            return state
        levels = self._own_levels(lamp)
        # An off that was not saved leaves no mark on a lamp that waits for its turn.
        waits = state.on and not (state.brightness_at(self._time) or any(levels))
        if waits and self._is_stale:
            return _turned_off(state)
        if lamp not in self._differing:
            return state
        if effects_on(lamp, self._states):
            if any(levels) or (self._goes_dark(lamp) and not self._is_stale):
                return state
        elif self._is_explained(lamp) or self._is_own(lamp, levels):
            return self._with_blink(lamp, state)
        if any(levels):
            return self._with_blink(lamp, _lit_at(lamp, state, levels))
        return _turned_off(state)

    def _read_master(self, bank: Bank) -> None:
        """Take a master's level from its chip, if that contradicts the saved one."""
        master, frame = bank.master, self._frames.get(bank.key)
        if (
            not (master and master.dimmer and frame)
            or master.key in self._saved.unreadable
        ):
            return
        saved = self._saved.frames.get(bank.key)
        # On a chip that was saved, a lamp that was not has just been wired.
        new = self._saved.unknown if saved else ()
        members = [
            m for m in master.members if m in self._readable and m.key not in new
        ]
        same_dim = saved and _dim(saved.dim) == _dim(frame.dim)
        if same_dim and self._differing.isdisjoint(members):
            return
        state = self._states[master.key]
        # How a fade is split between the generator and the outputs is no evidence.
        if state.fade_at(self._time) and not self._unexplained(members):
            return
        level = level_of(master.dimmer, state, self._time)
        if bank.generator is not Generator.DIM_OR_BLINK:
            actual = 1.0 if self._outshine(members, level) else level
        elif state.fade and _dim(frame.dim) == _dim(self._expected[bank.key].dim):
            actual = level
        else:  # other software may use the generator for some outputs only
            lit = {
                output.number
                for lamp in members
                for output in lamp.outputs
                if frame.levels[output.number]
                and not (lamp.inverted or lamp.optics.curve.lowest)
            }
            actual = frame.dim if frame.shared >= lit else 1.0
        if _dim(actual) != _dim(level):
            self._set_level(master.dimmer, members, actual)

    def _read_mix(self, group: Group) -> None:
        """Put the level of a group that keeps its mix to full, if it is too low."""
        if group.dimmer:
            level = level_of(group.dimmer, self._states[group.key], self._time)
            members = [lamp for lamp in group.members if lamp in self._readable]
            if self._outshine(self._unexplained(members), level):
                self._set_level(group.dimmer, members, 1.0)

    def _set_level(self, level: Lamp, members: Iterable[Lamp], actual: float) -> None:
        self._states[level.key] = _lit_at(level, self._states[level.key], (actual,))
        self._expected, self._limited = self._render(self._time)
        self._differing.update(members)

    def _outshine(self, lamps: Iterable[Lamp], level: float) -> bool:
        """Tell whether any lamp is brighter than a level and a limit allow."""

        def most(bank: str) -> float:
            factor = self._limited.get(bank)
            return level if factor is None else level * factor + _STEP

        return any(
            frame.level(number) > lamp.optics.grids[led].at_least(most(bank))
            for lamp in lamps
            for bank, number, led in lamp.outputs
            if (frame := self._frames.get(bank))
            and not (lamp.inverted or lamp.optics.curve.lowest)
        )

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
        """Return what a lamp's LEDs show, without its master, groups and limit."""
        dimmers = mix_dimmers(self._wiring, lamp)
        if (master := self._wiring.banks[lamp.banks[0]].master) and master.dimmer:
            dimmers += [master.dimmer] * (len(lamp.banks) == 1)
        factor = prod(level_of(d, self._states[d.key], self._time) for d in dimmers)
        levels = [0.0] * len(lamp.optics.grids)
        for bank, number, led in lamp.outputs:
            if frame := self._frames.get(bank):
                level = _level(frame, number) / self._limited.get(bank, 1)
                levels[led] = max(levels[led], level)
        curve = lamp.optics.curve
        if max(levels) <= curve.lowest and max(levels) > curve.lowest * factor:
            factor = 1  # it is held at its lowest level
        return tuple(min(level / (factor or 1), curve.highest) for level in levels)

    def _is_own(self, lamp: Lamp, levels: tuple[float, ...]) -> bool:
        state, optics = self._states[lamp.key], lamp.optics
        own = optics.levels(
            state.brightness_at(self._time), state.mix_at(optics, self._time)
        )
        return all(abs(a - b) < 1e-9 for a, b in zip(own, levels, strict=True))

    def _unexplained(self, lamps: Iterable[Lamp]) -> list[Lamp]:
        """Return those lamps without an effect that show what no saved state gave."""
        return [
            lamp
            for lamp in lamps
            if lamp in self._differing
            and not (effects_on(lamp, self._states) or self._is_explained(lamp))
        ]

    def _is_explained(self, lamp: Lamp) -> bool:
        """Tell whether a lamp's state gave what was found, when the outputs stopped."""
        fades = self._rests_at(lamp) > self._time
        limited = not self._limited.keys().isdisjoint(lamp.banks)
        limited &= self._states[lamp.key].on  # a limit lights nothing that is off
        rounding = (fades + limited) * _STEP * len(lamp.outputs)
        # Dark is an off, and not the first step of a fade, rounded.
        if self._states[lamp.key].on and not any(self._own_levels(lamp)):
            rounding = 0
        return self._distance(lamp, self._expected) <= rounding

    def _distance(self, lamp: Lamp, frames: Mapping[str, Frame]) -> float:
        """Return by how much a lamp's outputs differ from what they are in `frames`."""
        found, given = [], []
        for bank, number, _ in lamp.outputs:
            if frame := self._frames.get(bank):
                found.append(_level(frame, number))
                given.append(_level(frames[bank], number) if bank in frames else inf)
        # Version 0.1 let a master take a lamp below its lowest level.
        if 0 < max(found) < max(given) <= lamp.optics.curve.lowest:
            return 0.0
        return sum(abs(a - b) for a, b in zip(found, given, strict=True))

    def _rests_at(self, lamp: Lamp) -> float:
        keys = (lamp.key, *(key for key, _ in lamp.groups))
        return max(self._states[key].rests_at for key in keys)

    def _goes_dark(self, lamp: Lamp) -> bool:
        return any(effect.goes_dark for effect in effects_on(lamp, self._states))

    def _render(self, time: float) -> tuple[dict[str, Frame], dict[str, float]]:
        """Return the frames that the states give, and the limits' factors in them."""
        wiring, states = self._wiring, without_effects(self._states)
        frames = {
            key: BankPlan(wiring, wiring.banks[key], states, time).frame(time)
            for key in self._answered
        }
        factors = limit_factors(
            self._supplies,
            frames,
            self._frames,
            self._saved.frames,
            [output for lamp in self._steady for output in lamp.outputs],
            [output for lamp in self._blinking for output in lamp.outputs],
        )
        for key, factor in factors.items():
            levels = [level * factor for level in frames[key].levels]
            frames[key] = frames[key]._replace(levels=levels)
        return frames, factors

    def _find_pause(self) -> float | None:
        """Return how far the saved fades had come, from the levels that they left."""
        saved, lamps = self._saved, self._steady
        last = max(map(self._rests_at, lamps), default=-inf)
        if last <= saved.time:
            return saved.time if saved.stopped else None
        if not self._differing:
            return saved.time

        def distance(time: float) -> float:
            frames, _ = self._render(time)
            return round(sum(self._distance(lamp, frames) for lamp in lamps), 9)

        return _find_least(distance, saved.time, last)


def _find_least(function: Callable[[float], float], first: float, last: float) -> float:
    """Return the first time at which a function that falls and then rises is least.

    It moves in steps, so a lower one may lie on either side of the least that were
    found, or between two of them.
    """
    step = (last - first) / (_FIRST_TRIES - 1)
    tries = [*(first + step * index for index in range(_FIRST_TRIES - 1)), last]
    values: dict[float, float] = {}
    while tries:
        values |= {time: function(time) for time in tries}
        times, least = sorted(values), min(values.values())
        best = [index for index, time in enumerate(times) if values[time] == least]
        gaps = list(pairwise(times))
        sides = [gaps[i] for i in (best[0] - 1, best[-1]) if 0 <= i < len(gaps)]
        tries = [(a + b) / 2 for a, b in sides if b - a > _TIME_RESOLUTION]
        if tries and least and (between := gaps[best[0] : best[-1]]):
            tries.append(sum(max(between, key=lambda gap: gap[1] - gap[0])) / 2)
    return times[best[0]]


def _dim(level: float) -> float:
    """Return a generator's level as it is read back, where the top step is full."""
    return 1.0 if level >= 1 - _STEP else level


def _level(frame: Frame, number: int) -> float:
    """Return an output's light. Under the generator, the top step stands for full."""
    level = frame.levels[number]
    return _dim(level) * _dim(frame.dim) if number in frame.shared else level


def _turned_off(state: LightState) -> LightState:
    return state._replace(on=False, effect=None, fade=None, color_fade=None)


def _lit_at(lamp: Lamp, state: LightState, levels: tuple[float, ...]) -> LightState:
    """Return the state that gives exactly these levels."""
    brightness, color, mix = lamp.optics.recognise(levels)
    return state._replace(
        on=True, brightness=brightness, color=color, mix=mix, fade=None, color_fade=None
    )
