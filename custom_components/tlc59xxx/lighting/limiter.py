"""Dims a supply's frames by one factor, until they fit into its limit."""

from bisect import bisect_left
from collections.abc import Callable, Mapping, Sequence
from functools import cache, lru_cache
from math import ceil, floor, log, sumprod
from operator import itemgetter

from .limit import TOLERANCE, Supply
from .wiring import Bank, Frame, Generator, Wiring

# The factor is the greatest power of this that fits. So while other lamps get
# brighter, a steady one only ever gets darker, and does not jitter with their rounding.
_NOTCH = 255 / 256
_LAST_NOTCH = 10_000

type _Scaler = Callable[[int, bool], Sequence[float]]


class Limiter:
    """Treats the outputs of a supply's banks as one row."""

    def __init__(self, wiring: Wiring, supply: Supply) -> None:
        """Work out what is the same for every frame."""
        self.supply = supply
        banks = [wiring.banks[key] for key in supply.loads]
        self._chain = next((bank for bank in banks if not bank.dims), None)
        self._fine_dimming = any(bank.generator is Generator.NONE for bank in banks)
        self._grids = [grid for bank in banks for grid in bank.grids]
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
        if chain := self._chain:
            return {chain.key: self._fit_chain(chain, frames[chain.key], room, asked)}

        scale = self._scaler(levels)
        # What is lit stays lit, unless even the outputs' first steps are too much.
        keep_lit = (
            self._first_steps <= room
            or sumprod(scale(_LAST_NOTCH, True), loads) <= room
        )
        tried: dict[int, Sequence[float]] = {}

        def fits(notch: int) -> bool:
            tried[notch] = scale(notch, keep_lit)
            return sumprod(tried[notch], loads) <= room + TOLERANCE

        notch = _first(fits, guess=ceil(log(max(room / asked, TOLERANCE), _NOTCH)))
        if lit:
            tried[notch] = self._scaler(self._row(frames)[0])(notch, keep_lit)
        row = list(tried[notch])
        return {
            key: Frame(row[span], frame.shared, frame.dim, frame.blink)
            for key, span in self._spans.items()
            if (frame := frames.get(key))
        }

    def _fit_chain(self, chain: Bank, frame: Frame, room: float, asked: float) -> Frame:
        """Dim a whole chain, or where it cannot dim leave out what does not fit."""
        if chain.master and (level := chain.master.dimmer):
            steps = level.optics.grids[0].fine_steps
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
        if self._fine_dimming:
            return lambda notch, keep_lit: [
                (grid.nearest_lit if keep_lit else grid.nearest)(level * _NOTCH**notch)
                for grid, level in zip(self._grids, levels, strict=True)
            ]
        # Looking up is several times faster than working out each level.
        steps = self._grids[0].steps
        try:
            pick = itemgetter(*itemgetter(*levels)(_step_numbers(steps)))
        except KeyError:  # a level between two steps counts as the upper
            pick = itemgetter(*[ceil(level * steps) for level in levels])
        return lambda notch, keep_lit: pick(_lowered(steps, notch, keep_lit))


@cache
def _step_numbers(steps: int) -> dict[float, int]:
    """Return the number of each step, by its level."""
    return {step / steps: step for step in range(steps + 1)}


@lru_cache(maxsize=512)
def _lowered(steps: int, notch: int, keep_lit: bool) -> list[float]:
    """Return the level of each step, some notches lower."""
    levels, factor = list(_step_numbers(steps)), _NOTCH**notch
    lit = range(1, steps + 1)
    return [0.0, *[levels[floor(step * factor + 0.5) or keep_lit] for step in lit]]


def _first(holds: Callable[[int], bool], guess: int) -> int:
    """Return the number from which on something holds, searching near a guess."""
    low, high, stride = guess - 1, guess, 1
    while not holds(high):
        low, high, stride = high, high + stride, stride * 2
    while high <= guess and low > 0 and holds(low):
        low, high, stride = max(low - stride, 0), low, stride * 2
    return bisect_left(range(high), True, low + 1, key=holds)
