"""What frames draw from an LED supply, and how they are kept within its limit."""

from bisect import bisect_left
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import cache, lru_cache
from math import ceil, floor, inf, log, sumprod
from operator import itemgetter
from typing import NamedTuple

from .curve import FULL
from .state import States, effects_on
from .wiring import Bank, Frame, Generator, Lamp, Wiring

# The factor is the greatest power of this that fits. So while other lamps get
# brighter, a steady one only ever gets darker, and does not jitter with their rounding.
_NOTCH = 255 / 256
_LAST_NOTCH = 10_000
_TOLERANCE = 1e-9

type _Scaler = Callable[[int, bool], Sequence[float]]


class Supply(NamedTuple):
    """A supply's limit, and by bank what each output draws when fully on, in mA."""

    key: str
    loads: Mapping[str, Sequence[float]]
    limit: float = inf


class Overload(NamedTuple):
    """A supply, the current that is asked of it, and the lamps that ask."""

    supply: Supply
    current: float
    lamps: Sequence[str]


def draw(frame: Frame, loads: Sequence[float]) -> float:
    """Return a frame's current, while the chip's blinker is lit."""
    total = sumprod(frame.levels, loads)
    if frame.shared and frame.dim < 1:
        return total - (1 - frame.dim) * _shared_draw(frame, loads)
    return total


def mean_draw(frame: Frame, loads: Sequence[float]) -> float:
    """Return a frame's current over a whole period of the chip's blinker."""
    if not frame.shared:
        return sumprod(frame.levels, loads)
    dark = 1 - frame.blink[1] if frame.blink else 0
    return draw(frame, loads) - dark * _shared_draw(frame, loads)


def room_beside(supply: Supply, frames: Mapping[str, Frame]) -> float:
    """Return the current that these frames leave of a supply's limit."""
    loads = supply.loads
    return supply.limit - sum([draw(frames[k], loads[k]) for k in frames if k in loads])


def limited(
    wiring: Wiring,
    supply: Supply,
    frames: Mapping[str, Frame],
    lit: Mapping[str, Frame],
    room: float,
) -> dict[str, Frame]:
    """Return a supply's frames dimmed to fit into `room`, or none if they fit.

    Banks that blink are counted with their `lit` frames, so that the rest is steady.
    """
    banks, room = wiring.banks, max(room, 0)
    peaks = {key: lit.get(key) or frames[key] for key in supply.loads if key in frames}
    levels: list[float] = []
    loads: list[float] = []
    for key, frame in peaks.items():
        levels += frame.levels
        full = supply.loads[key]
        loads += _dimmed_loads(frame, full) if frame.shared else full
    if (asked := sumprod(levels, loads)) <= room + _TOLERANCE:
        return {}
    if not (first := banks[next(iter(peaks))]).dims:
        return {first.key: _fit_chain(first, frames[first.key], supply, room, asked)}

    scale = _scaler([banks[key] for key in peaks], levels)
    # What is lit stays lit, unless even the outputs' first steps are too much.
    keep_lit = (
        sum(loads) <= room * first.grids[0].steps
        or sumprod(scale(_LAST_NOTCH, True), loads) <= room
    )
    tried: dict[int, Sequence[float]] = {}

    def fits(notch: int) -> bool:
        tried[notch] = scale(notch, keep_lit)
        return sumprod(tried[notch], loads) <= room + _TOLERANCE

    notch = _first(fits, guess=ceil(log(max(room / asked, _TOLERANCE), _NOTCH)))
    dimmed, lowered, end = {}, list(tried[notch]), 0
    for key in peaks:
        asked_levels, shared, dim, blink = frames[key]
        start, end = end, end + len(asked_levels)
        own = lowered[start:end]
        if key in lit:
            own = list(_scaler([banks[key]], asked_levels)(notch, keep_lit))
        dimmed[key] = Frame(own, shared, dim, blink)
    return dimmed


def falling_first(
    supplies: Iterable[Supply], frames: Mapping[str, Frame], before: Mapping[str, Frame]
) -> dict[str, Frame]:
    """Order frames so that the current, sent bank by bank, falls before it rises."""
    rises = dict.fromkeys(frames, 0.0)
    for supply in supplies:
        for key, loads in supply.loads.items():
            if key in frames and key in before:
                rises[key] += draw(frames[key], loads) - draw(before[key], loads)
    return {key: frames[key] for key in sorted(rises, key=rises.__getitem__)}


