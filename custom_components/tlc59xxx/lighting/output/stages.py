"""The stages that every lamp goes through, from its state to its outputs' levels.

    fades -> effects -> curve -> groups' dimmers -> mix -> master -> outputs

What a frame costs is mostly Python's calls, not its arithmetic. So each stage is
called once for all like lamps, with lists.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from itertools import groupby
from math import inf, prod
from operator import attrgetter
from typing import NamedTuple

from ..effects.animation import Brightnesses
from ..effects.feed import Feed
from ..effects.running import Effect, apply_effects
from ..optics import Mix, Mixes, Optics
from ..state import Effects, LightState
from ..wiring import Lamp, Output
from .dimmer_levels import MasterLevel, level_of
from .ramps import ColorRamp, ColorRamps, Ramp, Ramps

# An output that the generator dims cannot be fully on. This is the most it shows.
_FULL_UNDER_GENERATOR = 255 / 256


class Kind(NamedTuple):
    """What lamps must have in common in order to be rendered together."""

    optics: Optics
    effects: tuple[tuple[Effect, Feed | None], ...]
    """The effects in the order in which they apply, each with its group's feed."""
    dimmers: tuple[tuple[Lamp, LightState], ...]
    """The dimmers of the lamps' `keep_mix` groups, each with its state."""
    color_fades: bool


class MasterShare(NamedTuple):
    """Names the bank whose master dims a lamp, and says how it may do so."""

    bank: str
    by_generator: bool
    """Whether the chip's generator may do a part of the dimming.

    It is False for an inverted lamp, which the generator's off phase would light.
    """


class LitLamp(NamedTuple):
    """What the stages need to know of a lamp, until its next fade begins or ends."""

    kind: Kind
    master: MasterShare | None
    """None if no master dims the lamp."""
    outputs: Sequence[Output]
    """The lamp's outputs on one bank. A lamp on two banks is rendered for each."""
    state: LightState
    effects: Effects
    ramp: Ramp
    mix: Mix
    color_ramp: ColorRamp | None
    """None unless the lamp's colour fades."""


class Rendered(NamedTuple):
    """What like lamps show in one frame."""

    leds: list[float]
    """The levels of the first lamp's LEDs, of the second's, and so on."""
    undimmed: list[Output]
    """The outputs that a dimming generator must leave alone."""


def sort_by_kind(lamps: Iterable[LitLamp]) -> list[LikeLamps]:
    """Return a `LikeLamps` for each kind among these lamps."""
    by_kind = defaultdict(list)
    for lamp in lamps:
        by_kind[lamp.kind].append(lamp)
    return [LikeLamps(kind, alike) for kind, alike in by_kind.items()]


