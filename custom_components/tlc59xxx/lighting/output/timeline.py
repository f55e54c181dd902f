"""Turns states into the frames that banks show at a given time.

A `Timeline` sorts one bank's lamps into those that stand still and those that move. A
`Pipeline` sends the moving lamps of several timelines through `stages.py`.
"""

from collections.abc import Sequence, Set
from functools import cached_property
from math import inf
from operator import itemgetter

from ..effects.animation import Pattern
from ..effects.running import Effect
from ..state import LightState, States, visible
from ..wiring import Bank, Frame, Generator, Lamp, Wiring
from .dimmer_levels import MasterLevel, dimmest_level, idle_generator, master_level
from .ramps import brightness_ramp, color_ramp
from .stages import Kind, LitLamp, MasterShare, sort_by_kind


def group_dimmers(wiring: Wiring, lamp: Lamp) -> list[Lamp]:
    """Return the dimmers of the `keep_mix` groups that hold this lamp."""
    groups = (wiring.groups[key] for key, _ in lamp.groups)
    return [group.dimmer for group in groups if group.dimmer and not group.is_master]


class Timeline:
    """Gives one bank's frames from now until `ends`.

    A timeline ends when a fade on the bank begins or ends, or an alert ends. The lamps
    that stand still until then are rendered only once, when the timeline is made.
    """

    def __init__(
        self,
        wiring: Wiring,
        bank: Bank,
        states: States,
        now: float,
        blink: Pattern | None = None,
        on_blinker: Set[Lamp] = frozenset(),
    ) -> None:
        """Take the pattern of the chip's blinker, and the lamps that it blinks."""
        self.bank = bank
        self.ends = inf
        """When this timeline must be replaced, or `inf` if only a command ends it."""
        self.fades = False
        """Whether a fade is under way."""
        self.blinks = False
        """Whether the renderer blinks a lamp, as opposed to the chip's blinker."""
        self.moving: list[LitLamp] = []
        self._wiring, self._states, self._blink = wiring, states, blink
        self._effects: set[Effect] = set()

        master = bank.dimmer
        self.master_fades = bool(master and self._note_fades(states[master.key], now))
        self._dimmest = dimmest_level(bank, states, now) if self.master_fades else 1.0
        self.master = self.master_at(now)
        """The master's level when the timeline begins."""
        self._master_dims = self.master_fades or self.master.level != 1
        self._idle_dim = idle_generator(bank, states)

        self.still_levels = [0.0] * len(bank.grids)
        """The levels of the lamps that stand still."""
        self._shared = frozenset(
            range(len(bank.grids))
            if bank.generator is Generator.DIM_ALL
            else (output.number for lamp in on_blinker for output in lamp.outputs)
        )
        """The outputs that are always under the generator."""
        self._shared_when_dimmed = self._shared
        """The outputs that are under the generator while it dims."""
        self._sort_lamps(on_blinker, now)

    def frame(self, now: float, *, lit: bool = False) -> Frame:
        """Return the frame at a time, or with `lit` as if no blink had a dark phase."""
        return self._pipeline.frames(now, lit=lit)[self.bank.key]

    def master_at(self, now: float) -> MasterLevel:
        """Return the master's level at a time."""
        return master_level(self.bank, self._states, self._dimmest, now)

    def frame_of(self, levels: Sequence[float], generator: float) -> Frame:
        """Return the frame with these levels, and with the generator at its level."""
        if self._blink:
            return Frame(levels, self._shared, blink=self._blink)
        if generator < 1:
            return Frame(levels, self._shared_when_dimmed, generator)
        return Frame(levels, self._shared, self._idle_dim)

    def next_edge(self, now: float) -> float:
        """Return when an effect next changes, or else when the timeline ends."""
        due = self.ends
        for effect in self._effects:
            due = min(due, effect.next_change(now))
        return due

    @cached_property
    def _pipeline(self) -> Pipeline:
        return Pipeline([self])

    def _sort_lamps(self, on_blinker: Set[Lamp], now: float) -> None:
        """Render the lamps that stand still, and note the others as moving."""
        key, still = self.bank.key, list[LitLamp]()
        changed_by_groups = self._lamps_changed_by_groups()
        for lamp in self.bank.lamps:
            state = self._states[lamp.key]
            if state.is_steady and lamp not in changed_by_groups:
                # Most lamps are like this, and the stages' result for them is cached.
                leds = lamp.optics.steady(state.brightness, state.color)
                for bank, number, led in lamp.outputs:
                    if bank == key:
                        self.still_levels[number] = leds[led]
            elif state.dark_at > now:
                lit = self._lit_lamp(lamp, lamp in on_blinker, now)
                (self.moving if self._note_movement(lit, now) else still).append(lit)

        self._shared_when_dimmed |= {
            output.number
            for lit in (*still, *self.moving)
            if lit.master and lit.master.by_generator
            for output in lit.outputs
        }
        for alike in sort_by_kind(still):
            levels, undimmed = alike.render({key: self.master}, now)
            for _, number, index in alike.outputs:
                self.still_levels[number] = levels[index]
            self._shared_when_dimmed -= {output.number for output in undimmed}

    def _lamps_changed_by_groups(self) -> set[Lamp]:
        """Return the lamps that a dimmer may dim, or that a group's effect runs on."""
        if self._master_dims:
            return set(self.bank.lamps)
        return {
            lamp
            for key, group in self._wiring.groups.items()
            if self._states[key].effect or (group.dimmer and not group.is_master)
            for lamp in group.members
        }

    def _lit_lamp(self, lamp: Lamp, is_on_blinker: bool, now: float) -> LitLamp:
        """Gather what the stages need to know of a lamp."""
        bank, states, optics = self.bank, self._states, lamp.optics
        if alert := states[lamp.key].alert_at(now):
            self.ends = min(self.ends, alert.ends)
        state, effects = visible(lamp, states, now)
        if is_on_blinker:
            effects = {}
        color_fade = color_ramp(state, optics, now)
        kind = Kind(
            optics,
            tuple([(effect, position.feed) for effect, position in effects.items()]),
            tuple([(d, states[d.key]) for d in group_dimmers(self._wiring, lamp)]),
            color_fades=color_fade is not None,
        )
        under_master = (
            self._master_dims
            and len(lamp.banks) == 1
            and bank.generator is not Generator.DIM_ALL
        )
        return LitLamp(
            kind,
            MasterShare(bank.key, not lamp.inverted) if under_master else None,
            [output for output in lamp.outputs if output.bank == bank.key],
            state,
            effects,
            brightness_ramp(state, now),
            state.mix or optics.mix(state.color),
            color_fade,
        )

    def _note_movement(self, lamp: LitLamp, now: float) -> bool:
        """Note a lamp's effects and fades, and tell whether its outputs may change."""
        self._effects.update(lamp.effects)
        self.blinks |= any(effect.pattern for effect in lamp.effects)
        states = [lamp.state, *(state for _, state in lamp.kind.dimmers)]
        fading = [self._note_fades(state, now) for state in states]
        return self.master_fades or any(fading) or bool(lamp.effects)

    def _note_fades(self, state: LightState, now: float) -> bool:
        """Tell whether a light is fading now, and shorten the timeline for its fades.

        The timeline has to end when one of the fades begins or ends.
        """
        runs = False
        for fade in state.fades_at(now):
            self.ends = min(self.ends, fade.begins if now < fade.begins else fade.ends)
            runs |= now >= fade.begins
        self.fades |= runs
        return runs


