"""Dims a supply's frames by one factor, until they fit into its limit."""

from collections.abc import Callable, Mapping, Sequence
from functools import cache, lru_cache, partial
from math import ceil, floor, log, sumprod
from operator import itemgetter

from ..curve import Grid
from ..wiring import Bank, Frame, Wiring
from .search import first_number
from .supply_load import TOLERANCE, Supply

# This many notches per step dim any level to below the first step.
_NOTCHES_PER_STEP = 40
# For more steps than this, a table of their lowered levels costs more than it saves.
_TABLE_STEPS = 256

type _Scaler = Callable[[int, bool], Sequence[float]]


class Limiter:
    """Dims the outputs of a supply's banks by the fewest notches that make them fit.

    A notch takes full light down by one step. Because the factor moves in notches, a
    steady lamp does not jitter with the rounding of others that get brighter.
    """

    def __init__(self, wiring: Wiring, supply: Supply) -> None:
        """Work out what is the same for every frame."""
        self.supply = supply
        banks = [wiring.banks[key] for key in supply.loads]
        self._switched = next((bank for bank in banks if not bank.dims), None)
        """The bank whose outputs only switch, if any. It is then the only one."""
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
        """Return the supply's frames dimmed to fit into `room`, or none if they fit.

        Banks that blink count with their `lit` frames, so that the rest is steady.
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
        """Dim a whole bank, or if it has no master leave out what does not fit."""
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
        except KeyError:  # a level between two steps counts as the upper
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
