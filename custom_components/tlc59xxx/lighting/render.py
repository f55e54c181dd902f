"""From states to the frame that a bank shows at a given time."""

from collections.abc import Set
from math import floor, inf, prod
from typing import NamedTuple

from .animation import Painter, Pattern, Position
from .color import Color, Palette, Space
from .effects import Effect
from .led_tables import led_tables
from .levels import dimmest_level, idle_generator, level_of, master_and_generator
from .optics import Levels, Table
from .state import Effects, LightState, States, showing, visible
from .wiring import Bank, Frame, Generator, Lamp, Wiring

# Under the generator, full light is one step short.
_FULL_UNDER_GENERATOR = 255 / 256


def mix_dimmers(wiring: Wiring, lamp: Lamp) -> list[Lamp]:
    """Return the dimmers of the groups that keep their mix and hold this lamp."""
    groups = (wiring.groups[key] for key, _ in lamp.groups)
    return [group.dimmer for group in groups if group.dimmer and not group.is_master]


class _Moving(NamedTuple):
    """A lamp that is worked out in full for each frame."""

    lamp: Lamp
    state: LightState
    effects: Effects
    dimmers: list[Lamp]
    """Those of its groups that keep their mix."""


# These are plain tuples, which unpack faster than named ones.
type _Dimmed = tuple[int, Table, int, Position, float]
"""An output, its table and resolution; its lamp's position and own brightness."""
type _Tinted = tuple[list[tuple[int, list[float], int]], Position, Color, Palette]
"""A lamp's outputs, each with its table and LED; its position, colour and palette."""


