"""Dims a supply's frames by one factor, until they fit into its limit."""

from collections.abc import Callable, Mapping, Sequence
from functools import cache, lru_cache, partial
from math import ceil, floor, log, sumprod
from operator import itemgetter

from ..curve import Grid
from ..wiring import Bank, Frame, Wiring
from .search import first_number
from .supply_load import TOLERANCE, Supply

# The number of an output's steps, times this, is enough notches to take any level below
# the first step.
_NOTCHES_PER_STEP = 40
# Outputs with this many steps are dimmed through a lookup table. With more steps, the
# table would cost more than it saves.
_TABLE_STEPS = 256

type _Scaler = Callable[[int, bool], Sequence[float]]
"""Takes a number of notches and `keep_lit`, and returns the lowered levels."""


class Limiter:
    """Dims the outputs of a supply's banks by the fewest notches that make them fit.

    A *notch* is the factor that takes full light down by one step, such as 255/256. The
    limiter's factor is always a whole number of notches. So a steady lamp does not
    jitter with the rounding of other lamps that get brighter.
    """

    def __init__(self, wiring: Wiring, supply: Supply) -> None:
        """Work out what is the same for every frame."""
        self.supply = supply
        banks = [wiring.banks[key] for key in supply.loads]
        self._switched = next((bank for bank in banks if not bank.dims), None)
        """The supply's bank whose outputs cannot dim, or None if all of them dim.

        A supply that has such a bank has no other.
        """
        self._grids = [grid for bank in banks for grid in bank.grids]
        self._steps = max((grid.steps for grid in self._grids), default=1)
        self._notch = 1 - 1 / self._steps
        self._has_table = all(g.fine_steps == _TABLE_STEPS for g in self._grids)
        self._loads: list[float] = []
        self._spans: dict[str, slice] = {}
        for key, loads in supply.loads.items():
            self._spans[key] = slice(len(self._loads), len(self._loads) + len(loads))
            self._loads += loads
        self._first_steps = sumprod(self._loads, [1 / g.steps for g in self._grids])
        """The most that the outputs draw at their first steps."""

    def limited(
        self, frames: Mapping[str, Frame], lit: Mapping[str, Frame], room: float
    ) -> dict[str, Frame]:
        """Return the supply's frames, dimmed so that they draw at most `room` mA.

        The result is empty if they fit as they are. A bank with blinking lamps counts
        with its frame in `lit`, in which every blink is lit. The other lamps then do
        not pulse along with the blink.
        """
        room = max(room, 0)
        levels, loads = self._row({**frames, **lit} if lit else frames)
        if (asked := sumprod(levels, loads)) <= room + TOLERANCE:
            return {}
        if bank := self._switched:
            return {bank.key: self._fit_switched(bank, frames[bank.key], room, asked)}

        scale = self._scaler(levels)
        # What is lit stays lit, unless even the outputs' first steps are too much.
        keep_lit = (
            self._first_steps <= room
            or sumprod(scale(self._steps * _NOTCHES_PER_STEP, True), loads) <= room
        )
        tried: dict[int, Sequence[float]] = {}

        def fits(notch: int) -> bool:
            tried[notch] = scale(notch, keep_lit)
            return sumprod(tried[notch], loads) <= room + TOLERANCE

        guess = ceil(log(max(room / asked, TOLERANCE), self._notch))
        notch = first_number(fits, guess)
        if lit:
            tried[notch] = self._scaler(self._row(frames)[0])(notch, keep_lit)
        row = list(tried[notch])
        return {
            key: Frame(row[span], frame.shared, frame.dim, frame.blink)
            for key, span in self._spans.items()
            if (frame := frames.get(key))
        }

    def _fit_switched(
        self, bank: Bank, frame: Frame, room: float, asked: float
    ) -> Frame:
        """Fit a bank whose outputs cannot dim into `room` mA.

        Dim the whole bank if it has a master. Otherwise switch off each output for
        which no room is left.
        """
        if dimmer := bank.dimmer:
            steps = dimmer.optics.grids[0].fine_steps
            return frame._replace(dim=floor(frame.dim * room / asked * steps) / steps)
        levels = []
        for on, load in zip(frame.levels, self._loads, strict=True):
            levels.append(on if load <= room + TOLERANCE else 0.0)
            room -= levels[-1] * load
        return frame._replace(levels=levels)

    def _row(self, frames: Mapping[str, Frame]) -> tuple[list[float], list[float]]:
        """Return the outputs' levels, and their loads after the generators' dimming."""
        levels, loads = [0.0] * len(self._loads), self._loads.copy()
        for key, span in self._spans.items():
            if frame := frames.get(key):
                levels[span] = frame.levels
                if frame.dim < 1:
                    for number in frame.shared:
                        loads[span.start + number] *= frame.dim
        return levels, loads

    def _scaler(self, levels: Sequence[float]) -> _Scaler:
        """Return a function that gives these levels, some notches lower."""
        if not self._has_table:
            return partial(self._scaled, levels)
        # Looking up is several times faster than working out each level.
        steps = self._steps
        try:
            pick = itemgetter(*itemgetter(*levels)(_step_numbers(steps)))
        except KeyError:
            # A level is between two steps, so round all levels up to a step.
            pick = itemgetter(*[ceil(level * steps) for level in levels])
        return lambda notch, keep_lit: pick(_lowered(steps, notch, keep_lit))

    def _scaled(
        self, levels: Sequence[float], notch: int, keep_lit: bool
    ) -> list[float]:
        factor = self._notch**notch
        rounded = Grid.nearest_lit if keep_lit else Grid.nearest
        pairs = zip(self._grids, levels, strict=True)
        return [rounded(grid, level * factor) for grid, level in pairs]


@cache
def _step_numbers(steps: int) -> dict[float, int]:
    """Return the number of each step, by its level."""
    return {step / steps: step for step in range(steps + 1)}


@lru_cache(maxsize=512)
def _lowered(steps: int, notch: int, keep_lit: bool) -> list[float]:
    """Return the level of each step, some notches lower."""
    levels, factor = list(_step_numbers(steps)), (1 - 1 / steps) ** notch
    lit = range(1, steps + 1)
    return [0.0, *[levels[floor(step * factor + 0.5) or keep_lit] for step in lit]]