def batches(loads: Mapping[int, float], room: float) -> Iterator[set[int]]:
    """Yield sets of outputs that fit into the room, leaving out those that never do."""
    batch: set[int] = set()
    for number, load in sorted(loads.items()):
        if load > room + _TOLERANCE:
            continue
        if load + sum(loads[other] for other in batch) > room + _TOLERANCE:
            yield batch
            batch = set()
        batch.add(number)
    if batch:
        yield batch


def overloaded_chain(
    wiring: Wiring, supplies: Iterable[Supply], states: States, now: float
) -> Overload | None:
    """Return a supply whose limit these states may pass, on a chain that cannot dim."""
    for supply in supplies:
        for key, loads in supply.loads.items():
            if (bank := wiring.banks[key]).dims or bank.master:
                continue
            draws = {
                lamp.key: _highest_draw(lamp, loads, states, now)
                for lamp in bank.lamps
                if states[lamp.key].dark_at > now
            }
            if (total := sum(draws.values())) > supply.limit + _TOLERANCE:
                return Overload(supply, total, [k for k in draws if draws[k]])
    return None


def within_chain_limits(
    wiring: Wiring, supplies: Iterable[Supply], states: States, now: float
) -> States:
    """Turn off the last lamps of a chain that cannot dim, until the rest fit."""
    while overload := overloaded_chain(wiring, supplies, states, now):
        key = overload.lamps[-1]
        dark = states[key]._replace(
            on=False, effect=None, fade=None, color_fade=None, flash=None
        )
        states = {**states, key: dark}
    return states


def _highest_draw(
    lamp: Lamp, loads: Sequence[float], states: States, now: float
) -> float:
    """Return the most that a lamp which cannot dim may draw from now on."""
    state, optics = states[lamp.key], lamp.optics
    mixes = [state.mix_at(optics, time) for time in (now, inf)]
    if flash := state.flash_at(now):
        mixes.append(optics.mix(flash.color))
    colors = [optics.levels(FULL, mix) for mix in mixes]
    any_color = any(effect.makes_colors for effect in effects_on(lamp, states))
    return sum(
        loads[number]
        for _, number, led in lamp.outputs
        if any_color or any(levels[led] for levels in colors)
    )


def _shared_draw(frame: Frame, loads: Sequence[float]) -> float:
    levels = frame.levels
    return sum([levels[number] * loads[number] for number in frame.shared])


def _dimmed_loads(frame: Frame, loads: Sequence[float]) -> Sequence[float]:
    """Return what each output draws at full level, after the generator's dimming."""
    shared, dim = frame.shared, frame.dim
    return [load * dim if n in shared else load for n, load in enumerate(loads)]


def _scaler(banks: Sequence[Bank], levels: Sequence[float]) -> _Scaler:
    """Return a function that gives these banks' levels, some notches lower."""
    if Generator.NONE in [bank.generator for bank in banks]:  # fine dimming
        pairs = list(zip((g for b in banks for g in b.grids), levels, strict=True))
        return lambda notch, keep_lit: [
            (grid.nearest_lit if keep_lit else grid.nearest)(level * _NOTCH**notch)
            for grid, level in pairs
        ]
    # Looking up is several times faster than working out each level.
    steps = banks[0].grids[0].steps
    pick = itemgetter(*itemgetter(*levels)(_step_numbers(steps)))
    return lambda notch, keep_lit: pick(_lowered(steps, notch, keep_lit))


class _StepNumbers(dict[float, int]):
    """The number of each level's step, or of the next one up."""

    def __init__(self, steps: int) -> None:
        super().__init__({step / steps: step for step in range(steps + 1)})
        self.levels = list(self)

    def __missing__(self, level: float) -> int:
        return ceil(level * (len(self) - 1))


_step_numbers = cache(_StepNumbers)


@lru_cache(maxsize=512)
def _lowered(steps: int, notch: int, keep_lit: bool) -> list[float]:
    """Return the level of each step, some notches lower."""
    levels, factor = _step_numbers(steps).levels, _NOTCH**notch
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


def _fit_chain(
    chain: Bank, frame: Frame, supply: Supply, room: float, asked: float
) -> Frame:
    """Dim a whole chain, or where it cannot dim leave out what does not fit."""
    if chain.master and (level := chain.master.level):
        steps = level.optics.grids[0].fine_steps
        return frame._replace(dim=floor(frame.dim * room / asked * steps) / steps)
    levels = []
    for on, load in zip(frame.levels, supply.loads[chain.key], strict=True):
        levels.append(on if load <= room + _TOLERANCE else 0.0)
        room -= levels[-1] * load
    return frame._replace(levels=levels)