class LikeLamps:
    """Lamps of one kind, on any banks, which go through each stage together."""

    def __init__(self, kind: Kind, lamps: Sequence[LitLamp]) -> None:
        """Make a list of each thing that the stages need, with one item per lamp."""
        self._optics = optics = kind.optics
        self._ramps = ramps = Ramps([lamp.ramp for lamp in lamps])
        self._mixes: Mixes = [share for lamp in lamps for share in lamp.mix]
        fading = [lamp.color_ramp for lamp in lamps if lamp.color_ramp]
        self._color_ramps = ColorRamps(fading, optics) if fading else None

        # What does not fade is worked out here, and not for each frame.
        self._steady_brightnesses: Brightnesses = [] if ramps.moves else ramps.at(0.0)
        """Empty if the brightness of any lamp fades, and so is `_steady_levels`."""
        self._steady_levels = optics.curve.levels(self._steady_brightnesses)
        self._steady_factor = prod(
            level_of(d, state, inf) for d, state in kind.dimmers if not state.fade
        )
        self._fading_dimmers = [(d, state) for d, state in kind.dimmers if state.fade]

        self._colors = [lamp.state.color for lamp in lamps if lamp.state.color]
        positions = zip(*[lamp.effects.values() for lamp in lamps], strict=True)
        self._effects = [*zip(lamps[0].effects, positions, strict=True)]
        self._lamps, self._leds_each = lamps, len(kind.optics.grids)
        self._under_masters = _under_masters(lamps)
        self.size = len(self._mixes)
        """The number of LEDs."""
        self.outputs = [
            (output.bank, output.number, index * self._leds_each + output.led)
            for index, lamp in enumerate(lamps)
            for output in lamp.outputs
        ]
        """Each output's bank and number, and its LED's index in `Rendered.leds`."""

    def render(
        self, masters: Mapping[str, MasterLevel], now: float, *, lit: bool = False
    ) -> Rendered:
        """Take the lamps through all stages. With `lit`, blinks are left out."""
        levels, mixes = self._levels_and_mixes(now, lit)
        factor = self._steady_factor
        for dimmer, state in self._fading_dimmers:
            factor *= level_of(dimmer, state, now)
        leds = self._optics.led_levels(levels, mixes, factor)
        if not self._under_masters:
            return Rendered(leds, [])
        self._dim_by_masters(leds, masters)
        return Rendered(leds, self._keep_lowest(leds, masters, levels, mixes, factor))

    def _levels_and_mixes(self, now: float, lit: bool) -> tuple[list[float], Mixes]:
        """Take the lamps through their fades, their effects and their curve."""
        curve = self._optics.curve
        brightnesses = self._steady_brightnesses or self._ramps.at(now)
        mixes = self._color_ramps.at(now) if self._color_ramps else self._mixes
        if not self._effects:
            return self._steady_levels or curve.levels(brightnesses), mixes

        effects = [pair for pair in self._effects if not (lit and pair[0].pattern)]
        brightnesses, mixes, gains = apply_effects(
            effects, self._optics, now, brightnesses, self._colors, mixes
        )

        # An effect that leaves the brightnesses alone returns the list that it got.
        is_steady = brightnesses is self._steady_brightnesses
        levels = self._steady_levels if is_steady else curve.levels(brightnesses)
        if gains:
            levels = curve.with_gains(levels, gains)
        return levels, mixes

    def _dim_by_masters(
        self, leds: list[float], masters: Mapping[str, MasterLevel]
    ) -> None:
        """Dim the LEDs by the part of their master's level that no generator takes."""
        for (bank, by_generator), lamps in self._under_masters:
            master = masters[bank]
            factor = master.beyond_generator if by_generator else master.level
            if factor < 1:
                span = self._leds_of(lamps.start, lamps.stop)
                leds[span] = self._optics.dimmed(leds[span], factor)

    def _keep_lowest(
        self,
        leds: list[float],
        masters: Mapping[str, MasterLevel],
        levels: Sequence[float],
        mixes: Mixes,
        factor: float,
    ) -> list[Output]:
        """Show the lowest level on each lamp that its master would dim below that.

        Return the outputs of those lamps, which the generator must not dim either.
        """
        if not (lowest := self._optics.curve.lowest):
            return []
        undimmed: list[Output] = []
        at_lowest = self._optics.led_levels(levels, mixes, 0.0)
        for (bank, _), lamps in self._under_masters:
            master = masters[bank].level
            dimming = factor * master * _FULL_UNDER_GENERATOR
            for index in lamps:
                if master < 1 and levels[index] * dimming < lowest:
                    span = self._leds_of(index, index + 1)
                    leds[span] = at_lowest[span]
                    undimmed += self._lamps[index].outputs
        return undimmed

    def _leds_of(self, start: int, stop: int) -> slice:
        """Return where the LEDs of a range of lamps are in the list of all LEDs."""
        return slice(start * self._leds_each, stop * self._leds_each)


def _under_masters(lamps: Sequence[LitLamp]) -> list[tuple[MasterShare, range]]:
    """Return each run of lamps that a master dims alike, as a range of indexes."""
    runs, start = [], 0
    for master, run in groupby(lamps, attrgetter("master")):
        indexes = range(start, start + len([*run]))
        if master:
            runs.append((master, indexes))
        start = indexes.stop
    return runs