class Pipeline:
    """Renders several banks at once, so that like lamps on all of them go together."""

    def __init__(self, timelines: Sequence[Timeline]) -> None:
        """Take a timeline for each bank."""
        self.timelines = timelines
        self._like_lamps = sort_by_kind(lamp for t in timelines for lamp in t.moving)

        # A frame begins as one list of all still levels, followed by the moving LEDs.
        # For each output, work out where in that list its level will be.
        self._still_levels: list[float] = []
        spans: dict[str, slice] = {}
        for timeline in timelines:
            start = len(self._still_levels)
            self._still_levels += timeline.still_levels
            spans[timeline.bank.key] = slice(start, len(self._still_levels))
        sources, start = [*range(len(self._still_levels))], len(self._still_levels)
        for alike in self._like_lamps:
            for bank, number, index in alike.outputs:
                sources[spans[bank].start + number] = start + index
            start += alike.size
        self._pick_outputs = itemgetter(*sources)
        self._banks = [(t.bank.key, t, spans[t.bank.key]) for t in timelines]
        self._masters = {t.bank.key: t.master for t in timelines}
        self._fading_masters = [t for t in timelines if t.master_fades]

    def frames(self, now: float, *, lit: bool = False) -> dict[str, Frame]:
        """Return each bank's frame. With `lit`, blinks have no dark phase."""
        masters = self._masters
        for timeline in self._fading_masters:
            masters[timeline.bank.key] = timeline.master_at(now)
        levels, undimmed = self._still_levels.copy(), []
        for alike in self._like_lamps:
            rendered = alike.render(masters, now, lit=lit)
            levels += rendered.leds
            undimmed += rendered.undimmed

        outputs = [*self._pick_outputs(levels)]
        frames = {
            key: timeline.frame_of(outputs[span], masters[key].generator)
            for key, timeline, span in self._banks
        }
        for key, number, _ in undimmed:
            frames[key] = frames[key]._replace(shared=frames[key].shared - {number})
        return frames