class Timeline:
    """A bank's frames from now until `ends`, when some fade or alert begins or ends.

    What stands still until then is worked out once.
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
        """Take the pattern of the chip's blinker, and the lamps that it runs."""
        self.ends = inf
        self.fades = False
        """A fade is moving."""
        self.blinks = False
        """A blink runs through the PWM registers."""
        self._bank, self._states, self._since = bank, states, now
        self._blink = blink
        self._levels = [0.0] * len(bank.grids)
        self._ramps: list[tuple[int, Table, float, float]] = []
        self._dimmed: dict[Effect, list[_Dimmed]] = {}
        self._tinted: dict[Effect, list[_Tinted]] = {}
        self._painted: list[tuple[Painter, list[tuple[int, int]]]] = []
        self._moving: list[_Moving] = []
        self._effects: set[Effect] = set()
        master = bank.dimmer
        self._master_fades = bool(master and self._note_fades(states[master.key], now))
        self._dimmest = dimmest_level(bank, states, now) if self._master_fades else 1.0
        self._dimming = master_and_generator(bank, states, self._dimmest, now)

        shared: set[int] = set()
        under_groups = self._lamps_changed_by_groups(wiring)
        for lamp in bank.lamps:
            state = states[lamp.key]
            if state.is_steady and lamp not in under_groups:
                leds = lamp.optics.steady(state.brightness, state.color)
                self._put(lamp, leds, False, self._levels, shared)
            elif state.dark_at > now:
                if alert := state.alert_at(now):
                    self.ends = min(self.ends, alert.ends)
                state, effects = visible(lamp, states, now)
                if lamp in on_blinker:
                    effects = {}
                dimmers = mix_dimmers(wiring, lamp)
                self._add(_Moving(lamp, state, effects, dimmers), shared, now)
        shared.update(output.number for lamp in on_blinker for output in lamp.outputs)
        self._shared = frozenset(
            range(len(bank.grids)) if bank.generator is Generator.DIM_ALL else shared
        )
        self._idle_dim = idle_generator(bank, states)

    def frame(self, now: float, *, lit: bool = False) -> Frame:
        """Return the frame at a time, or with `lit` as if no blink had a dark phase."""
        levels, shared = self._levels.copy(), self._shared
        elapsed = now - self._since
        for number, table, start, slope in self._ramps:
            levels[number] = table[floor(start + slope * elapsed)]
        for effect, outputs in self._dimmed.items():
            animate, time = effect.animation.brightness, effect.time(now)
            for number, table, resolution, position, own in outputs:
                index = animate(time, position, own) * resolution
                levels[number] = table[floor(index + 0.5)] if index else 0.0
        for effect, lamps in self._tinted.items():
            paint, time = effect.animation.color, effect.time(now)
            for leds, position, color, palette in lamps:
                values = paint(time, position, color, palette).values
                for number, by_value, led in leds:
                    levels[number] = by_value[values[led]]
        for painter, wired in self._painted:
            painted = painter()
            for number, led in wired:
                levels[number] = painted[led]
        master, generator = (
            master_and_generator(self._bank, self._states, self._dimmest, now)
            if self._master_fades
            else self._dimming
        )
        if self._moving:
            all_shared = set(shared)
            for moving in self._moving:
                shown, is_shared = self._leds(moving, master, generator, now, lit)
                self._put(moving.lamp, shown, is_shared, levels, all_shared)
            shared = frozenset(all_shared)
        if self._blink:
            return Frame(levels, shared, blink=self._blink)
        return Frame(levels, shared, generator if generator < 1 else self._idle_dim)

    def next_edge(self, now: float) -> float:
        """Return when an effect next changes, or else when the timeline ends."""
        due = self.ends
        for effect in self._effects:
            due = min(due, effect.next_change(now))
        return due

    def _lamps_changed_by_groups(self, wiring: Wiring) -> set[Lamp]:
        """Return the lamps that a dimmer dims, or that a group's effect runs on."""
        if self._master_fades or self._dimming[0] != 1:
            return set(self._bank.lamps)
        return {
            lamp
            for key, group in wiring.groups.items()
            if self._states[key].effect or (group.dimmer and not group.is_master)
            for lamp in group.members
        }

    def _note_fades(self, state: LightState, now: float) -> bool:
        """Shorten the timeline to a fade's next start or end. Tell if one runs."""
        moves = False
        for fade in state.fades_at(now):
            self.ends = min(self.ends, fade.begins if now < fade.begins else fade.ends)
            moves |= now >= fade.begins
        self.fades |= moves
        return moves

    def _add(self, moving: _Moving, shared: set[int], now: float) -> None:
        """Choose the cheapest way to render a lamp."""
        (lamp, state, effects, dimmers), (master, generator) = moving, self._dimming
        fades = self._note_fades(state, now)
        dimmer_fades = [self._note_fades(self._states[d.key], now) for d in dimmers]
        blinks = any(effect.pattern for effect in effects)
        self.blinks |= blinks
        self._effects.update(effects)
        if self._master_fades or any(dimmer_fades) or blinks:
            is_cheap = False
        elif fades:
            is_cheap = not effects and self._add_ramp(moving, now)
        else:
            is_cheap = not effects or self._add_effect(moving, now)
        if is_cheap:
            leds, is_shared = self._leds(moving, master, generator, now, False)
            self._put(lamp, leds, is_shared, self._levels, shared)
        else:
            self._moving.append(moving)

    def _add_ramp(self, moving: _Moving, now: float) -> bool:
        """Have a fade looked up in a table; tell whether it can be."""
        lamp, fade = moving.lamp, moving.state.fade
        if not fade or len(lamp.optics.grids) > 1 or self._is_scaled(moving, now):
            return False
        first, last = fade.lit_ends
        table, resolution = lamp.optics.table, lamp.optics.resolution
        start = fade.brightness(now) * resolution + 0.5
        slope = (last - first) * resolution / (fade.ends - fade.begins)
        self._ramps += [(n, table, start, slope) for n, _ in self._outputs(lamp)]
        return True

    def _add_effect(self, moving: _Moving, now: float) -> bool:
        """Have an effect looked up in tables; tell whether it can be."""
        lamp, state, effects, _ = moving
        if len(effects) > 1 or self._is_scaled(moving, now):
            return False
        ((effect, position),) = effects.items()
        optics, own = lamp.optics, state.brightness_at(now)
        mix = state.mix_at(optics, now)
        if painter := effect.animation.painter(position, optics, own, mix):
            self._painted.append((painter, self._outputs(lamp)))
            return True
        if len(optics.grids) == 1:
            self._dimmed.setdefault(effect, []).extend(
                (number, optics.table, optics.resolution, position, own)
                for number, _ in self._outputs(lamp)
            )
            return True
        takes_rgb = lamp.palette.spaces == (Space.RGB,)
        tables = effect.animation.only_hues and takes_rgb and led_tables(optics, own)
        if not (tables and state.color):
            return False
        leds = [(number, tables[led], led) for number, led in self._outputs(lamp)]
        tinted = (leds, position, state.color, lamp.palette)
        self._tinted.setdefault(effect, []).append(tinted)
        return True

    def _outputs(self, lamp: Lamp) -> list[tuple[int, int]]:
        """Return the numbers of a lamp's outputs on this bank, each with its LED."""
        return [(n, led) for bank, n, led in lamp.outputs if bank == self._bank.key]

    def _is_scaled(self, moving: _Moving, now: float) -> bool:
        """Tell whether a lamp's levels depend on more than brightness and colour."""
        (lamp, state, _, dimmers), (master, generator) = moving, self._dimming
        if state.mix or self._factor(dimmers, now) != 1:
            return True
        if master < 1 and self._takes_master_level(lamp):
            return master != generator or lamp.inverted or lamp.optics.curve.lowest > 0
        return False

    def _factor(self, dimmers: list[Lamp], now: float) -> float:
        """Return the product of these dimmers' levels."""
        return prod([level_of(d, self._states[d.key], now) for d in dimmers])

    def _leds(
        self, moving: _Moving, master: float, generator: float, now: float, lit: bool
    ) -> tuple[Levels, bool]:
        """Return the levels of a lamp's LEDs, and whether the generator dims them."""
        lamp, state, effects, dimmers = moving
        if lit:
            effects = {e: position for e, position in effects.items() if not e.pattern}
        optics, (brightness, mix) = lamp.optics, showing(lamp, state, effects, now)
        factor = self._factor(dimmers, now) if dimmers else 1.0
        if master == 1 or not self._takes_master_level(lamp):
            return optics.levels(brightness, mix, factor), False

        lowest, dimmed = optics.curve.lowest, factor * master * _FULL_UNDER_GENERATOR
        if lowest and optics.curve.level(brightness) * dimmed < lowest:
            return optics.levels(brightness, mix, 0), False
        # The generator's off phase would light an inverted lamp.
        is_shared = generator < 1 and not lamp.inverted
        levels = optics.levels(brightness, mix, factor)
        if (rest := master / generator if is_shared else master) < 1:
            pairs = zip(optics.grids, levels, strict=True)
            levels = tuple([grid.at_least(level * rest) for grid, level in pairs])
        return levels, is_shared

    def _put(
        self,
        lamp: Lamp,
        leds: Levels,
        is_shared: bool,
        levels: list[float],
        shared: set[int],
    ) -> None:
        for bank, number, led in lamp.outputs:
            if bank == self._bank.key:
                levels[number] = leds[led]
                if is_shared:
                    shared.add(number)

    def _takes_master_level(self, lamp: Lamp) -> bool:
        """Tell whether the master dims this lamp output by output."""
        return len(lamp.banks) == 1 and self._bank.generator is not Generator.DIM_ALL
