"""Checks the saved states against the frames that running chips hold."""

from bisect import bisect_left
from collections.abc import Iterable, Mapping
from math import ceil, prod

from ..control.dimmers import fade_out_of, has_lost_its_dimmer
from ..effects.animation import Pattern
from ..effects.catalog import BLINK_CUSTOM
from ..output.dimmer_levels import level_of
from ..output.supply_load import Supply, peak_draw
from ..output.timeline import Timeline
from ..state import LightState, States, effects_on, without_effects
from ..wiring import Frame, Generator, Group, Lamp, Wiring
from .saved_lights import SavedLights

_TOP_STEP = 255 / 256
"""The highest level of a generator, and of an output that the generator dims."""
# How far a fading output may be from the level at the time that was found for it.
_FADE_TOLERANCE = 2 / 256
_MILLISECOND = 0.001


class Readback:
    """Confirms the saved states, or replaces them with what the outputs show."""

    def __init__(
        self,
        wiring: Wiring,
        supplies: Iterable[Supply],
        saved: SavedLights,
        states: States,
        found: Mapping[str, Frame],
        lamps: Iterable[Lamp],
    ) -> None:
        """Take the frames that were read, and the lamps to restore."""
        self._wiring, self._saved, self._found = wiring, saved, found
        self._states = dict(states)
        self._shown = {
            lamp: levels
            for lamp in lamps
            if lamp.key not in saved.unverifiable
            and (levels := self._levels(lamp, found))
        }
        end = max([saved.time, *(state.rests_at for state in states.values())])
        self._first, self._last = self._render(saved.time), self._render(end)
        self._varying = self._under_a_moving_limit(supplies)
        self.paused_at = self._find_pause(end)
        """When the saved fades give what the chips show, or None if that is unknown."""
        self._time = self.paused_at or saved.time

    def states(self, now: float) -> dict[str, LightState]:
        """Return the states, corrected where the outputs contradict them."""
        saved, states = self._saved, self._states
        differing = self._differing()
        # A lamp that was added since the save has no saved state to match. So its
        # outputs are no evidence that the file is outdated.
        new = {lamp for lamp in differing if lamp.key in saved.unknown}
        outdated = not all(map(self._is_as_saved, differing - new))
        outdated |= bool(new and not saved.frames)
        if outdated:
            self._read_dimmers(differing)
            differing = self._differing()
        for lamp, levels in self._shown.items():
            state = states[lamp.key]
            if not any(levels):
                if outdated or not state.on:
                    states[lamp.key] = state.darkened()
            elif lamp in differing and (outdated or lamp in new):
                state = _lit_at(lamp, state, self._own_levels(lamp))
                states[lamp.key] = self._with_blink(lamp, state, now)
        return states

    def _find_pause(self, end: float) -> float | None:
        """Return the first time at which the saved fades reach what the chips show.

        That is when the last frame was sent. With no fade to tell by, return the time
        of the save after a clean stop, and None after a crash.
        """
        saved = self._saved
        fading = {
            lamp: (first, last)
            for lamp in self._shown
            if not effects_on(lamp, self._states)
            and (first := self._levels(lamp, self._first))
            != (last := self._levels(lamp, self._last))
        }
        if not fading:
            return saved.time if saved.stopped else None
        if saved.frames and all(map(self._is_as_saved, fading)):
            return saved.time
        # A supply's limit changes its lamps' levels, which would give a wrong time. So
        # go by the lamps that are under no limit, if there are any.
        voters = [lamp for lamp in fading if self._varying.isdisjoint(lamp.banks)]

        def is_reached(milliseconds: int) -> bool:
            # Use the majority of outputs, so that one lamp changed after the save
            # cannot skew the time.
            frames, ahead = self._render(saved.time + milliseconds * _MILLISECOND), 0
            for lamp in voters or fading:
                rows = (*fading[lamp], self._levels(lamp, frames), self._shown[lamp])
                for first, last, level, shown in zip(*rows, strict=True):
                    lead = (last - first) * (shown - level)
                    ahead += (lead > 0) - (lead < 0)
            return ahead <= 0

        times = range(ceil((end - saved.time) / _MILLISECOND) + 1)
        return saved.time + bisect_left(times, True, key=is_reached) * _MILLISECOND

    def _under_a_moving_limit(self, supplies: Iterable[Supply]) -> set[str]:
        """Return the banks that a limit dims by a factor which keeps changing."""
        effects = [state.effect for state in self._states.values() if state.effect]
        if self._first == self._last and all(effect.pattern for effect in effects):
            return set()
        return {
            bank
            for supply in supplies
            for frames in (self._first, self._last)
            if peak_draw(supply, frames, frames.keys()) > supply.limit
            for bank in supply.loads
        }

    def _differing(self) -> set[Lamp]:
        """Return the lamps whose outputs are not what their states give."""
        frames, differing = self._render(self._time), set()
        for lamp, shown in self._shown.items():
            given = self._levels(lamp, frames)
            first, last = (self._levels(lamp, f) for f in (self._first, self._last))
            effects = effects_on(lamp, self._states)
            if effects or self._varying.intersection(lamp.banks):
                # An effect or a supply's limit makes the lamp's level impossible to
                # predict. So compare only whether it is lit or dark.
                may_be_dark = any(effect.animation.goes_dark for effect in effects)
                fits = may_be_dark or any(shown) in (any(first), any(last))
            else:
                fading = first != last and any(shown) and any(given)
                error = max(abs(a - b) for a, b in zip(shown, given, strict=True))
                fits = error <= (_FADE_TOLERANCE if fading else 0)
            state = self._states[lamp.key]
            if not fits or has_lost_its_dimmer(lamp, state, self._states, self._time):
                differing.add(lamp)
        return differing

    def _is_as_saved(self, lamp: Lamp) -> bool:
        """Tell whether a lamp shows what the saved frames have for it.

        A bank that has no saved frame counts as matching.
        """
        frames = {**self._found, **self._saved.frames}
        return self._shown[lamp] == self._levels(lamp, frames)

    def _read_dimmers(self, differing: Iterable[Lamp]) -> None:
        """Correct the dimmers' levels, after the file has turned out to be outdated.

        A master takes its level from its chip's generator. Any dimmer goes to full if a
        member shows more light than the dimmer's saved level would let through.
        """
        given = self._render(self._time)
        for key, frame in self._found.items():
            bank, level = self._wiring.banks[key], _top_as_full(frame.dim)
            has_register = bank.generator is Generator.DIM_OR_BLINK
            if bank.master and has_register and level != _top_as_full(given[key].dim):
                # If no lit output is under the generator, its level was only set in
                # advance, and says nothing about the master.
                is_unused = any(frame.levels) and not frame.shared
                self._set_level(bank.master, 1.0 if is_unused else level or 1.0)
        for lamp in differing:
            step = 1 / lamp.optics.grids[0].steps
            for key, _ in reversed(lamp.groups):  # its master comes last
                most = lamp.optics.curve.highest * self._factor(lamp) + step
                ends_dark = fade_out_of(self._states[key], self._time)
                if max(self._shown[lamp]) > (0 if ends_dark else most):
                    self._set_level(self._wiring.groups[key], 1.0)

    def _set_level(self, group: Group, level: float) -> None:
        """Set a dimmer's level, but only if all of its members could be read."""
        if group.dimmer and all(lamp in self._shown for lamp in group.members):
            state = self._states[group.key]
            self._states[group.key] = _lit_at(group.dimmer, state, [level])

    def _factor(self, lamp: Lamp) -> float:
        """Return the product of the dimmers over a lamp."""
        dimmers = (self._wiring.groups[key].dimmer for key, _ in lamp.groups)
        return prod(level_of(d, self._states[d.key], self._time) for d in dimmers if d)

    def _master_of(self, lamp: Lamp) -> float | None:
        """Return the level of a lamp's master, if it has one that is not at full."""
        master = self._wiring.banks[lamp.banks[0]].master
        if not (master and master.dimmer and lamp in master.members):
            return None
        level = level_of(master.dimmer, self._states[master.key], self._time)
        return level if level < 1 else None

    def _own_levels(self, lamp: Lamp) -> list[float]:
        """Return the levels that a lamp's LEDs would show without its dimmers."""
        levels, factor = [0.0] * len(lamp.optics.grids), self._factor(lamp) or 1
        for bank, number, led in lamp.outputs:
            if frame := self._found.get(bank):
                level = _level(frame, number)
                if number not in frame.shared and (master := self._master_of(lamp)):
                    # The renderer rounds up when it applies the master in software, so
                    # round down to undo that.
                    level = lamp.optics.grids[led].at_most(level / master) * master
                levels[led] = max(levels[led], level / factor)
        return [min(level, lamp.optics.curve.highest) for level in levels]

    def _with_blink(self, lamp: Lamp, state: LightState, now: float) -> LightState:
        """Return a lamp's state with the blink that its chip is running, if any."""
        for bank, number, _ in lamp.outputs:
            frame = self._found.get(bank)
            if frame and frame.blink and number in frame.shared:
                state = state._replace(pattern=Pattern(*frame.blink))
                return state._replace(effect=state.begin_effect(BLINK_CUSTOM, now))
        return state

    def _levels(self, lamp: Lamp, frames: Mapping[str, Frame]) -> list[float]:
        """Return what frames give on those outputs of a lamp that could be read."""
        return [_level(frames[b], n) for b, n, _ in lamp.outputs if b in self._found]

    def _render(self, time: float) -> dict[str, Frame]:
        """Return the frames that the states give, with no effect and no limit."""
        wiring, states = self._wiring, without_effects(self._states)
        return {
            key: Timeline(wiring, bank, states, time).frame(time)
            for key, bank in wiring.banks.items()
        }


def _top_as_full(level: float) -> float:
    """Return 1 for the generator's top step, which stands for full."""
    return 1.0 if level >= _TOP_STEP else level


def _level(frame: Frame, number: int) -> float:
    if number in frame.shared:
        return _top_as_full(frame.levels[number]) * _top_as_full(frame.dim)
    return frame.levels[number]


def _lit_at(lamp: Lamp, state: LightState, levels: Iterable[float]) -> LightState:
    """Return the steady state that gives exactly these levels."""
    brightness, color, mix = lamp.optics.recognise(tuple(levels))
    return state._replace(
        on=True, brightness=brightness, color=color, mix=mix, fade=None, color_fade=None
    )
